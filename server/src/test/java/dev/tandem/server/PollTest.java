package dev.tandem.server;

import static dev.tandem.server.Wire.await;
import static dev.tandem.server.Wire.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.DeleteDeskRequest;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Each poll asks for far longer than a test may take, so only being woken can end it. */
@Timeout(120)
@ParameterizedClass
@ValueSource(booleans = {true, false})
class PollTest {
  private final TestServer server = new TestServer();
  private final boolean ephemeral;

  PollTest(boolean ephemeral) {
    this.ephemeral = ephemeral;
  }

  @BeforeEach
  void createDesk() {
    server.create(
        "name: 'd' policy {name: 'always-bot'} types {name: 'legal' human_only: true} ephemeral: "
            + ephemeral);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private Future<DecideResponse> hold(String agent) throws InterruptedException {
    long before = server.snapshot().getAgentsOnDuty();
    Future<DecideResponse> poll = server.poll(agent, 600);
    await(() -> server.snapshot().getAgentsOnDuty() > before);
    return poll;
  }

  @Test
  void newWorkGoesToTheLongestWaitingAgentWhoCanDoIt() throws Exception {
    Future<DecideResponse> unskilled = hold("id: 'a' skills: 'billing'");
    Future<DecideResponse> first = hold("id: 'b'");
    Future<DecideResponse> second = hold("id: 'c'");
    server.decide("task {id: '1' type: 'legal'}");

    assertThat(first.get().getAssignment().getTaskId()).isEqualTo("1");
    assertThat(unskilled).isNotDone();
    assertThat(second).isNotDone();
  }

  @Test
  void threeChatsGoToThreePeopleThoughEachHasThreeSeats() throws Exception {
    Map<String, Future<DecideResponse>> polls = new HashMap<>();
    for (String seat : List.of("a1", "a2", "a3", "b1", "b2", "b3", "c1", "c2", "c3")) {
      polls.put(seat, hold("id: '%s' person: '%s'".formatted(seat, seat.charAt(0))));
    }

    server.queue("chat", 2);
    server.decide("task {id: 'third' type: 'legal'}");

    for (String seat : List.of("a1", "b1", "c1")) {
      assertThat(polls.remove(seat).get().hasAssignment()).isTrue();
    }
    assertThat(polls.values()).noneMatch(Future::isDone);
    assertThat(server.snapshot().getPeopleOnDuty()).isEqualTo(3);
  }

  @Test
  void aReopenedTaskGoesToItsLastAgentThoughAnotherHasWaitedLonger() throws Exception {
    server.decide("task {id: '1' type: 'legal'}");
    server.decide("agent {id: 'last' person: 'ann'}");
    server.observe("events {work_outcome {task_id: '1' completed: true}}");
    Future<DecideResponse> other = hold("id: 'other'");
    Future<DecideResponse> last = hold("id: 'second seat' person: 'ann'");

    server.observe("events {task_reopened {task_id: '1'}}");

    assertThat(last.get().getAssignment().getTaskId()).isEqualTo("1");
    assertThat(other).isNotDone();
  }

  @Test
  void aBotTimeoutWakesAPollWithNoCallToAnnounceIt() throws Exception {
    server.route("1");
    Future<DecideResponse> poll = hold("id: 'a'");
    server.skew = Duration.ofMinutes(16);

    assertThat(poll.get().getAssignment().getTaskId()).isEqualTo("1");
  }

  @Test
  void anAgentsLatestSkillsCountForAllTheirPolls() throws Exception {
    Future<DecideResponse> older = hold("id: 'a' skills: 'billing'");
    Future<DecideResponse> newer = server.poll("id: 'a' skills: 'legal'", 600);
    server.decide("task {id: '1' type: 'legal'}");

    assertThat(newer.get().getAssignment().getTaskId()).isEqualTo("1");
    assertThat(older.get()).isEqualTo(newer.get());
  }

  @Test
  void aPollThatRunsOutEndsEmpty() throws Exception {
    assertThat(server.poll("id: 'a'", 1).get()).isEqualTo(DecideResponse.getDefaultInstance());
  }

  @Test
  void anAgentWhoLeftOrHungUpGetsNoWork() throws Exception {
    Future<DecideResponse> left = hold("id: 'a'");
    hold("id: 'b'").cancel(true);
    server.observe("events {agent_left {agent_id: 'a'}}");
    server.decide("task {id: '1' type: 'legal'}");

    assertThat(left.get().hasAssignment()).isFalse();
    assertThat(server.snapshot().getTypes(0).getWaiting()).isEqualTo(1);
  }

  @Test
  void deletingTheDeskEndsItsPolls() throws Exception {
    Future<DecideResponse> poll = hold("id: 'a'");
    server.admin().deleteDesk(parse(DeleteDeskRequest.class, "desk: 'd'"));

    assertThatThrownBy(poll::get).hasMessageContaining("NOT_FOUND");
  }

  @Test
  void stoppingTheServerEndsPollsCleanly() throws Exception {
    Future<DecideResponse> poll = hold("id: 'a'");
    server.server.close();

    assertThat(poll.get().hasAssignment()).isFalse();
  }
}
