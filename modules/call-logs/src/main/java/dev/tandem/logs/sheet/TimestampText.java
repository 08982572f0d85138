package dev.tandem.logs.sheet;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A written timestamp, taken apart.
 *
 * @param date still as text, since its order may depend on the whole file; empty if there is none
 * @param abbreviation of a zone, such as CST, which stands for different offsets in different
 *     countries
 */
public record TimestampText(
    String date, Optional<LocalTime> time, Optional<ZoneOffset> offset, String abbreviation) {
  private static final String FRACTION = "(?:[.,](?<fraction>\\d++))?";
  private static final String ENDING =
      "(?!:?\\d)\\h*(?:(?<half>[ap])\\.?\\h?m\\.?)?\\h*(?<utc>z|utc|gmt)?\\h*"
          + "(?:(?<offset>[-+]\\d{1,2}(?::?\\d\\d)?)(?: \\([^)]+\\))?)?(?:\\[[^]]+])?\\h*"
          + "(?<abbreviation>[a-z]{1,3}t\\b(?=\\h*(\\d{4})?$))?";
  private static final Pattern WITH_COLONS =
      Pattern.compile(
          "(?<!\\d)(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)"
              + FRACTION
              + ")?"
              + ENDING,
          Pattern.CASE_INSENSITIVE);

  /** 20260304T101500, 20260304101500 and 4.3.2026 10.15.00. */
  private static final Pattern WITHOUT_COLONS =
      Pattern.compile(
          "(?<=^\\d{8}|^\\d{8}[t ]|\\d[-./]\\d{2,4}[t ])(?<hour>\\d\\d|\\d(?=\\.))\\.?(?<minute>\\d\\d)(?:\\.?(?<second>\\d\\d)"
              + (FRACTION + ")?" + ENDING + "$"),
          Pattern.CASE_INSENSITIVE);

  /** 09:00-09:30. After ISO's T, the same digits are a time and an offset. */
  private static final Pattern INTERVAL =
      Pattern.compile("(?<![\\dT:])(\\d\\d?):(\\d\\d)( ?[-~] ?(\\d\\d?):(\\d\\d))$");

  /** Chinese, Japanese and Korean put the half of the day before the time. */
  private static final Pattern HALF_FIRST = Pattern.compile("(?:(上午|午前|오전)|下午|午後|오후) ?([\\d:]++)");

  /** In seconds, with a fraction or with three, six or nine more digits. */
  private static final Pattern UNIX_TIME =
      Pattern.compile(
          "(\\d{9,10})(?:[.,](\\d+))?|(\\d{10})(\\d{3})(?:\\.\\d+)?|(1\\d{9})(\\d{6}|\\d{9})");

  private static final Pattern SPREADSHEET_DAYS = Pattern.compile("(\\d{5}|0)([.,]\\d+)?");
  private static final LocalDateTime SPREADSHEET_EPOCH = LocalDate.of(1899, 12, 30).atStartOfDay();

  /** Takes a cell apart. Whatever is not a time of day is left in {@link #date}. */
  public static TimestampText of(String written) {
    if (written.length() > PlainSpelling.LONGEST_VALUE) {
      return dateOnly(written);
    }
    String text = startOfInterval(halfLast(PlainSpelling.of(written)));
    Matcher unix = UNIX_TIME.matcher(text);
    if (unix.matches()) {
      return unixTime(unix);
    }
    Matcher clock = (text.contains(":") ? WITH_COLONS : WITHOUT_COLONS).matcher(text);
    if (clock.find()) {
      String tail = text.substring(clock.end());
      // A word for the half of the day, as in "9:12 nachm.".
      if (clock.group("half") == null && tail.matches("[\\p{L}\\p{M}][\\p{L}\\p{M}. ]*")) {
        Optional<String> half = DateWords.halfOfDay(tail);
        if (half.isPresent() && clock.group().matches("[\\d:. ]+")) {
          return of(text.substring(0, clock.end()) + half.get());
        }
      }
      String date = (text.substring(0, clock.start()) + " " + text.substring(clock.end())).strip();
      try {
        return new TimestampText(
            date,
            Optional.of(time(clock)),
            offset(clock),
            Strings.nullToEmpty(clock.group("abbreviation")));
      } catch (DateTimeException e) {
        return dateOnly(text);
      }
    }
    if (SPREADSHEET_DAYS.matcher(text).matches()) {
      LocalDateTime local = SPREADSHEET_EPOCH.plusSeconds(Math.round(number(text) * 86_400));
      String date = text.startsWith("0") ? "" : local.toLocalDate().toString();
      return text.matches("\\d{5}")
          ? dateOnly(date)
          : new TimestampText(date, Optional.of(local.toLocalTime()), Optional.empty(), "");
    }
    return dateOnly(text);
  }

  private static String halfLast(String text) {
    return CharMatcher.ascii().matchesAllOf(text)
        ? text
        : HALF_FIRST
            .matcher(text)
            .replaceFirst(half -> half.group(1) == null ? " $2 pm" : " $2 am");
  }

  /** Only the usual lengths of a report's intervals count, since 09:00-05:00 has an offset. */
  private static String startOfInterval(String text) {
    // Looking only at the end saves most of the time that this would take.
    Matcher ends =
        INTERVAL
            .matcher(text)
            .region(Math.max(0, text.length() - 13), text.length())
            .useTransparentBounds(true);
    if (!ends.find()) {
      return text;
    }
    int hours = whole(ends.group(4)) - whole(ends.group(1));
    int minutes = Math.floorMod(60 * hours + whole(ends.group(5)) - whole(ends.group(2)), 24 * 60);
    return Set.of(14, 15, 29, 30, 59, 60).contains(minutes)
        ? text.substring(0, ends.start(3))
        : text;
  }

  private static TimestampText unixTime(Matcher unix) {
    int seconds = unix.group(1) != null ? 1 : unix.group(3) != null ? 3 : 5;
    LocalDateTime utc =
        LocalDateTime.ofEpochSecond(
            Long.parseLong(unix.group(seconds)), nanos(unix.group(seconds + 1)), ZoneOffset.UTC);
    return new TimestampText(
        utc.toLocalDate().toString(),
        Optional.of(utc.toLocalTime()),
        Optional.of(ZoneOffset.UTC),
        "");
  }

  private static int nanos(@Nullable String fraction) {
    return fraction == null ? 0 : whole((fraction + "00000000").substring(0, 9));
  }

  private static TimestampText dateOnly(String text) {
    return new TimestampText(text, Optional.empty(), Optional.empty(), "");
  }

  private static LocalTime time(Matcher clock) {
    int hour = whole(clock.group("hour"));
    String half = clock.group("half");
    if (half != null) {
      if (hour > 12) {
        throw new DateTimeException("not on a twelve-hour clock: " + hour);
      }
      hour = hour % 12 + (half.toLowerCase(Locale.ROOT).equals("p") ? 12 : 0);
    }
    return LocalTime.of(
        hour,
        whole(clock.group("minute")),
        whole(clock.group("second")),
        nanos(clock.group("fraction")));
  }

  private static Optional<ZoneOffset> offset(Matcher clock) {
    String offset = clock.group("offset");
    if (offset != null) {
      return Optional.of(
          ZoneOffset.of(
              offset.matches(".\\d:\\d\\d")
                  ? offset.charAt(0) + "0" + offset.substring(1)
                  : offset));
    }
    return clock.group("utc") == null ? Optional.empty() : Optional.of(ZoneOffset.UTC);
  }

  private static int whole(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace(',', '.'));
  }
}
