package dev.tandem.desk.state;

import dev.tandem.contract.Money;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * When money was spent or reserved, so that a budget's window can be drawn anew after the tasks are
 * forgotten. It goes by the minute, and as entries age they are joined into hours, days and months.
 */
public final class Ledger {
  private static final long MINUTE = Duration.ofMinutes(1).toNanos();
  private static final long HOUR = Duration.ofHours(1).toNanos();
  private static final long BY_THE_HOUR = Duration.ofDays(2).toNanos();
  private static final long BY_THE_DAY = Duration.ofDays(35).toNanos();

  /** What the attempts that began from {@code start} until {@code end} come to. */
  public record Line(long start, long end, double amount) {}

  private final DeskState desk;
  private final NavigableMap<Long, Line> lines = new TreeMap<>();

  Ledger(DeskState desk) {
    this.desk = desk;
  }

  /** By their start. */
  public SortedMap<Long, Line> lines() {
    return Collections.unmodifiableSortedMap(lines);
  }

  /** Replaces or drops the line with this start. */
  public void put(long start, @Nullable Line line) {
    var unused = line == null ? lines.remove(start) : lines.put(start, line);
    desk.unsaved.addLedgerLine(start);
  }

  void add(long at, double amount) {
    Line line = lineAt(at);
    if (line != null) {
      put(line.start(), new Line(line.start(), line.end(), Money.plus(line.amount(), amount)));
    } else if (amount > 0) {
      if (!lines.isEmpty() && lines.lastKey() / HOUR < at / HOUR) {
        joinOldLines();
      }
      long start = at - Math.floorMod(at, MINUTE);
      put(start, new Line(start, start + MINUTE, amount));
    }
  }

  /** The start of the line that holds a time, or the time itself. */
  long lineStart(long time) {
    Line line = lineAt(time);
    return line == null ? time : line.start();
  }

  /** The sum of the lines that start at or after a time. */
  double from(long time) {
    return lines.tailMap(time).values().stream().mapToDouble(Line::amount).reduce(0, Money::plus);
  }

  void setBack(long time) {
    double later = from(time + 1);
    List.copyOf(lines.tailMap(time, false).keySet()).forEach(start -> put(start, null));
    add(time, later);
  }

  private @Nullable Line lineAt(long time) {
    Map.Entry<Long, Line> entry = lines.floorEntry(time);
    return entry != null && time < entry.getValue().end() ? entry.getValue() : null;
  }

  private void joinOldLines() {
    long now = desk.trustedTime(desk.now());
    Line joined = null;
    long until = 0;
    for (Line line : List.copyOf(lines.headMap(now - HOUR).values())) {
      if (joined != null && line.end() <= until) {
        joined = new Line(joined.start(), line.end(), Money.plus(joined.amount(), line.amount()));
        put(line.start(), null);
        put(joined.start(), joined);
      } else {
        joined = line;
        until = endOfSpan(line.start(), now);
      }
    }
  }

  /** The end of the longest of the month, day and hour around a time that is wholly old enough. */
  private long endOfSpan(long time, long now) {
    ZonedDateTime local = Nanos.toInstant(time).atZone(desk.clock().zone());
    ZonedDateTime day = local.truncatedTo(ChronoUnit.DAYS);
    long month = Nanos.of(day.withDayOfMonth(1).plusMonths(1).toInstant());
    long midnight = Nanos.of(day.plusDays(1).toInstant());
    if (now - month > BY_THE_DAY) {
      return month;
    }
    return now - midnight > BY_THE_HOUR
        ? midnight
        : Nanos.of(local.truncatedTo(ChronoUnit.HOURS).plusHours(1).toInstant());
  }
}
