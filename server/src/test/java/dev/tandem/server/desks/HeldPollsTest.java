package dev.tandem.server.desks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.NewTask;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.v1.PolicyChoice;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class HeldPollsTest {
  private final Catalog catalog = Catalog.builtIn();

  /** Each call to a desk reads its clock once. */
  private int calls;

  @Test
  void aTickAsksOnceForEachAgentWhetherOrNotTasksWait() {
    var settings =
        dev.tandem.v1.Desk.newBuilder()
            .setName("d")
            .setPolicy(PolicyChoice.newBuilder().setName("never-bot"));
    Desk desk =
        Desk.create(
            DeskSettings.check(settings.build()),
            new DeskHost(() -> catalog, this::now, Limits.standard()));
    HeldPolls polls = new HeldPolls();
    for (int i = 0; i < 10; i++) {
      Agent agent = new Agent("agent-" + i, Set.of(Name.of("billing")));
      polls.hold(
          agent, System.nanoTime() + Long.MAX_VALUE / 2, () -> {}, new CompletableFuture<>());
    }
    assertThat(callsInATick(polls, desk)).isEqualTo(1 + 10);

    desk.decide(new NewTask("1", Name.of("legal")), null, null);

    assertThat(desk.hasWaiting()).isTrue();
    assertThat(callsInATick(polls, desk)).isEqualTo(1 + 10);
  }

  private int callsInATick(HeldPolls polls, Desk desk) {
    calls = 0;
    polls.review(desk, false, new PendingReplies());
    return calls;
  }

  private Instant now() {
    calls++;
    return Instant.EPOCH;
  }
}
