package dev.tandem.contract;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import dev.tandem.api.OpeningHours;
import dev.tandem.v1.Calendar;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A clock that runs only while a desk is open. Times and readings are in nanoseconds, and only the
 * difference between two readings means anything.
 *
 * <p>By local time, the reading is the whole weeks so far, plus the part of this one, less the
 * holidays. When the zone's clocks change, local time jumps and the reading must not, so each
 * stretch between two changes has a correction of its own.
 */
public final class OpenClock implements OpeningHours {

  private static final long SECOND = 1_000_000_000;
  private static final long MINUTE = 60 * SECOND;
  private static final long DAY = WeeklyHours.DAY * MINUTE;
  private static final long WEEK = 7 * DAY;

  /** The epoch was a Thursday. */
  private static final long SINCE_MONDAY = 3 * DAY;

  /** Later than any desk's clock can be, and within what a long can count. */
  private static final long END = nanos(Instant.parse("2250-01-01T00:00:00Z"));

  /** From a change of the clocks until the next. */
  private record Stretch(long offset, long correction) {}

  /** The open time that is {@code lost} to the holidays before this one. */
  private record Holiday(long midnight, long lost) {}

  /** Many desks have one calendar, or none. */
  private static final LoadingCache<Calendar, OpenClock> SHARED =
      CacheBuilder.newBuilder().weakValues().build(CacheLoader.from(OpenClock::new));

  private final ZoneId zone;
  private final boolean alwaysOpen;
  private final int[] edges;
  private final long openPerWeek;

  private final Steps<Holiday> holidays;
  private final Steps<Stretch> stretches;

  /** The clock that ran before this one, and what keeps the reading from jumping at the change. */
  private record Change(OpenClock earlier, long time, long correction) {}

  private final @Nullable Change change;

  private OpenClock(OpenClock plain, Change change) {
    this.zone = plain.zone;
    this.alwaysOpen = plain.alwaysOpen;
    this.edges = plain.edges;
    this.openPerWeek = plain.openPerWeek;
    this.holidays = plain.holidays;
    this.stretches = plain.stretches;
    this.change = change;
  }

  private OpenClock(Calendar calendar) {
    change = null;
    zone = zone(calendar.getTimeZone());
    edges = new WeeklyHours(calendar.getOpenList()).edges();
    openPerWeek = openInWeek(WEEK);
    alwaysOpen = openPerWeek == WEEK && calendar.getHolidaysCount() == 0;
    SortedMap<Long, Holiday> byMidnight = new TreeMap<>();
    long lost = 0;
    for (long midnight : midnights(calendar.getHolidaysList())) {
      byMidnight.put(midnight, new Holiday(midnight, lost));
      lost += weekly(midnight + DAY) - weekly(midnight);
    }
    holidays = new Steps<>(byMidnight);
    stretches = new Steps<>(alwaysOpen ? new TreeMap<>() : stretches(zone.getRules()));
  }

  /** The clock of a calendar that has been checked. */
  public static OpenClock of(Calendar calendar) {
    return SHARED.getUnchecked(calendar);
  }

  /** Refuses a calendar that cannot be read, naming its field. */
  public static void check(Calendar calendar) {
    var unused = new OpenClock(calendar);
  }

  public ZoneId zone() {
    return zone;
  }

  /** A clock that runs as this one does until a time, and from then on as a calendar's own does. */
  public OpenClock until(long time, OpenClock next) {
    return new OpenClock(next, new Change(this, time, at(time) - next.byCalendar(time)));
  }

  /** The reading at a time. */
  public long at(long time) {
    if (change == null) {
      return byCalendar(time);
    }
    return time < change.time()
        ? change.earlier().at(time)
        : byCalendar(time) + change.correction();
  }

  private long byCalendar(long time) {
    if (alwaysOpen) {
      return time;
    }
    Stretch stretch = Objects.requireNonNull(stretches.at(time));
    return local(time + stretch.offset()) + stretch.correction();
  }

  /** The open time from one moment to another. */
  public long between(long start, long end) {
    return at(end) - at(start);
  }

  /** The first moment by which the desk has been open for so long since {@code start}. */
  public long after(long start, long open) {
    if (alwaysOpen && (change == null || start >= change.time())) {
      return start + open;
    }
    long wanted = at(start) + open;
    long early = start;
    long late = END;
    while (early < late) {
      long middle = early + (late - early) / 2;
      if (at(middle) < wanted) {
        early = middle + 1;
      } else {
        late = middle;
      }
    }
    return early;
  }

  @Override
  public boolean isOpen(Instant time) {
    return between(nanos(time), nanos(time) + 1) > 0;
  }

  @Override
  public Instant nextOpen(Instant time) {
    return isOpen(time) ? time : Instant.ofEpochSecond(0, after(nanos(time), 1) - 1);
  }

  @Override
  public Duration openBetween(Instant start, Instant end) {
    return Duration.ofNanos(between(nanos(start), nanos(end)));
  }

  private SortedMap<Long, Stretch> stretches(ZoneRules rules) {
    SortedMap<Long, Stretch> all = new TreeMap<>();
    Stretch last = new Stretch(rules.getOffset(Instant.EPOCH).getTotalSeconds() * SECOND, 0);
    all.put(Long.MIN_VALUE, last);
    for (ZoneOffsetTransition shift = rules.nextTransition(Instant.EPOCH);
        shift != null && nanos(shift.getInstant()) < END;
        shift = rules.nextTransition(shift.getInstant())) {
      long time = nanos(shift.getInstant());
      long offset = shift.getOffsetAfter().getTotalSeconds() * SECOND;
      last =
          new Stretch(
              offset, last.correction() + local(time + last.offset()) - local(time + offset));
      all.put(time, last);
    }
    return all;
  }

  private long local(long time) {
    Holiday holiday = holidays.at(time);
    if (holiday == null) {
      return weekly(time);
    }
    long midnight = holiday.midnight();
    long lost = weekly(Math.min(time, midnight + DAY)) - weekly(midnight);
    return weekly(time) - holiday.lost() - lost;
  }

  private long weekly(long time) {
    return Math.floorDiv(time + SINCE_MONDAY, WEEK) * openPerWeek
        + openInWeek(Math.floorMod(time + SINCE_MONDAY, WEEK));
  }

  private long openInWeek(long until) {
    long open = 0;
    for (int i = 0; i < edges.length && edges[i] * MINUTE < until; i += 2) {
      open += Math.min(until, edges[i + 1] * MINUTE) - edges[i] * MINUTE;
    }
    return open;
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name.isEmpty() ? "UTC" : name);
    } catch (DateTimeException e) {
      throw Refusal.invalid(
          "time_zone", "must be an IANA time zone such as 'Europe/Rome', not '" + name + "'");
    }
  }

  private static SortedSet<Long> midnights(List<String> dates) {
    SortedSet<Long> midnights = new TreeSet<>();
    for (int i = 0; i < dates.size(); i++) {
      midnights.add(date("holidays[" + i + "]", dates.get(i)).toEpochDay() * DAY);
    }
    return midnights;
  }

  private static LocalDate date(String field, String written) {
    try {
      LocalDate date = LocalDate.parse(written);
      if (date.getYear() >= 1970 && date.getYear() < 2200) {
        return date;
      }
    } catch (DateTimeException e) {
      // Refused below, like one that is out of range.
    }
    throw Refusal.invalid(
        field,
        "must be a date such as 2027-12-25, in the years 1970 to 2199, not '" + written + "'");
  }

  private static long nanos(Instant time) {
    return Math.multiplyExact(time.getEpochSecond(), SECOND) + time.getNano();
  }
}
