package dev.tandem.cli.history;

import com.google.protobuf.util.Timestamps;
import dev.tandem.api.Name;
import dev.tandem.contract.Money;
import dev.tandem.v1.DeskEvent.AttemptEnded;
import dev.tandem.v1.DeskEvent.AttemptEnded.Outcome;
import java.util.Optional;

/** What one bot did with one task: the spend of all its attempts, and how the latest ended. */
final class BotPart {
  final Name bot;
  private final Terms terms;
  private final boolean fullEffort;
  private long startedAt;
  private Outcome outcome = Outcome.OUTCOME_UNSPECIFIED;
  private double spend;

  BotPart(Name bot, Terms terms, boolean fullEffort) {
    this.bot = bot;
    this.terms = terms;
    this.fullEffort = fullEffort;
  }

  void add(AttemptEnded attempt) {
    spend = Money.plus(spend, attempt.getSpend());
    long began = Timestamps.toNanos(attempt.getStartedAt());
    if (began >= startedAt) {
      startedAt = began;
      outcome = attempt.getOutcome();
    }
  }

  double spend() {
    return spend;
  }

  /** Unknown unless the bot had a whole try: a finished attempt with an effort of 1. */
  Optional<Boolean> resolved() {
    return switch (fullEffort ? outcome : Outcome.OUTCOME_UNSPECIFIED) {
      case OUTCOME_RESOLVED -> Optional.of(true);
      case OUTCOME_FAILED, OUTCOME_ERROR, OUTCOME_TIMED_OUT, OUTCOME_WITHDRAWN ->
          Optional.of(false);
      default -> Optional.empty();
    };
  }

  /** What a whole try cost, without the fee that a replay adds for a resolution. */
  Optional<Double> cost() {
    return resolved()
        .flatMap(resolved -> resolved ? terms.fee(bot) : Optional.of(0.0))
        .map(fee -> Money.minus(spend, fee));
  }
}
