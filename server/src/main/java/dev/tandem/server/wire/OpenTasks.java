package dev.tandem.server.wire;

import static com.google.protobuf.util.Durations.toSecondsAsDouble;

import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.util.List;

/** A desk's unfinished tasks, over all of its types. */
public record OpenTasks(
    long withBot,
    long waiting,
    long passedOver,
    long inService,
    long onHold,
    double oldestWaitSeconds) {
  public static OpenTasks of(SnapshotResponse desk) {
    List<TypeState> types = desk.getTypesList();
    return new OpenTasks(
        types.stream().mapToLong(TypeState::getWithBot).sum(),
        types.stream().mapToLong(TypeState::getWaiting).sum(),
        types.stream().mapToLong(TypeState::getPassedOver).sum(),
        types.stream().mapToLong(TypeState::getInService).sum(),
        types.stream().mapToLong(TypeState::getOnHold).sum(),
        types.stream()
            .mapToDouble(type -> toSecondsAsDouble(type.getOldestWait()))
            .max()
            .orElse(0));
  }
}
