package dev.tandem.server.desks;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class TurnProgressTest {
  private final AtomicLong nanos = new AtomicLong();
  private final TurnProgress progress = new TurnProgress(nanos::get);

  @Test
  void aTurnThatDoesNotEndIsAStall() {
    progress.turnBegins();
    pass(9);
    assertThat(progress.isStalled()).isFalse();
    pass(2);
    assertThat(progress.isStalled()).isTrue();

    progress.betweenTurns();
    assertThat(progress.isStalled()).isFalse();
  }

  @Test
  void soAreTurnsThatKeepFailingUntilNoneHasComeForAWhile() {
    for (int turn = 0; turn < 6; turn++) {
      assertThat(progress.isStalled()).isFalse();
      progress.turnBegins();
      pass(2);
      progress.turnFailed();
      progress.betweenTurns();
    }
    assertThat(progress.isStalled()).isTrue();

    pass(6);
    progress.betweenTurns();
    assertThat(progress.isStalled()).isFalse();
  }

  @Test
  void aTurnThatWritesEndsARunOfFailuresAndOneThatReadsDoesNot() {
    for (int second = 0; second < 11; second++) {
      progress.turnBegins();
      progress.turnFailed();
      progress.betweenTurns();
      pass(1);
      progress.turnBegins();
      progress.betweenTurns();
    }
    assertThat(progress.isStalled()).isTrue();

    progress.turnBegins();
    progress.turnWrote();
    assertThat(progress.isStalled()).isFalse();
  }

  private void pass(int seconds) {
    nanos.addAndGet(SECONDS.toNanos(seconds));
  }
}
