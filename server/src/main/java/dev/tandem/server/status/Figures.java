package dev.tandem.server.status;

import static java.util.Locale.ROOT;

import com.google.protobuf.Timestamp;
import dev.tandem.files.Numerals;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;

/** What the page needs beyond {@link Numerals}. */
final class Figures {
  static final String UNKNOWN = "–";

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", ROOT);

  private Figures() {}

  /** A place along a bar for SVG, which never runs past either end. */
  static String along(double share) {
    return String.format(ROOT, "%.2f%%", 100 * Math.max(0, Math.min(1, share)));
  }

  static double share(long part, long whole) {
    return whole == 0 ? 0 : (double) part / (double) whole;
  }

  /** A share in time. One that is just short of its target must not be rounded up to it. */
  static String level(double share, double target) {
    return share < target && share >= target - 0.005
        ? Numerals.percent(Math.floor(1000 * share) / 1000)
        : Numerals.roughPercent(share);
  }

  /** People's work is counted in hours, however many. */
  static String work(double seconds) {
    return seconds < 2 * 3600 ? Numerals.duration(seconds) : Numerals.rough(seconds / 3600) + " h";
  }

  static String time(Timestamp time, ZoneId zone) {
    return TIME.format(Instant.ofEpochSecond(time.getSeconds()).atZone(zone));
  }
}
