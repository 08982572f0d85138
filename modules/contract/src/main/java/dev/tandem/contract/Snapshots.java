package dev.tandem.contract;

import com.google.protobuf.Timestamp;
import dev.tandem.v1.Desk;
import dev.tandem.v1.ServiceLevelState;
import dev.tandem.v1.SnapshotResponse;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** What the commands and the status page both read from a snapshot, and must agree on. */
public final class Snapshots {
  private static final DateTimeFormatter LOCAL =
      DateTimeFormatter.ofPattern("EEE uuuu-MM-dd HH:mm VV", Locale.US);

  private Snapshots() {}

  /** Whether any type has a goal of its own, so that no desk-wide wait can be held to a goal. */
  public static boolean hasTypeGoals(SnapshotResponse snapshot) {
    return snapshot.getGoalsList().stream().anyMatch(goal -> !goal.getType().isEmpty());
  }

  /** What to call the tasks under a goal, on a desk where types have goals. */
  public static String covered(String goalType) {
    return goalType.isEmpty() ? "other types" : goalType;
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
