package dev.tandem.desk.state;

import dev.tandem.api.BotView;
import dev.tandem.api.Name;
import dev.tandem.contract.Money;
import dev.tandem.desk.predict.Baseline;
import dev.tandem.v1.Bot;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One bot's record on one type: on fresh tasks, or on those that a certain other bot has failed.
 */
public final class BotState implements BotView {
  public final LateSuccesses lateSuccesses = new LateSuccesses(this);
  private final Name name;
  private final @Nullable Succession succession;
  private Bot settings = Bot.getDefaultInstance();
  private OptionalDouble expectedSuccess = OptionalDouble.empty();
  private final CircuitBreaker breaker;
  private final TypeState type;
  private final PolicyMemory memory;
  private final Map<Name, BotState> allFollowers = new TreeMap<>();
  private List<BotView> followers = List.of();
  private Baseline baseline = Baseline.NONE;
  private double exposure;
  private long successes;
  private double spend;
  private double resolutionSpend;
  private double judgedLift;
  private int inFlight;
  private double liftInFlight;

  BotState(Name name, TypeState type, @Nullable Succession succession) {
    this.name = name;
    this.type = type;
    this.succession = succession;
    this.memory = type.newMemory();
    this.breaker = type.desk().breaker(name);
  }

  /** The same bot's record on fresh tasks, which may be this one. */
  public BotState fresh() {
    return succession == null ? this : type.bot(name);
  }

  /** Another bot's record on the tasks that this one has failed. */
  public BotState follower(Name bot) {
    return allFollowers.computeIfAbsent(
        bot,
        unused -> new BotState(type.bot(bot).name, type, type.desk().types.succession(name, bot)));
  }

  /** Every one that it has had. */
  public Collection<BotState> allFollowers() {
    return Collections.unmodifiableCollection(allFollowers.values());
  }

  void offerFollowers(List<BotView> bots) {
    followers =
        bots.stream().filter(it -> it != this).<BotView>map(it -> follower(it.name())).toList();
  }

  public Baseline baseline() {
    return baseline;
  }

  public void set(Baseline next) {
    baseline = next;
    type.changed();
  }

  public double judgedLift() {
    return judgedLift;
  }

  /** Shared by all types. */
  public CircuitBreaker breaker() {
    return breaker;
  }

  BotState offeredAs(Bot offer) {
    settings = offer;
    expectedSuccess =
        type.settings().getExpectedSuccessMap().entrySet().stream()
            .filter(guess -> Name.of(guess.getKey()).equals(name))
            .mapToDouble(Map.Entry::getValue)
            .findAny();
    return this;
  }

  public TypeState type() {
    return type;
  }

  /** Counts an attempt into the record, or out of it. */
  void count(Attempt attempt, int sign) {
    if (attempt.isJudged()) {
      restore(
          Math.max(0, exposure + sign * attempt.exposure()),
          successes + (long) sign * attempt.successes(),
          Math.max(0, Money.plus(spend, sign * attempt.spend())),
          Math.max(
              0, Money.plus(resolutionSpend, sign * Money.minus(attempt.spend(), attempt.cost()))),
          judgedLift + sign * attempt.lift());
      type.changed();
    }
  }

  public void restore(
      double exposure, long successes, double spend, double resolutionSpend, double judgedLift) {
    if (succession != null) {
      succession.add(Math.round(exposure) - Math.round(this.exposure), successes - this.successes);
    }
    this.judgedLift = judgedLift;
    this.exposure = exposure;
    this.successes = successes;
    this.spend = spend;
    this.resolutionSpend = resolutionSpend;
  }

  void countInFlight(Attempt attempt, int change) {
    inFlight += change;
    liftInFlight += change * attempt.lift();
  }

  @Override
  public Name name() {
    return name;
  }

  @Override
  public double cost() {
    return fresh().settings.getCost();
  }

  @Override
  public double costPerResolution() {
    return fresh().settings.getCostPerResolution();
  }

  @Override
  public double failurePenalty() {
    Bot offer = fresh().settings;
    return offer.hasFailurePenalty() ? offer.getFailurePenalty() : costPerResolution() / 10;
  }

  @Override
  public OptionalDouble expectedSuccess() {
    return succession == null
        ? expectedSuccess
        : succession.rateApartFrom(Math.round(exposure), successes);
  }

  @Override
  public boolean isUp() {
    return breaker.allowsAttempt();
  }

  @Override
  public double resolutionSpend() {
    return resolutionSpend;
  }

  @Override
  public double exposure() {
    return exposure;
  }

  @Override
  public long successes() {
    return successes;
  }

  @Override
  public double spend() {
    return spend;
  }

  @Override
  public int inFlight() {
    return inFlight;
  }

  @Override
  public double presumedSuccesses() {
    return lateSuccesses.presumed();
  }

  @Override
  public PolicyMemory memory() {
    return memory;
  }

  @Override
  public double lift() {
    return judgedLift + (liftInFlight == 0 ? 0 : liftInFlight * presumedSuccesses() / inFlight);
  }

  @Override
  public List<BotView> followers() {
    return followers;
  }

  @Override
  public Optional<Name> after() {
    return succession == null ? Optional.empty() : Optional.of(succession.failed);
  }
}
