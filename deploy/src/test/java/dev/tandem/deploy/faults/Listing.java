package dev.tandem.deploy.faults;

import dev.tandem.deploy.ServerProcess;
import dev.tandem.v1.Decision;
import dev.tandem.v1.ListDecisionsRequest;
import dev.tandem.v1.ListDecisionsResponse;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.util.ArrayList;
import java.util.List;

/** All that one server shows of one desk. */
record Listing(String server, SnapshotResponse snapshot, List<Decision> tasks) {
  static Listing read(String name, ServerProcess server, String desk) {
    SnapshotResponse.Builder snapshot =
        server.policy().snapshot(SnapshotRequest.newBuilder().setDesk(desk).build()).toBuilder();
    // The figures that depend on when they are asked for.
    snapshot.clearGoals();
    snapshot.getTypesBuilderList().forEach(TypeState.Builder::clearOldestWait);

    List<Decision> tasks = new ArrayList<>();
    var request = ListDecisionsRequest.newBuilder().setDesk(desk).setPageSize(1_000);
    do {
      ListDecisionsResponse page = server.admin().listDecisions(request.build());
      tasks.addAll(page.getDecisionsList());
      request.setPageToken(page.getNextPageToken());
    } while (!request.getPageToken().isEmpty());
    return new Listing(name, snapshot.build(), tasks);
  }

  boolean differsOnlyInTime(Listing other) {
    return !snapshot.equals(other.snapshot)
        && snapshot.toBuilder().setTime(other.snapshot.getTime()).build().equals(other.snapshot)
        && tasks.equals(other.tasks);
  }
}
