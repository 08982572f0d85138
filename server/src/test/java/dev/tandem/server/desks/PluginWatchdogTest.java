package dev.tandem.server.desks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Name;
import dev.tandem.desk.model.PolicyTimer;
import dev.tandem.v1.PolicyChoice;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class PluginWatchdogTest {
  private final AtomicLong nanos = new AtomicLong();
  private final PluginWatchdog watchdog = new PluginWatchdog(nanos::get);
  private final PolicyTimer timer = timer("d");

  @Test
  void aSlowCallNowAndThenIsForgiven() {
    for (int i = 0; i < 1_000; i++) {
      call(i % 20 == 0 ? 5_000 : 1);
      assertThat(timer.suspension()).isEmpty();
    }
  }

  @Test
  void fiveCloseTogetherSuspendItOnThatDeskForAMinuteAndOneMoreRenewsThat() {
    for (int i = 0; i < 5; i++) {
      assertThat(timer.suspension()).isEmpty();
      call(1);
      call(60);
    }
    assertThat(timer.suspension()).startsWith("policy 'p'").contains("is suspended");
    assertThat(timer("d").suspension()).as("made again").isEqualTo(timer.suspension());
    assertThat(timer("other").suspension()).isEmpty();

    pass(Duration.ofSeconds(60));
    call(1);
    assertThat(timer.suspension()).isEmpty();
    call(60);
    assertThat(timer.suspension()).isNotEmpty();
  }

  @Test
  void aCallThatIsStillOutAtTwoChecksInARowIsHungUntilItReturns() {
    timer.start();
    pass(Duration.ofSeconds(9));
    watchdog.check();
    pass(Duration.ofMinutes(5));
    watchdog.check();
    assertThat(watchdog.isLive()).as("the process may have been paused").isTrue();

    watchdog.check();
    assertThat(watchdog.isLive()).isFalse();

    timer.stop();
    watchdog.check();
    assertThat(watchdog.isLive()).isTrue();
  }

  private PolicyTimer timer(String desk) {
    return watchdog.timer(
        new PluginWatchdog.Use(
            Name.of(desk), "policy", PolicyChoice.newBuilder().setName("p").build(), "p.jar", 1));
  }

  private void call(long millis) {
    timer.start();
    pass(Duration.ofMillis(millis));
    timer.stop();
  }

  private void pass(Duration time) {
    nanos.addAndGet(time.toNanos());
  }
}
