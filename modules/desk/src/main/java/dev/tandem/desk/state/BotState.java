package dev.tandem.desk.state;

import dev.tandem.api.BotView;
import dev.tandem.api.Name;
import dev.tandem.contract.Money;
import dev.tandem.v1.Bot;
import java.util.Map;
import java.util.OptionalDouble;

/** One bot's record on one type. */
public final class BotState implements BotView {
  public final LateSuccesses lateSuccesses = new LateSuccesses(this);
  private final Name name;
  private Bot settings = Bot.getDefaultInstance();
  private OptionalDouble expectedSuccess = OptionalDouble.empty();
  private final CircuitBreaker breaker;
  private final TypeState type;
  private final PolicyMemory memory;
  private double exposure;
  private long successes;
  private double spend;
  private double resolutionSpend;
  private int inFlight;

  BotState(Name name, TypeState type) {
    this.name = name;
    this.type = type;
    this.memory = type.newMemory();
    this.breaker = type.desk().breaker(name);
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
              0, Money.plus(resolutionSpend, sign * Money.minus(attempt.spend(), attempt.cost()))));
      type.changed();
    }
  }

  public void restore(double exposure, long successes, double spend, double resolutionSpend) {
    this.exposure = exposure;
    this.successes = successes;
    this.spend = spend;
    this.resolutionSpend = resolutionSpend;
  }

  void countInFlight(int change) {
    inFlight += change;
  }

  @Override
  public Name name() {
    return name;
  }

  @Override
  public double cost() {
    return settings.getCost();
  }

  @Override
  public double costPerResolution() {
    return settings.getCostPerResolution();
  }

  @Override
  public double failurePenalty() {
    return settings.hasFailurePenalty() ? settings.getFailurePenalty() : costPerResolution() / 10;
  }

  @Override
  public OptionalDouble expectedSuccess() {
    return expectedSuccess;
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
}
