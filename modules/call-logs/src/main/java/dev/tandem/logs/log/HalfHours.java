package dev.tandem.logs.log;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The 336 half hours of a week by the clock on the wall, counted from midnight on Monday. */
public final class HalfHours {
  public static final int A_DAY = 48;
  public static final int A_WEEK = 7 * A_DAY;
  public static final long MILLIS = Duration.ofMinutes(30).toMillis();

  /**
   * Half hours in a row that have the same value, on days in a row that are alike.
   *
   * @param days such as {@code mon-fri}
   */
  public record Span(String days, String from, String to, int value) {}

  private HalfHours() {}

  public static int of(ZonedDateTime time) {
    return (time.getDayOfWeek().getValue() - 1) * A_DAY
        + time.getHour() * 2
        + time.getMinute() / 30;
  }

  public static String day(int halfHour) {
    return DayOfWeek.of(halfHour / A_DAY + 1).name().substring(0, 3).toLowerCase(Locale.ROOT);
  }

  /** The start of a half hour of the day, from 00:00 to 24:00. */
  public static String clock(int ofDay) {
    return String.format(Locale.ROOT, "%02d:%02d", ofDay / 2, ofDay % 2 * 30);
  }

  /** A week of values in few words. Zeroes are left out. */
  public static List<Span> spans(int[] week) {
    List<Span> spans = new ArrayList<>();
    int first = 0;
    while (first < A_WEEK) {
      int last = first;
      while (last + A_DAY < A_WEEK
          && Arrays.equals(week, first, first + A_DAY, week, last + A_DAY, last + 2 * A_DAY)) {
        last += A_DAY;
      }
      String days = day(first) + (last > first ? "-" + day(last) : "");
      int from = 0;
      for (int to = 1; to <= A_DAY; to++) {
        if (to == A_DAY || week[first + to] != week[first + from]) {
          if (week[first + from] != 0) {
            spans.add(new Span(days, clock(from), clock(to), week[first + from]));
          }
          from = to;
        }
      }
      first = last + A_DAY;
    }
    return spans;
  }
}
