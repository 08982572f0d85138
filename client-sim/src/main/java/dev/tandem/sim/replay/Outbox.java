package dev.tandem.sim.replay;

import dev.tandem.sim.wire.RequestBuffer;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Event;
import dev.tandem.v1.Routing;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Dates a replay's calls, and knows when they must be sent. Round trips set a replay's pace, so it
 * waits only for an answer that changes what happens next. The other calls go along with those.
 */
final class Outbox {
  private static final int MOST_UNSENT = 256;

  private final LongSupplier clock;
  private @Nullable RequestBuffer requests;
  private boolean needsAnswer;

  Outbox(LongSupplier clock) {
    this.clock = clock;
  }

  /** Starts a batch, when every earlier call has been answered. */
  void open(RequestBuffer buffer) {
    requests = buffer;
    needsAnswer = false;
  }

  boolean mustBeSent() {
    return needsAnswer || requests().size() >= MOST_UNSENT;
  }

  long now() {
    return clock.getAsLong();
  }

  /** Posts a Decide whose answer the replay waits for. */
  void ask(DecideRequest.Builder request, Consumer<DecideResponse> handler) {
    needsAnswer = true;
    askInPassing(request, handler);
  }

  /** Posts a Decide whose answer is only checked. */
  void askInPassing(DecideRequest.Builder request, Consumer<DecideResponse> check) {
    requests().decide(now(), request, check);
  }

  /** Reports a failure, and waits to hear whether another bot is to follow. */
  void askForNext(CallAttempt failed, Consumer<Optional<Routing>> handler) {
    needsAnswer = true;
    requests()
        .observe(
            now(),
            List.of(failed.outcome()),
            next -> handler.accept(Optional.ofNullable(next.get(failed.customer().number()))));
  }

  void report(Event event) {
    report(now(), List.of(event));
  }

  void report(long time, List<Event> events) {
    requests().observe(time, events);
  }

  private RequestBuffer requests() {
    return Objects.requireNonNull(requests);
  }
}
