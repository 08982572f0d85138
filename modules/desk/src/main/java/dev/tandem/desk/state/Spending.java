package dev.tandem.desk.state;

import dev.tandem.api.BudgetView;
import dev.tandem.contract.Money;
import dev.tandem.v1.Budget;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Optional;

/** What a desk has spent: in all, and in its budget's present window. */
public final class Spending implements BudgetView {
  private final DeskState desk;
  private double total;
  private long windowStart;
  private long windowEnd = Long.MAX_VALUE;
  private double windowSpent;

  Spending(DeskState desk) {
    this.desk = desk;
  }

  public double total() {
    return total;
  }

  @Override
  public boolean affords(double cost) {
    return cost == 0 || Money.plus(windowSpent, cost) <= limit();
  }

  /** Counts an attempt in or out. The window in which it began pays for it. */
  void count(Attempt attempt, int sign) {
    double spend = sign * attempt.spend();
    double claim = sign * attempt.claim();
    if (claim == 0) {
      return;
    }
    total = Math.max(0, Money.plus(total, spend));
    if (attempt.at() >= windowStart) {
      windowSpent = Math.max(0, Money.plus(windowSpent, claim));
    }
    desk.ledger.add(attempt.at(), claim);
    desk.unsaved.addTotals();
    desk.timeline.charged(spend, attempt.at());
  }

  /** The limit over the open seconds of the window that holds a time, or 0 if it never renews. */
  double evenRate(long time) {
    if (windowEnd == Long.MAX_VALUE) {
      return 0;
    }
    long open = desk.clock().between(boundary(time, 0), boundary(time, 1));
    return open == 0 ? 0 : limit() * Nanos.PER_SECOND / (double) open;
  }

  /** Moves on to the window that holds the desk's time. */
  void roll() {
    if (desk.now() >= windowEnd) {
      restore(total, boundary(desk.now(), 0), 0);
    }
  }

  void configure() {
    windowEnd = boundary(windowStart, 1);
  }

  /**
   * Opens a window for a new budget or a new period, with all that has been spent since its start.
   * Where that falls inside a line of the ledger, the line's forgotten tasks count as within it.
   */
  public void reopenWindow() {
    long start = boundary(desk.now(), 0);
    long lineStart = desk.ledger.lineStart(start);
    double recorded = desk.ledger.from(lineStart);
    double remembered = 0;
    for (Task task = desk.tasks.latest(); task != null; task = task.earlier()) {
      for (Attempt attempt : task.attempts()) {
        if (attempt.at() >= start) {
          remembered = Money.plus(remembered, attempt.claim());
        } else if (attempt.at() >= lineStart) {
          recorded = Money.minus(recorded, attempt.claim());
        }
      }
    }
    // The older stored formats had no ledger, so what else is known of the window counts too.
    double known = start == 0 ? total : start <= windowStart ? windowSpent : 0;
    restore(total, start, Math.max(recorded, Math.max(remembered, known)));
  }

  void setBack() {
    if (windowStart > desk.now()) {
      reopenWindow();
    }
  }

  public void restore(double total, long windowStart, double windowSpent) {
    this.total = total;
    if (windowStart != this.windowStart) {
      this.windowStart = windowStart;
      configure();
    }
    this.windowSpent = windowSpent;
    desk.unsaved.addTotals();
  }

  @Override
  public double limit() {
    return desk.config().hasBudget()
        ? desk.config().getBudget().getLimit()
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public double spent() {
    return windowSpent;
  }

  @Override
  public Instant start() {
    return Nanos.toInstant(windowStart);
  }

  @Override
  public Optional<Duration> period() {
    return windowEnd == Long.MAX_VALUE
        ? Optional.empty()
        : Optional.of(Duration.ofNanos(windowEnd - windowStart));
  }

  /** The start of the window that holds a time, or with {@code later} at 1, of the next. */
  private long boundary(long time, int later) {
    Budget budget = desk.config().getBudget();
    long period = Nanos.of(budget.getPeriod());
    if (period > 0) {
      return time - time % period + later * period;
    }
    ZoneId zone = desk.clock().zone();
    LocalDate day = LocalDate.ofInstant(Nanos.toInstant(time), zone);
    LocalDate first =
        switch (budget.getRenews()) {
          case RENEWAL_DAILY -> day.plusDays(later);
          case RENEWAL_WEEKLY -> day.with(DayOfWeek.MONDAY).plusWeeks(later);
          case RENEWAL_MONTHLY -> day.withDayOfMonth(1).plusMonths(later);
          case RENEWAL_UNSPECIFIED, UNRECOGNIZED -> null;
        };
    return first == null ? later * Long.MAX_VALUE : Nanos.of(first.atStartOfDay(zone).toInstant());
  }
}
