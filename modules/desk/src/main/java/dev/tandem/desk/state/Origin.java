package dev.tandem.desk.state;

import dev.tandem.desk.model.Routing;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * How a task was routed.
 *
 * @param type its type at the time, which gets the credit for the bot's attempt
 * @param policy the one in charge; empty when the task reached the desk without Decide
 * @param shadowRouting what the shadow policy would have done, when that differs
 * @param fee the bot's price for a resolution at the time
 */
public record Origin(
    TypeState type,
    long at,
    String policy,
    Routing routing,
    @Nullable Routing shadowRouting,
    OptionalDouble score,
    double fee) {

  public boolean wasDecided() {
    return !policy.isEmpty();
  }

  Origin datedAt(long time) {
    return new Origin(type, time, policy, routing, shadowRouting, score, fee);
  }

  /** The record of the bot that made the attempt. */
  public BotState bot() {
    return type.bot(Objects.requireNonNull(routing.bot(), "the task went to no bot"));
  }
}
