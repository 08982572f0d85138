package dev.tandem.desk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.AttemptView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import dev.tandem.api.WaitView;
import dev.tandem.desk.model.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a policy is told of waits and attempts. */
class ObservationsTest {

  private final List<String> heard = new ArrayList<>();

  private final TestDesk it =
      new TestDesk(
          new Policy() {
            @Override
            public Route route(DeskView desk, TypeView type) {
              return TestDesk.TO_BOT.route(desk, type);
            }

            @Override
            public void waitEnded(DeskView desk, WaitView wait) {
              heard.add(
                  "%s, %s unstaffed, %s"
                      .formatted(
                          wait.length().map(Duration::toSeconds).orElse(null),
                          wait.unstaffed().toSeconds(),
                          wait.cameUnstaffed() ? "came then" : "came before"));
            }

            @Override
            public void waitResumed(DeskView desk, WaitView wait) {
              heard.add("not over after " + wait.length().orElseThrow().toSeconds());
            }

            @Override
            public void attemptJudged(DeskView desk, AttemptView attempt) {
              heard.add(
                  "%s %d after %d"
                      .formatted(
                          attempt.exposure(), attempt.successes(), attempt.age().toSeconds()));
            }
          });

  @Test
  void aWaitThatADeclineResumesIsToldAgainInFull() {
    it.ask("ann");
    queue("t");
    it.passSeconds(5);
    it.tell(new Event.WorkOutcome("t", "", it.ask("ann").id(), false, null, true));
    it.passSeconds(60);
    it.ask("bob");

    assertThat(heard)
        .containsExactly(
            "5, 0 unstaffed, came before", "not over after 5", "65, 0 unstaffed, came before");
  }

  @Test
  void aWaitSaysHowMuchOfItNobodyWasThere() {
    it.ask("silent", "billing");
    it.passSeconds(100);
    queue("evening");
    it.passSeconds(1000);
    it.tell(new Event.AgentAvailable(TestDesk.agent("unskilled", "legal")));
    queue("night");
    it.restart();
    it.passSeconds(300);
    it.ask("first");
    it.passSeconds(20);
    it.ask("second");

    assertThat(heard)
        .containsExactly("1300, 800 unstaffed, came before", "320, 300 unstaffed, came then");
  }

  @Test
  void aTaskPickedUnannouncedWaitedForAsLongAsItWasNotWorkedOn() {
    it.tell(new Event.AgentAvailable(TestDesk.agent("a")));
    queue("timed");
    queue("untimed");
    it.passSeconds(100);
    it.tell(new Event.WorkOutcome("timed", "", 0, true, Duration.ofSeconds(70)));
    it.tell(new Event.WorkOutcome("untimed", "", 0, true, null));

    assertThat(heard)
        .containsExactly("30, 0 unstaffed, came before", "null, 0 unstaffed, came before");
    assertThat(it.view().reachedAgent()).isEqualTo(1);
  }

  @Test
  void anAttemptIsToldOnceAndItsWithdrawalAsACorrection() {
    it.route("t");
    it.passSeconds(5);
    it.botSays("t", true);
    it.botSays("t", true);
    it.reopen("t");

    assertThat(heard).containsExactly("1.0 1 after 5", "0.0 -1 after 5");
  }

  private void queue(String id) {
    it.tell(new Event.TaskQueued(TestDesk.task(id, "billing"), null));
  }
}
