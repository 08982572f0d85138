package dev.tandem.sim.replay;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.sim.replay.BotConduct.Ending;
import dev.tandem.sim.wire.Messages;
import dev.tandem.v1.Event;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bot's attempt on a call.
 *
 * @param cost without the price of a resolution
 * @param before the attempt after which this one was ordered
 */
record CallAttempt(
    Customer customer,
    Instance.Bot bot,
    double effort,
    Ending ending,
    double cost,
    @Nullable CallAttempt before) {
  /** This attempt and those before it, latest first. */
  Stream<CallAttempt> chain() {
    return Stream.iterate(this, Objects::nonNull, CallAttempt::before);
  }

  /** How its bot's outcome is told to the desk. Only a later attempt needs to name the bot. */
  Event outcome() {
    String name = before == null ? "" : bot.name();
    return ending == Ending.ERROR
        ? Messages.botError(customer.number(), name)
        : Messages.botOutcome(customer.number(), name, ending.closes(), cost);
  }
}
