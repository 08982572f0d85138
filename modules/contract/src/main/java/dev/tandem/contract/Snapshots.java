package dev.tandem.contract;

import com.google.protobuf.Timestamp;
import dev.tandem.v1.Desk;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.ServiceLevelState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** What the commands and the status page both read from a snapshot, and must agree on. */
public final class Snapshots {
  private static final DateTimeFormatter LOCAL =
      DateTimeFormatter.ofPattern("EEE uuuu-MM-dd HH:mm VV", Locale.US);

  private Snapshots() {}

  /**
   * The types that wait with nobody on duty to serve them. Nobody is expected out of hours, or for
   * tasks that are passed over.
   */
  public static List<String> unserved(SnapshotResponse snapshot) {
    return snapshot.getTypesList().stream()
        .filter(
            type ->
                !snapshot.hasOpensAt()
                    && type.getWaiting() > type.getPassedOver()
                    && type.getAgentsOnDuty() == 0)
        .map(TypeState::getName)
        .toList();
  }

  /** Whether any type has a goal of its own, so that no desk-wide wait can be held to a goal. */
  public static boolean hasTypeGoals(SnapshotResponse snapshot) {
    return snapshot.getGoalsList().stream().anyMatch(goal -> !goal.getType().isEmpty());
  }

  /** What to call the tasks under a goal, on a desk where types have goals. */
  public static String covered(String goalType) {
    return goalType.isEmpty() ? "other types" : goalType;
  }

  /** The names of the goals that are missed, on a desk where types have goals. */
  public static List<String> missedGoals(SnapshotResponse snapshot) {
    return !hasTypeGoals(snapshot)
        ? List.of()
        : snapshot.getGoalsList().stream()
            .filter(GoalState::getMissed)
            .map(goal -> covered(goal.getType()))
            .toList();
  }

  /** The tasks that a service level is measured over. */
  public static long measured(ServiceLevelState level) {
    return level.getReachedAgent() + level.getAbandonedLate();
  }

  /** A time by the desk's own clock, such as "Mon 2027-03-01 09:00 Europe/Rome". */
  public static String localTime(Desk desk, Timestamp time) {
    ZoneId zone = OpenClock.of(desk.getCalendar()).zone();
    return LOCAL.format(Instant.ofEpochSecond(time.getSeconds()).atZone(zone));
  }
}
