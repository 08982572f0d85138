package dev.tandem.policy.price;

import static com.google.protobuf.util.Durations.fromSeconds;
import static com.google.protobuf.util.Durations.toSecondsAsDouble;
import static dev.tandem.policy.price.Office.Assigner.TANDEM;
import static dev.tandem.policy.price.Office.Assigner.TICKET_SYSTEM;
import static dev.tandem.policy.price.Office.WEEKDAYS;
import static dev.tandem.policy.price.basis.MemoryLayout.OfGoal.LEVEL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.v1.Bot;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.ServiceLevelState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TaskType;
import dev.tandem.v1.TypeState;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A goal for each channel, customers who give up, and what must not disturb a goal. */
@OnSeveralSeeds
class GoalsTest {
  private static final Kind CHAT = new Kind("chat", 0.5, 300, 0.6);
  private static final Kind EMAIL = new Kind("email", 0.5, 340, 0.6);
  private static final Kind TICKET = new Kind("ticket", 1, 300, 0.6);

  @Parameter long seed;

  @ParameterizedTest
  @EnumSource(names = {"TANDEM", "TICKET_SYSTEM"})
  void chatAndEmailAreBothMetForLessThanTheStricterGoalAlone(Office.Assigner assigner) {
    Office both = shared(assigner, GoalsTest::chatAndEmail);
    both.pickOrder =
        Comparator.<Office.Ticket, String>comparing(it -> it.kind().name())
            .thenComparing(both.pickOrder);
    SnapshotResponse desk = both.run(10, 76).snapshot();

    assertThat(level(desk.getTypes(0).getServiceLevel())).isCloseTo(0.8, within(0.025));
    assertThat(desk.getTypes(1).getMeanWait().getSeconds()).isLessThan(7200);
    assertThat(desk.getSpend())
        .isLessThan(
            0.85 * shared(assigner, it -> it.setServiceLevel(eighty(60))).run(10, 76).spend());
  }

  @Test
  void aTicketSystemThatKeepsChatBehindEmailIsPaidForAndTheGoalStillMet() {
    SnapshotResponse desk = shared(TICKET_SYSTEM, GoalsTest::chatAndEmail).run(10, 76).snapshot();

    assertThat(level(desk.getTypes(0).getServiceLevel())).isCloseTo(0.8, within(0.025));
  }

  @Test
  void twoGoalsThatAreNearlyAlikeAreBothMet() {
    Office office =
        shared(
            TANDEM,
            desk ->
                desk.addTypes(TaskType.newBuilder().setName("chat").setTargetWait(fromSeconds(90)))
                    .addTypes(
                        TaskType.newBuilder().setName("email").setTargetWait(fromSeconds(120))));
    SnapshotResponse desk = office.run(14, 80).snapshot();

    assertThat(toSecondsAsDouble(desk.getTypes(0).getMeanWait()) / 90).isBetween(0.7, 1.1);
    assertThat(toSecondsAsDouble(desk.getTypes(1).getMeanWait()) / 120).isBetween(0.85, 1.1);
  }

  @Test
  void oneTeamsGoalDoesNotPriceAnothersTasksAndIsNamedWhenOutOfReach() {
    Rig rig = new Rig(seed, GoalsTest::chatAndEmail, CHAT, EMAIL).hire(1, "chat").hire(8, "email");

    Stretch run = rig.calls(3000, 6);

    assertThat(run.botShare("chat")).isGreaterThan(0.9);
    assertThat(run.botShare("email")).isLessThan(0.01);
    assertThat(rig.assessment().notes())
        .filteredOn(note -> note.contains("out of reach"))
        .singleElement()
        .asString()
        .startsWith("The target of [chat] is");
  }

  @Test
  void thoseWhoGiveUpCountAgainstEitherKindOfGoal() {
    Office byLevel = new Office(seed, 5, desk -> desk.setServiceLevel(eighty(30)), TICKET);
    Office byMean = new Office(seed, 5, desk -> desk.setTargetWait(fromSeconds(30)), TICKET);
    byLevel.patience = byMean.patience = draw -> 40 + 80 * draw;

    ServiceLevelState counts = byLevel.run(7, 66).snapshot().getServiceLevel();

    assertThat(counts.getAbandonedLate()).isGreaterThan(counts.getReachedAgent() / 20);
    assertThat(level(counts)).isCloseTo(0.8, within(0.02));
    assertThat(toSecondsAsDouble(byMean.run(7, 100).snapshot().getMeanWait()))
        .isCloseTo(30, within(3.0));
  }

  @Test
  void aMarginKeepsTheResultInsideEitherKindOfGoal() {
    var policy = PolicyChoice.newBuilder().setName("shadow-price").putParameters("margin", "0.25");
    Office byLevel =
        new Office(seed, 5, it -> it.setPolicy(policy).setServiceLevel(eighty(30)), TICKET);
    Office byMean =
        new Office(seed, 5, it -> it.setPolicy(policy).setTargetWait(fromSeconds(60)), TICKET);

    assertThat(level(byLevel.run(14, 66).snapshot().getServiceLevel()))
        .isCloseTo(0.85, within(0.02));
    assertThat(toSecondsAsDouble(byMean.run(14, 66).snapshot().getMeanWait()))
        .isCloseTo(45, within(5.0));
  }

  @Test
  void aTargetThatMovesByASecondKeepsWhatWasLearned() {
    Predicate<Office.Ticket> next = ticket -> ticket.hour() >= 120 && ticket.hour() < 126;
    Office moved = aimingForAMinute();
    moved.at(
        120,
        () ->
            moved.desk.update(
                moved.desk.settings().with(it -> it.setTargetWait(fromSeconds(61))), "test"));

    assertThat(moved.run(6, 90).botShare(next))
        .isCloseTo(aimingForAMinute().run(6, 90).botShare(next), within(0.03));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void losingTheLastUpdateOfOneTicketInAHundredCostsLittle(boolean whileWaiting) {
    Office whole = aimingForAMinute();
    Office lossy = aimingForAMinute();
    whole.assigner = lossy.assigner = TICKET_SYSTEM;
    lossy.losesClosing = ticket -> ticket.id().endsWith("37");
    lossy.losesPick = lossy.losesClosing.and(ticket -> whileWaiting);

    assertThat(lossy.run(10, 60).spend()).isLessThan(1.05 * whole.run(10, 60).spend());
    TypeState listed = lossy.snapshot().getTypes(0);
    assertThat(listed.getPassedOverTasksList())
        .hasSize(whileWaiting ? 20 : 0)
        .allMatch(id -> id.endsWith("37"));
  }

  @ParameterizedTest
  @CsvSource({"60, 0.6, cheap, 0.9", "0, 0.6, cheap, 0.9", "60, 0.1, dear, 0.8"})
  void withNobodyOnDutyADearBotMustBePlainlyBetter(
      int target, double cheapSuccess, String wanted, double share) {
    Rig rig =
        new Rig(
            seed,
            desk ->
                (target > 0 ? desk.setTargetWait(fromSeconds(target)) : desk)
                    .addBots(Bot.newBuilder().setName("dear").setCost(1))
                    .addBots(Bot.newBuilder().setName("cheap").setCost(0.05)),
            new Kind("ticket", 1, 300, 0.6, cheapSuccess));

    Stretch night = rig.calls(500, 1);

    assertThat(night.botShare()).isOne();
    assertThat(night.botShare("ticket", wanted)).isGreaterThan(share);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEmailDeskWithNightMailMeetsAGoalOfHours(boolean byLevel) {
    Office office =
        new Office(
            seed,
            10,
            desk ->
                (byLevel
                        ? desk.setServiceLevel(eighty(7200))
                        : desk.setTargetWait(fromSeconds(7200)))
                    .setCalendar(Calendar.newBuilder().addOpen("mon-fri 09:00-17:00")),
            CHAT,
            EMAIL);
    office.staffed = WEEKDAYS;
    office.offHoursRate = 8;

    SnapshotResponse desk = office.run(19, 115).snapshot();

    double result =
        byLevel
            ? (1 - level(desk.getServiceLevel())) / 0.2
            : toSecondsAsDouble(desk.getMeanWait()) / 7200;
    assertThat(result).isCloseTo(1, within(0.15));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGoalThatIsEasilyMetForANewOrHumanOnlyTypeDoesNotWindUp(boolean humanOnly) {
    Rig rig = new Rig(seed, desk -> desk.setTargetWait(fromSeconds(300)), TICKET).hire(8);
    rig.calls(8000, 4);
    rig.update(
        desk ->
            desk.addTypes(
                TaskType.newBuilder()
                    .setName("vip")
                    .setHumanOnly(humanOnly)
                    .setTargetWait(fromSeconds(30))));
    rig.become(new Kind("vip", 0.5, 300, 0.6));
    rig.calls(30, 4);
    assertThat(rig.type("vip").memory().get(LEVEL.inType)).isCloseTo(0, within(0.2));

    rig.calls(3000, 4);
    double level = rig.type("vip").memory().get(LEVEL.inType);
    rig.calls(3000, 4);
    assertThat(rig.type("vip").memory().get(LEVEL.inType)).isEqualTo(level);
  }

  @Test
  void aTypeWithNoGoalDoesNotHurryTheBacklogOfOneThatCanWait() {
    Rig rig =
        new Rig(
                seed,
                desk ->
                    desk.addTypes(
                        TaskType.newBuilder().setName("email").setTargetWait(fromSeconds(7200))),
                EMAIL,
                new Kind("other", 0.02, 300, 0.6))
            .hire(7);

    assertThat(rig.calls(8000, 9).waits.getAverage()).isBetween(5000.0, 8300.0);
  }

  private Office aimingForAMinute() {
    return new Office(seed, 5, desk -> desk.setTargetWait(fromSeconds(60)), TICKET);
  }

  private Office shared(Office.Assigner assigner, UnaryOperator<Desk.Builder> goals) {
    Office office = new Office(seed, 7, goals, CHAT, EMAIL);
    office.assigner = assigner;
    return office;
  }

  private static Desk.Builder chatAndEmail(Desk.Builder desk) {
    return desk.addTypes(TaskType.newBuilder().setName("chat").setServiceLevel(eighty(60)))
        .addTypes(TaskType.newBuilder().setName("email").setTargetWait(fromSeconds(7200)));
  }

  private static ServiceLevel eighty(int seconds) {
    return ServiceLevel.newBuilder().setShare(0.8).setWithin(fromSeconds(seconds)).build();
  }

  private static double level(ServiceLevelState counts) {
    return (double) counts.getInTime()
        / (double) (counts.getReachedAgent() + counts.getAbandonedLate());
  }
}
