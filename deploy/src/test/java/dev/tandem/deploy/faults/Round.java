package dev.tandem.deploy.faults;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.util.stream.Collectors.groupingBy;

import dev.tandem.deploy.ServerProcess;
import dev.tandem.v1.DeskEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;

/**
 * Some faults under load, and then the check. Each round has new desks, so that a long run is no
 * slower than a short one and goes on making checkpoints.
 */
record Round(int number, Cluster cluster, Path folder, Summary summary) {
  private static final int MOST_FAULTS = 60;
  private static final int EXAMPLES = 5;

  /** Takes faults from the queue. A failover is the last, before another can heal what it broke. */
  void play(Queue<Fault> faults, Random random) throws Exception {
    Load load = new Load(number, cluster.replicas, new Random(random.nextLong()));
    try (load) {
      load.start();
      Injector injector = new Injector(cluster, load, random);
      injector.awaitService();
      boolean failedOver = false;
      for (int i = 0; i < MOST_FAULTS && !failedOver && !faults.isEmpty(); i++) {
        Fault fault = faults.remove();
        log(fault + " begins");
        summary.addFault(fault, injector.inject(fault));
        failedOver = fault.isFailover();
      }
      if (faults.isEmpty() && !summary.sawCheckpoints()) {
        // A short run on a slow machine may not have written enough yet.
        Time.await("a checkpoint", () -> cluster.database.checkpointedDesks() > 0);
      }
      log("the check of round " + number + " begins");
      load.finish();
      check(load, injector.lag());
      summary.addDrops(cluster.replicas.get(1).drops());
      load.deleteDesks();
    } finally {
      save("answers.log", load.records.answers());
      save("errors.log", load.records.wrongErrors());
    }
  }

  private void check(Load load, Lag lag) throws Exception {
    List<Answer> answers = load.records.answers();
    List<Violation> violations = new ArrayList<>(load.records.wrongErrors());
    long dropped = 0;
    String store = Database.url(List.of(cluster.database.primary().port()));
    try (ServerProcess fresh = ServerProcess.start("--store", store)) {
      for (String desk : load.desks()) {
        Checker.Verdict verdict = judge(desk, answers, lag, fresh);
        violations.addAll(verdict.violations());
        dropped += verdict.dropped();

        Follower follower = load.followers.get(desk).readToEnd(cluster.replicas.get(0).server());
        List<DeskEvent> events = new Follower(desk).readToEnd(fresh).events();
        violations.addAll(
            HistoryChecker.check(
                desk, answers, lag, events, follower.events(), follower.restarts()));
        summary.addHistory(follower);
      }
    }
    summary.addRound(answers, lag, dropped, cluster.database.checkpointedDesks());
    if (!violations.isEmpty()) {
      save("violations.log", violations);
      throw new AssertionError(describe(violations, lag));
    }
    if (!lag.equals(Lag.NONE) && dropped == 0) {
      throw new AssertionError("an asynchronous failover dropped nothing, so it proves nothing");
    }
  }

  /**
   * A server may still be finishing a checkpoint, and each part moves the desk's time. So this
   * reads again if that time, and nothing else, has moved in the store meanwhile.
   */
  private Checker.Verdict judge(String desk, List<Answer> answers, Lag lag, ServerProcess fresh)
      throws IOException {
    for (Instant start = Time.now(); ; ) {
      Listing stored = Listing.read("a fresh server", fresh, desk);
      List<Listing> replicas =
          cluster.replicas.stream().map(it -> Listing.read(it.name, it.server(), desk)).toList();
      if (!Listing.read(stored.server(), fresh, desk).differsOnlyInTime(stored)
          || Time.since(start).compareTo(Time.PATIENCE) > 0) {
        return Checker.check(desk, answers, lag, stored, replicas);
      }
      log(desk + " was written to while it was being read");
    }
  }

  private String describe(List<Violation> violations, Lag lag) {
    StringBuilder text = new StringBuilder(violations.size() + " violations in round " + number);
    text.append(lag.equals(Lag.NONE) ? "" : ", which had a " + lag);
    violations.stream().collect(groupingBy(Violation::rule)).values().stream()
        .flatMap(ofOneRule -> ofOneRule.stream().limit(EXAMPLES))
        .forEach(violation -> text.append("\n  ").append(violation));
    return text.toString();
  }

  private void save(String file, List<?> lines) throws IOException {
    Files.write(folder.resolve(file), lines.stream().map(Object::toString).toList());
  }

  private void log(String event) throws IOException {
    Files.writeString(
        folder.resolve("faults.log"), Time.now() + " " + event + "\n", CREATE, APPEND);
  }
}
