package dev.tandem.desk;

import static dev.tandem.desk.model.Event.Status.IN_SERVICE;
import static dev.tandem.desk.model.Event.Status.RESOLVED;
import static dev.tandem.desk.model.Event.Status.WAITING;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.tandem.desk.saved.Saved;
import dev.tandem.v1.TypeState;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A ticket whose last update was lost must not look like work for ever. */
class PassedOverTest {
  private final TestDesk it = new TestDesk(TestDesk.TO_HUMAN);
  private int tickets;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itIsListedAndHiddenFromPoliciesAfterThreePicks(boolean announced) {
    String lost = arrive("billing", 0);
    for (int i = 0; i < 3; i++) {
      assertThat(billing().getPassedOver()).isZero();
      pick(arrive("billing", 0), announced);
      it.restart();
    }

    assertThat(billing().getPassedOverTasksList()).containsExactly(lost);
    assertThat(billing().getWaiting()).isOne();
    assertThat(billing().getOldestWait().getSeconds()).isGreaterThanOrEqualTo(40);
    assertThat(it.billing().oldestWait()).isZero();
    assertThat(it.billing().waiting()).isZero();
    assertThat(it.view().waitInProgress()).isZero();

    it.cancel(lost);
    assertThat(billing().getPassedOver()).isZero();
    assertThat(billing().getWaiting()).isZero();
  }

  @Test
  void anAgentWhoAsksStillGetsItFirst() {
    String lost = arrive("billing", 0);
    for (int i = 0; i < 3; i++) {
      pick(arrive("billing", 0), true);
    }
    arrive("billing", 0);

    assertThat(it.ask("bob").taskId()).isEqualTo(lost);
    assertThat(it.billing().waiting()).isOne();
  }

  @Test
  void oneThatIsSaidToBeWaitingStillCountsAgainWithAllOfItsWait() {
    String overlooked = arrive("billing", 0);
    for (int i = 0; i < 3; i++) {
      pick(arrive("billing", 0), false);
    }

    it.says(overlooked, WAITING).send();
    it.restart();

    assertThat(billing().getPassedOver()).isZero();
    assertThat(it.view().waitInProgress()).hasSeconds(40);
  }

  @Test
  void aQueueFromAnOlderStoreGetsTheGraceOfItsLength() throws IOException {
    for (int i = 0; i < 30; i++) {
      arrive("billing", 0);
    }
    Saved.Facts.Builder older = it.records().toBuilder();
    older.getTasksBuilderList().forEach(Saved.Task.Builder::clearTurn);
    ByteString.Output stored = ByteString.newOutput();
    older.build().writeDelimitedTo(stored);
    it.desk = Desk.restore(stored.toByteString(), it, Long.MAX_VALUE);

    for (int i = 0; i < 124; i++) {
      pick(arrive("billing", 0), false);
    }
    assertThat(billing().getPassedOver()).isZero();
    for (int i = 0; i < 3; i++) {
      pick(arrive("billing", 0), false);
    }
    assertThat(billing().getPassedOver()).isEqualTo(30);
  }

  @Test
  void givingWayToAnotherTypeOrAHigherPriorityIsNotBeingPassedOver() {
    arrive("billing", 0);
    for (int i = 0; i < 50; i++) {
      pick(arrive("chat", 0), true);
      pick(arrive("billing", 1), true);
    }

    assertThat(billing().getPassedOver()).isZero();
  }

  @Test
  void pickingAtRandomLeavesNearlyAllOfALongQueueCounted() {
    Random random = new Random(1);
    List<String> queue = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      queue.add(arrive("billing", 0));
      if (queue.size() > 100) {
        pick(queue.remove(random.nextInt(queue.size())), true);
      }
    }

    assertThat(it.billing().waiting()).isBetween(94, 100);
  }

  @Test
  void manyThatAreLostAtOnceAllGoAndTheOldestAreListed() {
    for (int i = 0; i < 30; i++) {
      arrive("billing", 0);
    }
    for (int i = 0; i < 125; i++) {
      pick(arrive("billing", 0), true);
    }

    assertThat(billing().getPassedOver()).isEqualTo(30);
    assertThat(billing().getPassedOverTasksList()).hasSize(20).startsWith("t0", "t1");
  }

  private String arrive(String type, int priority) {
    String id = "t" + tickets++;
    it.says(id, WAITING).type(type).priority(priority).send();
    it.pass(Duration.ofSeconds(10));
    return id;
  }

  private void pick(String id, boolean announced) {
    int priority = it.desk.inspect().task(id).rank().priority();
    if (announced) {
      it.says(id, IN_SERVICE).type(null).priority(priority).by("ann").send();
      it.passSeconds(1);
    }
    it.says(id, RESOLVED).type(null).priority(priority).by("ann").work(1).send();
  }

  private TypeState billing() {
    return it.snapshot().getTypes(0);
  }
}
