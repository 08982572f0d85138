package dev.tandem.logs.log;

import dev.tandem.api.OpeningHours;
import dev.tandem.logs.problem.ReadingProblem;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;

/**
 * When a log's desk is open: as the user declares, or else whenever it is not too quiet for chance.
 * So a desk with a call every other hour is open in between, and its rate is not that of the hours
 * which had a call.
 */
public final class OpenWeek {
  /** A log that is this long shows the week but for a night. */
  private static final Duration NEARLY_A_WEEK = Duration.ofDays(7).minusHours(18);

  private final DeclaredHours declared;
  private final double[] hours = new double[HalfHours.A_WEEK];
  private final boolean whole;
  private int callsOutside;

  public static OpenWeek of(CallLog log, DeclaredHours declared) {
    OpeningHours clock = declared.clock();
    LogSpan time = new LogSpan(log, clock).withoutQuietDates();
    if (declared.lines().isEmpty()) {
      time.withoutQuietWeekdays().withoutQuietHours().withoutQuietDates();
      if (time.openHours() * 3600 < log.meanHandleSeconds() * time.openDays()) {
        // Tickets that all come at nine are not all worked on at nine.
        time = new LogSpan(log, clock).withoutQuietDates().withoutQuietWeekdays();
      }
    }
    if (time.openHours() == 0) {
      throw ReadingProblem.grave("None of the log falls within the opening hours.").stop();
    }
    return new OpenWeek(declared, time, showsAWeek(log, declared, clock));
  }

  /** Whether the days that a log misses are closed, or else can only be a weekend. */
  private static boolean showsAWeek(CallLog log, DeclaredHours declared, OpeningHours clock) {
    ZonedDateTime first = log.local(log.firstArrival());
    ZonedDateTime last = log.local(log.lastArrival());
    if (Duration.between(first, last).compareTo(NEARLY_A_WEEK) >= 0) {
      return true;
    }
    if (!declared.lines().isEmpty()) {
      return clock.openBetween(last.toInstant(), first.plusWeeks(1).toInstant()).toHours() < 2;
    }
    return first.getDayOfWeek() == DayOfWeek.MONDAY
        && last.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) >= 0;
  }

  private OpenWeek(DeclaredHours declared, LogSpan time, boolean whole) {
    this.declared = declared;
    this.whole = whole;
    for (int i = 0; i < time.calls.length; i++) {
      hours[time.halfHours[i]] += time.openMillis[i] / (2.0 * HalfHours.MILLIS);
      callsOutside += time.openMillis[i] == 0 ? time.calls[i] : 0;
    }
  }

  /** What the user said. Waits count only its open time, which by default is all of it. */
  public DeclaredHours declared() {
    return declared;
  }

  public boolean isDeclared() {
    return !declared.lines().isEmpty();
  }

  /** The open hours that the log covers. */
  public double hours() {
    return Arrays.stream(hours).sum();
  }

  /** Those that fall in one half hour of the week. */
  public double hours(int halfHour) {
    return hours[halfHour];
  }

  public boolean isOpen(int halfHour) {
    return hours[halfHour] > 0;
  }

  /** Whether the log is long enough to show a whole week. */
  public boolean isWhole() {
    return whole;
  }

  public int callsOutside() {
    return callsOutside;
  }

  /** As a desk's calendar has them, such as {@code mon-fri 09:00-17:00}. */
  public List<String> lines() {
    if (isDeclared()) {
      return declared.lines();
    }
    return HalfHours.spans(Arrays.stream(hours).mapToInt(open -> open > 0 ? 1 : 0).toArray())
        .stream()
        .map(span -> span.days() + " " + span.from() + "-" + span.to())
        .toList();
  }
}
