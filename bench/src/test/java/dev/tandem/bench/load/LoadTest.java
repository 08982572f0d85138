package dev.tandem.bench.load;

import static dev.tandem.v1.EventResult.EVENT_RESULT_APPLIED;
import static dev.tandem.v1.EventResult.EVENT_RESULT_DUPLICATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ObserveResponse;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LoadTest {
  private static final DecideResponse TO_BOT =
      DecideResponse.newBuilder()
          .setRouting(Routing.newBuilder().setRoute(Route.ROUTE_BOT).setBot("b").setReason("r"))
          .build();

  @Test
  void aReplyWithNoRoutingIsWrong() {
    VirtualUser user = aboutToDecide(false);

    assertThatThrownBy(() -> user.accept(DecideResponse.getDefaultInstance()))
        .hasMessageStartingWith("wrong reply");
  }

  @Test
  void anOutcomeThatWasNotAppliedIsWrong() {
    VirtualUser user = aboutToDecide(false);
    String task = user.next().getDecide().getTask().getId();
    user.accept(TO_BOT);

    assertThat(user.next().getObserve().getEvents(0).getBotOutcome().getTaskId()).isEqualTo(task);
    assertThatThrownBy(() -> user.accept(results(EVENT_RESULT_DUPLICATE)))
        .hasMessageStartingWith("wrong reply");
  }

  @Test
  void anUpdateThatWasNotAppliedIsWrong() {
    VirtualUser user = aboutToDecide(true);
    user.accept(TO_BOT);

    assertThat(user.next().getObserve().getEvents(1).hasTaskUpdated()).isTrue();
    assertThatThrownBy(() -> user.accept(results(EVENT_RESULT_APPLIED)))
        .hasMessageStartingWith("wrong reply");
    assertThatThrownBy(() -> user.accept(results(EVENT_RESULT_APPLIED, EVENT_RESULT_DUPLICATE)))
        .hasMessageStartingWith("wrong reply");
  }

  @Test
  void oneFailedCallFailsTheRun() {
    Sender broken = listener -> listener.failed(new IllegalStateException("boom"));

    assertThatThrownBy(() -> ClosedLoop.serve(List.of(broken), 10)).hasMessageContaining("boom");
  }

  @Test
  void aStallShowsInEveryCallThatWasDueDuringIt() {
    AtomicBoolean stall = new AtomicBoolean(true);
    Sender sender =
        listener -> {
          Uninterruptibles.sleepUninterruptibly(
              Duration.ofMillis(stall.getAndSet(false) ? 200 : 0));
          listener.answered(1, 0);
        };
    OpenLoop.Stats stats = new OpenLoop.Stats();
    new OpenLoop(1, () -> sender).run(1_000, Duration.ofMillis(100), stats);

    assertThat(stats.served.sum()).isEqualTo(100);
    assertThat(Duration.ofNanos(stats.servedLatency.getMinValue()))
        .isGreaterThan(Duration.ofMillis(99));
  }

  /** A bridged task begins with an update, and any other with its Decide. */
  private static VirtualUser aboutToDecide(boolean bridged) {
    VirtualUser user =
        Stream.generate(VirtualUser.on("desk"))
            .filter(it -> it.next().hasObserve() == bridged)
            .findFirst()
            .orElseThrow();
    if (bridged) {
      user.accept(results(EVENT_RESULT_APPLIED));
    }
    return user;
  }

  private static ObserveResponse results(EventResult... results) {
    return ObserveResponse.newBuilder().addAllResults(List.of(results)).build();
  }
}
