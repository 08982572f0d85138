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
import dev.tandem.policy.price.auction.Auction;
import dev.tandem.policy.price.auction.Bid;
import dev.tandem.policy.price.basis.Tuning;
import dev.tandem.policy.price.control.BudgetPace;
import dev.tandem.policy.price.control.Goal;
import dev.tandem.policy.price.control.GoalController;
import dev.tandem.policy.price.control.Price;
import dev.tandem.policy.price.control.ServiceOrder;
import dev.tandem.policy.price.estimate.Demand;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.Optimism;
import dev.tandem.policy.price.estimate.Staff;
import dev.tandem.policy.price.estimate.TrackRecord;
import java.util.List;
import java.util.Optional;

/**
 * Puts a price on the time of the people who would do a task, and gives the task to the bot with
 * the greatest gain, if any has one:
 *
 * <pre>
 * gain = price * handling time * chance of success - expected cost
 * </pre>
 *
 * <p>It has three parts, each of which reads only the ones before it: the {@link Estimates}, the
 * {@link Price} that the goals' controllers set, and the {@link Auction}.
 */
record PricePolicy(Optimism optimism) implements Policy {

  @Override
  public Route route(DeskView desk, TypeView type) {
    Estimates estimates = Estimates.current(desk, optimism);
    BudgetPace.countTask(desk);
    Price price = new Price(estimates, type);
    double handling = estimates.leastHandling(type);
    Auction auction =
        Auction.first(estimates, type, price.amount() * handling, price.staff().isAbsent());
    price.routed(type, auction.isPaidFor(), auction.couldBuyMore());
    return award(desk, price, handling, auction);
  }

  /** The same, at the price as it is now. The goals have heard of the task already. */
  @Override
  public Route routeAgain(DeskView desk, TypeView type, List<BotView> bots) {
    Estimates estimates = Estimates.last(desk, optimism);
    Price price = new Price(estimates, type);
    double handling = estimates.leastHandling(type);
    Auction auction =
        Auction.again(estimates, type, bots, price.amount() * handling, price.staff().isAbsent());
    return award(desk, price, handling, auction);
  }

  private static Route award(DeskView desk, Price price, double handling, Auction auction) {
    Bid best = auction.best();
    if (best == null) {
      return Route.toHuman(Reasons.noBot(auction.bots(), BudgetPace.remaining(desk)));
    }
    Bid probed = Optimism.isOpenEnded(desk) ? auction.probe() : null;
    if (probed != null) {
      return Route.toBot(probed.bot(), Reasons.probe(probed));
    }
    if (auction.isWon()) {
      best.record().chosen();
      return Route.toBot(best.bot(), Reasons.won(desk, price, handling, best));
    }
    return Route.toHuman(Reasons.lost(price, handling, best));
  }

  @Override
  public double priority(DeskView desk, TypeView type) {
    return ServiceOrder.priority(Estimates.current(desk, optimism), type);
  }

  @Override
  public void waitEnded(DeskView desk, WaitView wait) {
    Staff.noteService(desk, wait, optimism.tuning());
    controller(desk, wait).ifPresent(controller -> controller.ended(wait, false));
  }

  @Override
  public void waitAbandoned(DeskView desk, WaitView wait) {
    controller(desk, wait).ifPresent(controller -> controller.ended(wait, true));
  }

  @Override
  public void waitResumed(DeskView desk, WaitView wait) {
    controller(desk, wait).ifPresent(controller -> controller.resumed(wait));
  }

  @Override
  public void attemptJudged(DeskView desk, AttemptView attempt) {
    Estimates estimates = Estimates.last(desk, optimism);
    if (attempt.successes() > 0) {
      estimates.outage().resolved();
    }
    if (attempt.bot().after().isPresent()) {
      estimates.demand(attempt.type()).resolvedByFollower(attempt.successes());
    }
    estimates.record(attempt.bot()).lifts().judged(attempt);
  }

  @Override
  public Optional<Bounds> successBounds(DeskView desk, TypeView type, BotView bot) {
    Tuning tuning = optimism.tuning();
    return Optional.of(
        optimism.successBounds(new Demand(desk, type, tuning), new TrackRecord(bot, tuning)));
  }

  @Override
  public Optional<Bounds> serviceBounds(DeskView desk, TypeView type) {
    Demand demand = new Demand(desk, type, optimism.tuning());
    return demand.completions() > 0 || type.expectedWork().isPresent()
        ? Optional.of(optimism.serviceBounds(demand, Estimates.last(desk, optimism).handling()))
        : Optional.empty();
  }

  @Override
  public Assessment assess(DeskView desk) {
    return new Notes(Estimates.last(desk, optimism)).assess();
  }

  private Optional<GoalController> controller(DeskView desk, WaitView wait) {
    return Optional.ofNullable(Goal.of(desk, wait.type()))
        .map(goal -> new GoalController(Estimates.last(desk, optimism), goal));
  }
}
