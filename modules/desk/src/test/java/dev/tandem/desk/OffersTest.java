package dev.tandem.desk;

import static dev.tandem.contract.ProtoTimes.toProto;
import static dev.tandem.desk.model.Event.Status.IN_SERVICE;
import static dev.tandem.desk.model.Event.Status.WAITING;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.desk.model.DecideResult.Assignment;
import dev.tandem.desk.model.Event;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.SnapshotResponse;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A wait ends when somebody serves the task, and not when it is offered. */
class OffersTest {
  private final TestDesk it =
      new TestDesk(
          TestDesk.TO_HUMAN,
          desk ->
              desk.setAssignmentTimeout(toProto(ofSeconds(30)))
                  .setServiceLevel(
                      ServiceLevel.newBuilder().setShare(0.8).setWithin(toProto(ofSeconds(20)))));

  @ParameterizedTest
  @ValueSource(strings = {"rings out", "declined", "returned", "left", "updated"})
  void afterAnOfferThatFailsTheCustomerIsStillWaiting(String how) {
    Assignment offer = offer();
    it.restart();
    switch (how) {
      case "declined" -> it.tell(new Event.WorkOutcome("t", "", offer.id(), false, null, true));
      case "returned" -> it.report(offer, false, Duration.ZERO);
      case "left" -> it.tell(new Event.AgentLeft("ann", ""));
      case "updated" -> it.says("t", WAITING).work(0).send();
      default -> {}
    }
    it.passSeconds(585);
    assertThat(it.snapshot().getTotals().getReachedAgent()).isZero();
    assertThat(it.snapshot().hasP99Wait()).isFalse();

    it.ask("bob");

    SnapshotResponse desk = it.snapshot();
    assertThat(desk.getServiceLevel().getReachedAgent()).isOne();
    assertThat(desk.getServiceLevel().getInTime()).isZero();
    assertThat(desk.getMeanWait().getSeconds()).isEqualTo(600);
    assertThat(desk.getRecentWait().getSeconds()).isEqualTo(600);
    assertThat(desk.getP99Wait().getSeconds()).isBetween(600L, 660L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"worked on", "confirmed", "held for long"})
  void aTaskThatWasServedAndReturnedWasAnsweredInTime(String how) {
    it.update(desk -> desk.setAssignmentTimeout(toProto(ofMinutes(how.contains("long") ? 20 : 1))));
    Assignment offer = offer();
    switch (how) {
      case "worked on" -> it.report(offer, false, ofSeconds(10));
      case "confirmed" -> it.says("t", IN_SERVICE).by("ann").send();
      default -> {}
    }
    it.pass(ofMinutes(30));
    assertThat(it.ask("bob").taskId()).isEqualTo("t");

    assertThat(it.snapshot().getServiceLevel().getInTime()).isOne();
    assertThat(it.snapshot().getP99Wait().getSeconds()).isEqualTo(5);
  }

  @Test
  void aLateReportShowsThatTheOfferWasTakenAfterAll() {
    Assignment offer = offer();
    it.passSeconds(290);

    it.report(offer, true, ofMinutes(5));

    assertThat(it.snapshot().getServiceLevel().getInTime()).isOne();
    assertThat(it.snapshot().getMeanWait().getSeconds()).isEqualTo(5);
  }

  /** After a wait of 5 s, and it has been ringing for 10. */
  private Assignment offer() {
    it.route("t");
    it.passSeconds(5);
    Assignment offer = it.ask("ann");
    it.passSeconds(10);
    return offer;
  }
}
