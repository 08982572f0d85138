package dev.tandem.contract;

import com.google.protobuf.Timestamp;
import dev.tandem.v1.Desk;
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

  /** The types that wait with nobody on duty to serve them. Nobody is expected out of hours. */
  public static List<String> unserved(SnapshotResponse snapshot) {
    return snapshot.getTypesList().stream()
        .filter(
            type -> !snapshot.hasOpensAt() && type.getWaiting() > 0 && type.getAgentsOnDuty() == 0)
        .map(TypeState::getName)
        .toList();
  }

  /** A time by the desk's own clock, such as "Mon 2027-03-01 09:00 Europe/Rome". */
  public static String localTime(Desk desk, Timestamp time) {
    ZoneId zone = OpenClock.of(desk.getCalendar()).zone();
    return LOCAL.format(Instant.ofEpochSecond(time.getSeconds()).atZone(zone));
  }
}
