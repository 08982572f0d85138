package dev.tandem.server.status;

import dev.tandem.contract.OpenClock;
import dev.tandem.desk.model.PastWeek;
import dev.tandem.desk.model.Period;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;

/** The times that the charts cover, and how each is cut up by the desk's own clock. */
enum Span {
  DAY("Last 24 hours", 24, ChronoUnit.HOURS, "EEE HH:mm", "HH:mm"),
  WEEK("Last 7 days", 7, ChronoUnit.DAYS, "EEE d MMM", "EEE");

  private static final double NANOS = 1e9;
  private static final int HOURS_PER_TICK = 6;

  /**
   * An hour or a day, of which the last is still going on.
   *
   * @param tick its label on an axis, or empty
   * @param openSeconds how long the present calendar has the desk open in the whole of it
   */
  record Slice(String name, String tick, double openSeconds, Period period) {
    boolean closed() {
      return openSeconds == 0;
    }
  }

  final String title;
  private final int length;
  private final ChronoUnit unit;
  private final DateTimeFormatter name;
  private final DateTimeFormatter tick;

  Span(String title, int length, ChronoUnit unit, String name, String tick) {
    this.title = title;
    this.length = length;
    this.unit = unit;
    this.name = DateTimeFormatter.ofPattern(name, Locale.US);
    this.tick = DateTimeFormatter.ofPattern(tick, Locale.US);
  }

  /** Cuts up a history. Through idle time the target stays, and waiting tasks go on waiting. */
  List<Slice> slices(PastWeek history, OpenClock clock) {
    ZonedDateTime now = Instant.ofEpochSecond(0, history.now()).atZone(clock.zone());
    Iterator<Period> periods = history.periods().iterator();
    Period next = periods.next();
    Period last = Period.NONE;
    List<Slice> slices = new ArrayList<>();
    for (int ago = length - 1; ago >= 0; ago--) {
      ZonedDateTime from = now.minus(ago, unit).truncatedTo(unit);
      long start = nanos(from);
      long end = nanos(now.minus(ago - 1L, unit).truncatedTo(unit));
      Period sum = last.idle(start, last.end(), 0);
      for (; next != null && next.start() < end; next = periods.hasNext() ? periods.next() : null) {
        last = next;
        sum = last.start() < start ? last.idle(start, last.end(), 0) : sum.then(last);
      }
      long until = Math.min(end, history.now());
      double idle = (double) Math.max(0, clock.between(sum.end(), until)) / NANOS;
      boolean marked = unit == ChronoUnit.DAYS || from.getHour() % HOURS_PER_TICK == 0;
      slices.add(
          new Slice(
              name.format(from),
              marked ? tick.format(from) : "",
              (double) clock.between(start, end) / NANOS,
              sum.then(sum.idle(until, until, idle))));
    }
    return slices;
  }

  /** Some slices in a row, as one period. */
  static Period whole(List<Slice> slices) {
    return slices.stream().map(Slice::period).reduce(Period::then).orElseThrow();
  }

  private static long nanos(ZonedDateTime time) {
    return Duration.ofSeconds(time.toEpochSecond()).toNanos();
  }
}
