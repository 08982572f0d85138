package dev.tandem.policy.price;

import dev.tandem.api.Assessment;
import dev.tandem.api.AttemptView;
import dev.tandem.api.BotView;
import dev.tandem.api.Bounds;
import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import dev.tandem.api.WaitView;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Puts a price on the time of the people who would do a task, and gives the task to the bot with
 * the greatest gain, if any has one:
 *
 * <pre>
 * gain  = price * handling time * chance of success - expected cost
 * price = typical price * delay / tolerance
 * </pre>
 *
 * <p>A task adds to everybody's waiting in proportion to its handling time and to the delay in its
 * {@link Congestion}, so the price follows load and staff at once. That leaves the {@link Goal}
 * only the tolerance to find. With no goal the price comes from the {@link Cushion}, and the {@link
 * BudgetPace} caps both. The rates come from each type's {@link Demand} and each bot's {@link
 * TrackRecord}, with some {@link Optimism}, and from the {@link ScoreFit}.
 */
record PricePolicy(Optimism optimism) implements Policy {

  /** So many times the typical price stands for "whatever it takes", and keeps the sums finite. */
  private static final double ANY_PRICE = 1e6;

  @Override
  public Route route(DeskView desk, TypeView type) {
    DeskEstimate estimate = DeskEstimate.current(desk, optimism);
    BudgetPace.countTask(desk);
    Congestion congestion = Congestion.of(desk, type, estimate.handling());
    Goal goal = Goal.of(desk);
    double wanted = price(desk, estimate, congestion, goal);
    double cap = BudgetPace.cap(desk, estimate);
    Demand demand = new Demand(desk, type);
    double handling = Optimism.handling(demand, estimate.handling());
    Auction auction = new Auction(demand, optimism, Math.min(wanted, cap) * handling);
    if (goal != null && !congestion.isUnstaffed()) {
      goal.routed(
          auction.isPaidFor(),
          wanted <= cap && auction.couldBuyMore(),
          congestion.pace(estimate.handling()));
    }
    Bid best = auction.best();
    if (goal != null && wanted >= estimate.typicalPrice()) {
      new Futility(desk.memory()).wanted(best);
    }
    if (best == null) {
      return Route.toHuman(Explanations.noBot(type, BudgetPace.remaining(desk)));
    }
    Bid probed = Optimism.isOpenEnded(desk) ? auction.probe() : null;
    if (probed != null) {
      return Route.toBot(probed.bot(), Explanations.probe(probed));
    }
    if (auction.isWon()) {
      best.record().chosen();
      return Route.toBot(
          best.bot(),
          congestion.isUnstaffed()
              ? Explanations.unstaffed(desk, best)
              : Explanations.weighed(Explanations.WORTH_IT, congestion, handling, best));
    }
    String verdict = cap < wanted ? Explanations.AHEAD_OF_BUDGET : Explanations.TOO_DEAR;
    return Route.toHuman(
        best.isSound()
            ? Explanations.weighed(verdict, congestion, handling, best)
            : Explanations.unsound(best));
  }

  /**
   * Serving the quickest type first gives the least mean wait for the same work. The root keeps
   * most of that gain where weights grow with handling time, as the paper's do. Alone, that would
   * starve the slowest type, so an overdue queue goes before all others, the most overdue first.
   */
  @Override
  public double priority(DeskView desk, TypeView type) {
    double deskHandling = DeskEstimate.current(desk, optimism).handling();
    Pace pace = new Pace(deskHandling, desk.peopleOnDuty());
    double age = Seconds.in(type.oldestWait());
    // The clock may stand still, and then the queue's length has to speak for its age.
    double arrivalsMissed = type.waiting() * (desk.tasks() + 1.0) / (type.tasks() + 1);
    Goal goal = Goal.of(desk);
    double lateness =
        goal != null
            ? age / goal.firstTolerance(pace)
            : Math.max(age / pace.gap(), arrivalsMissed) / Cushion.tasks(desk, desk.peopleOnDuty());
    return lateness >= Tuning.OVERDUE
        ? lateness
        : -new Demand(desk, type).handling(deskHandling) / Math.sqrt(type.backlogWeight());
  }

  /** Learns only from as much of a wait as the price could have changed. */
  @Override
  public void waitEnded(DeskView desk, WaitView wait) {
    Congestion.noteService(desk, wait);
    Goal goal = Goal.of(desk);
    boolean unseen = Congestion.worksUnseen(desk);
    if (goal == null || (wait.cameUnstaffed() && !unseen)) {
      return;
    }
    double seconds =
        Seconds.in(
            wait.length().orElse(Duration.ZERO).minus(unseen ? Duration.ZERO : wait.unstaffed()));
    // What a night or an outage leaves behind is not for other tasks to make up for, and of people
    // who work unseen there is no telling when they are away.
    boolean excused =
        new Futility(desk.memory()).excuses()
            || unseen
            || !desk.openingHours().isOpen(wait.since());
    Pace pace = new Pace(DeskEstimate.last(desk, optimism).handling(), desk.peopleOnDuty());
    goal.served(seconds, wait.isFirst(), excused, pace);
  }

  @Override
  public void waitResumed(DeskView desk, WaitView wait) {
    Goal goal = Goal.of(desk);
    if (goal != null) {
      Pace pace = new Pace(DeskEstimate.last(desk, optimism).handling(), desk.peopleOnDuty());
      goal.takeBack(Seconds.in(wait.length().orElse(Duration.ZERO)), pace);
    }
  }

  @Override
  public void attemptJudged(DeskView desk, AttemptView attempt) {
    if (attempt.exposure() > 0 && attempt.successes() == 0) {
      new Unsettled(attempt.bot()).failedAfter(attempt.age());
    }
    if (attempt.successes() > 0) {
      new Futility(desk.memory()).resolved();
    }
    if (attempt.score().isPresent()) {
      double rank = new Scores(attempt.type().memory()).rank(attempt.score().getAsDouble());
      new ScoreFit(attempt.bot().memory()).add(rank, attempt.exposure(), attempt.successes());
    }
  }

  @Override
  public Optional<Bounds> successBounds(DeskView desk, TypeView type, BotView bot) {
    return Optional.of(optimism.successBounds(new Demand(desk, type), new TrackRecord(bot)));
  }

  @Override
  public Optional<Bounds> serviceBounds(DeskView desk, TypeView type) {
    Demand demand = new Demand(desk, type);
    return demand.completions() > 0 || type.expectedWork().isPresent()
        ? Optional.of(Optimism.serviceBounds(demand, DeskEstimate.last(desk, optimism).handling()))
        : Optional.empty();
  }

  @Override
  public Assessment assess(DeskView desk) {
    return Explanations.assess(desk, DeskEstimate.last(desk, optimism));
  }

  /** Of one second of an agent's time, before the budget has its say. */
  static double price(
      DeskView desk, DeskEstimate estimate, Congestion congestion, @Nullable Goal goal) {
    if (congestion.isUnstaffed()) {
      return ANY_PRICE * estimate.typicalPrice();
    }
    if (goal == null) {
      return Cushion.price(desk, estimate, congestion);
    }
    double tolerance = goal.tolerance(congestion.pace(estimate.handling()));
    return estimate.typicalPrice()
        * Math.min(ANY_PRICE, congestion.delay(estimate.handling()) / tolerance);
  }
}
