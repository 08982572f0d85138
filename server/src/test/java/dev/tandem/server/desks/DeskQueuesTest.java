package dev.tandem.server.desks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Name;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DeskQueuesTest {
  private static final Name HOG = Name.of("hog");
  private static final Name MODEST = Name.of("modest");

  private final DeskQueues queues = new DeskQueues();

  @Test
  void aFloodIsRefusedToItsOwnDeskAlone() {
    add(HOG, 100, 1_000);
    add(MODEST, 64, 1);

    assertThat(queues.isCrowding(HOG)).isTrue();
    assertThat(queues.isCrowding(MODEST)).isFalse();
    assertThat(queues.isCrowding(Name.of("new"))).isFalse();
  }

  @Test
  void aDeskThatCameLaterGoesBeforeTheRestOfAFlood() {
    add(HOG, 100, 1);
    add(MODEST, 1, 1);

    assertThat(queues.poll(queues.next(1).get(0)).desk()).isEqualTo(HOG);
    assertThat(queues.next(1)).containsExactly(MODEST);
  }

  @Test
  void aDeskThatIsBeingLoadedKeepsItsCallsAndHoldsUpNobody() {
    add(HOG, 2, 1);
    add(MODEST, 1, 1);

    queues.pause(HOG);
    assertThat(queues.next(2)).containsExactly(MODEST);
    queues.resume(HOG);
    assertThat(queues.next(2)).containsExactly(HOG, MODEST);
    assertThat(queues.weight()).isEqualTo(3);
  }

  private void add(Name desk, int jobs, int weight) {
    for (int i = 0; i < jobs; i++) {
      queues.add(new Job(desk, new CompletableFuture<>(), (hosted, replies) -> {}, weight, true));
    }
  }
}
