package dev.tandem.sim.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class AgentPoolTest {
  private final AgentPool pool = new AgentPool(new Staffing.Team(List.of(), 2, List.of()), "p");

  @Test
  void chatsAreSpreadOverPeopleAndALeaverFinishesTheirsFirst() {
    pool.want(2);
    AgentPool.Seat first = occupy();
    AgentPool.Seat second = occupy();
    assertThat(List.of(first.agent.getPerson(), second.agent.getPerson()))
        .containsExactly("p1", "p2");

    pool.want(1);
    assertThat(pool.dismiss().orElseThrow().agent.getId()).isEqualTo("p1-seat-2");
    assertThat(pool.dismiss()).isEmpty();

    pool.free(first, 1);
    assertThat(pool.dismiss()).contains(first);
    assertThat(occupy().agent.getId()).isEqualTo("p2-seat-2");
    assertThat(pool.take(true)).isEmpty();
  }

  private AgentPool.Seat occupy() {
    AgentPool.Seat seat = pool.take(true).orElseThrow();
    pool.occupy(seat);
    return seat;
  }
}
