package dev.tandem.desk.state;

import com.google.common.collect.Lists;
import dev.tandem.api.Name;
import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.model.WaitTally;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A desk's last week: a period for each hour of the last day in which something happened, and for
 * each such day before that, by the desk's own clock.
 *
 * <p>Calls do not write to it. The present period is the desk's totals less those at its opening,
 * and gets a record when the first change comes after its end. A task's cost and its resolution
 * belong to the period in which it was routed, so a later refund or reopening amends that period.
 */
public final class Timeline {
  private static final long HOUR = 3600 * Nanos.PER_SECOND;
  private static final long BY_THE_HOUR = 24 * HOUR;

  /** With an hour for a change of the clocks. */
  private static final long KEPT = (7 * 24 + 1) * HOUR;

  /** The present period's bounds, and the desk's tick, totals and waits by goal when it began. */
  public record Opening(
      long start, long end, long tick, Activity totals, Map<Name, WaitTally> waits) {}

  private final DeskState desk;
  private final NavigableMap<Long, Period> periods = new TreeMap<>();

  /** Absent until the first change, so whatever a desk did before it had a timeline is left out. */
  private @Nullable Opening opening;

  Timeline(DeskState desk) {
    this.desk = desk;
  }

  public @Nullable Opening opening() {
    return opening;
  }

  /** The periods that have closed, by their start. */
  public SortedMap<Long, Period> closed() {
    return Collections.unmodifiableSortedMap(periods);
  }

  /** All periods, and last the present moment. Changes nothing. */
  public List<Period> read() {
    List<Period> all = new ArrayList<>(periods.values());
    long now = desk.now();
    if (opening != null && isActive(opening)) {
      all.add(present(opening, Math.min(now, opening.end())));
    }
    all.add(period(now, now, Activity.NONE, Map.of(), desk.waits.byGoal()));
    return all;
  }

  /**
   * All periods as one, and then the same from each later record on, down to the present moment.
   */
  public List<Period> tails() {
    List<Period> tails = new ArrayList<>();
    for (Period period : Lists.reverse(read())) {
      tails.add(0, tails.isEmpty() ? period : period.then(tails.get(0)));
    }
    return tails;
  }

  /** Those of the tails that lie within so many hours, of which the last is still going on. */
  public List<Period> within(int hours, List<Period> tails) {
    long from = endOfHour(desk.now()) - hours * HOUR;
    return tails.stream().filter(tail -> tail.start() >= from).toList();
  }

  /** Comes before anything that happens at this time. */
  public void advanceTo(long time) {
    Opening last = opening;
    if (last == null) {
      open(time, endOfHour(time));
    } else if (time >= last.end()) {
      if (isActive(last)) {
        close(last, last.end());
      }
      long end = endOfHour(time);
      open(Math.max(last.end(), end - HOUR), end);
      thinOut(Math.min(end - HOUR, desk.trustedTime(desk.now())));
    }
  }

  /** Records the desk on both sides of a change of its goals, which may also reset some totals. */
  public void around(Runnable change) {
    Opening last = opening;
    if (last == null) {
      change.run();
      return;
    }
    boolean used = isActive(last) || !periods.isEmpty();
    if (used) {
      cut();
    }
    change.run();
    open(desk.now(), last.end());
    if (used) {
      cut();
    }
  }

  /** Records the present period so far, ahead of a change that would hide how the desk stood. */
  void cut() {
    Opening last = opening;
    if (last != null) {
      close(last, desk.now());
      open(desk.now(), last.end());
    }
  }

  /** Makes all that was dated after this time a part of the present period. */
  void setBack(long time) {
    Opening last = opening;
    if (last == null || last.start() <= time) {
      return;
    }
    long start = time;
    Activity totals = last.totals();
    Map<Name, WaitTally> waits = new HashMap<>(last.waits());
    for (Period period : List.copyOf(periods.values())) {
      if (period.end() > time) {
        put(period.start(), null);
        start = Math.min(start, period.start());
        totals = totals.minus(period.activity());
        waits.replaceAll((goal, tally) -> tally.minus(period.goal(goal).ended()));
        for (TypeState type : desk.types.all()) {
          type.setResolvedLately(
              type.resolvedLately() + period.resolved().getOrDefault(type.name(), 0L));
        }
      }
    }
    set(new Opening(start, endOfHour(time), last.tick(), totals, waits));
  }

  /** Counts a task in or out of those that the bots have closed. */
  public void countResolved(Origin origin, int change) {
    if (opening == null) {
      return;
    }
    if (origin.at() >= opening.start()) {
      origin.type().setResolvedLately(origin.type().resolvedLately() + change);
    } else {
      amend(origin.at(), Activity.NONE, Map.of(origin.type().name(), (long) change));
    }
  }

  /** Hears that the desk's spend has changed, for a task that was routed at this time. */
  void charged(double amount, long decidedAt) {
    Opening last = opening;
    if (last != null && decidedAt < last.start() && amount != 0) {
      Activity more = Activity.spending(amount);
      set(
          new Opening(
              last.start(), last.end(), last.tick(), last.totals().plus(more), last.waits()));
      amend(decidedAt, more, Map.of());
    }
  }

  public void set(Opening next) {
    desk.footprint.addGoals(opening == null ? Set.of() : opening.waits().keySet(), -1);
    desk.footprint.addGoals(next.waits().keySet(), 1);
    opening = next;
    desk.unsaved.addOpening();
  }

  /** Replaces or drops the period with this start. */
  public void put(long start, @Nullable Period period) {
    Period before = period == null ? periods.remove(start) : periods.put(start, period);
    desk.footprint.addPeriod(before, -1);
    desk.footprint.addPeriod(period, 1);
    desk.unsaved.addPeriod(start);
  }

  private void open(long start, long end) {
    set(new Opening(start, end, desk.tasks.tick(), totals(), desk.waits.byGoal()));
  }

  private boolean isActive(Opening from) {
    return desk.tasks.tick() != from.tick()
        || !totals().equals(from.totals())
        || !desk.waits.byGoal().equals(from.waits());
  }

  /** The pieces of an hour that was cut are joined again, so cuts cannot make the timeline grow. */
  private void close(Opening from, long end) {
    Period period = present(from, end);
    Map.Entry<Long, Period> piece = periods.ceilingEntry(from.end() - HOUR);
    Period whole = piece == null ? period : piece.getValue().then(period);
    put(whole.start(), whole);
    desk.types.all().forEach(type -> type.setResolvedLately(0));
  }

  private void amend(long time, Activity more, Map<Name, Long> resolved) {
    Map.Entry<Long, Period> entry = periods.floorEntry(time);
    if (entry != null && time <= entry.getValue().end()) {
      put(entry.getKey(), entry.getValue().amended(more, resolved));
    }
  }

  /** Joins the hours that are over a day old into days, and drops what is over a week old. */
  private void thinOut(long time) {
    Period day = null;
    for (Period period : List.copyOf(periods.headMap(time - BY_THE_HOUR).values())) {
      if (day != null && dateOf(day).equals(dateOf(period))) {
        put(period.start(), null);
        day = day.then(period);
        put(day.start(), day);
      } else {
        if (day != null && period.start() <= time - KEPT) {
          put(day.start(), null);
        }
        day = period;
      }
    }
    // The last of the old ones stays if it left tasks waiting: the idle time after it shows them.
    Map.Entry<Long, Period> first = periods.firstEntry();
    if (first != null && first.getValue().end() <= time - KEPT && !first.getValue().leftWaiting()) {
      put(first.getKey(), null);
    }
  }

  private Period present(Opening from, long end) {
    Map<Name, Long> resolved = new HashMap<>();
    for (TypeState type : desk.types.all()) {
      if (type.resolvedLately() != 0) {
        resolved.put(type.name(), type.resolvedLately());
      }
    }
    return period(from.start(), end, totals().minus(from.totals()), resolved, from.waits());
  }

  private Activity totals() {
    Totals totals = desk.totals;
    return new Activity(
        totals.get(DeskCounter.ROUTED_TO_BOT),
        totals.get(DeskCounter.ROUTED_TO_HUMAN),
        desk.spending.total(),
        totals.get(DeskCounter.BOT_ERRORS),
        totals.get(DeskCounter.BOT_TIMEOUTS));
  }

  private Period period(
      long start,
      long end,
      Activity activity,
      Map<Name, Long> resolved,
      Map<Name, WaitTally> before) {
    return new Period(
        start,
        end,
        activity,
        resolved,
        botsDown(end),
        desk.spending.evenRate(start),
        desk.waits.since(before, end));
  }

  private Set<Name> botsDown(long time) {
    Set<Name> down = new HashSet<>();
    for (CircuitBreaker breaker : desk.breakers()) {
      if (breaker.isDownAt(time)
          && desk.config().getBotsList().stream()
              .anyMatch(bot -> Name.of(bot.getName()).equals(breaker.bot))) {
        down.add(breaker.bot);
      }
    }
    return down;
  }

  /** Some zones' hours begin at half past. */
  private long endOfHour(long time) {
    long offset = desk.clock().zone().getRules().getOffset(Nanos.toInstant(time)).getTotalSeconds();
    return time + HOUR - Math.floorMod(time + offset * Nanos.PER_SECOND, HOUR);
  }

  private LocalDate dateOf(Period period) {
    return LocalDate.ofInstant(Nanos.toInstant(period.start()), desk.clock().zone());
  }
}
