package dev.tandem.policy.price;

import static dev.tandem.contract.ProtoTimes.toProto;
import static dev.tandem.policy.price.Office.WEEKDAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.api.Assessment;
import dev.tandem.api.Bounds;
import dev.tandem.api.Name;
import dev.tandem.api.ServiceLevelView;
import dev.tandem.desk.Inspection;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Budget;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Renewal;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.TaskType;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nights, outages, budgets and ticket systems, each beside the same desk without them. */
@OnSeveralSeeds
class OrdinaryDesksTest {

  @Parameter long seed;

  private static final Kind TICKET = new Kind("ticket", 1, 300, 0.6);
  private static final Calendar NINE_TO_FIVE =
      Calendar.newBuilder().addOpen("mon-fri 09:00-17:00").build();

  private static Desk.Builder aiming(Desk.Builder desk, int seconds) {
    return desk.setTargetWait(toProto(Duration.ofSeconds(seconds)));
  }

  /** People alone would fall behind at 60 tickets an hour. */
  private Office fiveAgents() {
    return new Office(seed, 5, desk -> aiming(desk, 60), TICKET);
  }

  @ParameterizedTest
  @CsvSource({"false, 3, 22", "true, 3, 22", "false, 10, 100", "true, 10, 100"})
  void ticketsAtNightDoNotSendTheDaysToTheBot(boolean calendar, int agents, int rate) {
    double[] shares = new double[2];
    for (int atNight = 0; atNight < 2; atNight++) {
      Office office =
          new Office(
              seed,
              agents,
              desk -> aiming(calendar ? desk.setCalendar(NINE_TO_FIVE) : desk, 120),
              TICKET);
      office.staffed = WEEKDAYS;
      office.offHoursRate = atNight;
      shares[atNight] = office.run(14, rate).botShare(ticket -> WEEKDAYS.test(ticket.hour()));
    }

    assertThat(shares[1]).isCloseTo(shares[0], within(0.1));
  }

  @Test
  void emailThatCanWaitForTheMorningDoes() {
    Office office =
        new Office(
            seed,
            2,
            desk -> aiming(desk, 7200).setCalendar(NINE_TO_FIVE),
            new Kind("mail", 1, 600, 0.6));
    office.staffed = WEEKDAYS;
    office.offHoursRate = 1.25;

    assertThat(office.run(28, 1.25).botShare()).isLessThan(0.1);
  }

  @ParameterizedTest
  @CsvSource({
    "BY_HAND, 3",
    "BY_HAND_UNTIMED, 3",
    "BY_HAND_AS_UPDATES, 2",
    "BY_HAND, 60",
    "BY_HAND_UNTIMED, 60"
  })
  void peopleWhoPickByHandAreNotTakenForAbsent(Office.Assigner assigner, int agents) {
    Office office = new Office(seed, agents, desk -> aiming(desk, 120), TICKET);
    office.assigner = assigner;

    assertThat(office.run(1, 3 * agents).botShare()).isLessThan(0.15);
  }

  @Test
  void butTheyGetHelpWhenTheyFallBehind() {
    Office office = fiveAgents();
    office.assigner = Office.Assigner.BY_HAND;

    assertThat(office.run(4, 75).waits.getAverage()).isLessThan(120);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anOutageIsNotPaidForAllDay(boolean asErrors) {
    Predicate<Office.Ticket> later = ticket -> ticket.hour() > 28 && ticket.hour() < 48;
    Office broken = fiveAgents();
    broken.failing = hour -> hour >= 24 && hour < 26;
    broken.failuresAreErrors = asErrors;

    assertThat(broken.run(2, 68).botShare(later))
        .isCloseTo(fiveAgents().run(2, 68).botShare(later), within(0.08));
  }

  @Test
  void aTypeThatNobodyCanServeGoesToTheBotAndIsShown() {
    Office office =
        new Office(
            seed,
            5,
            desk -> aiming(desk, 60),
            new Kind("common", 0.8, 300, 0.6),
            new Kind("rare", 0.2, 300, 0.6));
    office.skills = Set.of(Name.of("common"));
    office.run(1, 30);

    assertThat(office.botShare(ticket -> ticket.kind().name().equals("rare"))).isEqualTo(1);
    assertThat(office.botShare(ticket -> ticket.kind().name().equals("common"))).isLessThan(0.05);
    Assessment assessment = office.desk.inspect().assessment();
    assertThat(assessment.targetOutOfReach()).isTrue();
    assertThat(assessment.notes()).anyMatch(note -> note.contains("can serve [rare]"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 15})
  void aDailyBudgetIsSpreadOverTheHoursThatHaveTickets(int opens) {
    Office office =
        new Office(
            seed,
            3,
            desk ->
                aiming(desk, 120)
                    .setBudget(Budget.newBuilder().setLimit(100).setRenews(Renewal.RENEWAL_DAILY)),
            TICKET);
    office.staffed = hour -> hour % 24 >= opens && hour % 24 < opens + 8;
    office.run(3, 50);

    List<Office.Ticket> paid =
        office.tickets.stream()
            .filter(it -> it.hour() >= 48 && it.routing().bot() != null)
            .toList();
    assertThat(paid).hasSizeBetween(85, 100);
    assertThat(paid.get(50).hour() % 24 - opens).isBetween(3.0, 5.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 120})
  void aBotPaidPerResolutionLosesATypeThatItHardlyResolves(int rate) {
    Office office =
        new Office(
            seed,
            5,
            desk ->
                aiming(desk, 60).addBots(Bot.newBuilder().setName("fin").setCostPerResolution(1)),
            new Kind("easy", 0.7, 300, 0.6),
            new Kind("hard", 0.3, 300, 0.02));
    office.run(3, rate);

    assertThat(office.botShare(it -> it.hour() > 24 && it.kind().name().equals("hard")))
        .isLessThan(0.1);
    assertThat(office.botShare(it -> it.kind().name().equals("easy"))).isGreaterThan(0.3);
  }

  @Test
  void itIsAllOneWhoAssigns() {
    Office beside = fiveAgents();
    beside.assigner = Office.Assigner.TICKET_SYSTEM;

    assertThat(beside.run(2, 62).botShare())
        .isCloseTo(fiveAgents().run(2, 62).botShare(), within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"0.8, 20", "0.9, 60"})
  void meetsAServiceLevel(double share, int seconds) {
    Office office =
        new Office(
            seed,
            5,
            desk ->
                desk.setServiceLevel(
                    ServiceLevel.newBuilder()
                        .setShare(share)
                        .setWithin(toProto(Duration.ofSeconds(seconds)))),
            TICKET);

    ServiceLevelView level = office.run(7, 58).desk.inspect().view().serviceLevel().orElseThrow();

    assertThat((double) level.inTime() / (double) level.reachedAgent())
        .isCloseTo(share, within(0.02));
  }

  @Test
  void aScoreIsLearnedWhateverItsScaleOrDirectionAndAUselessOneIsIgnored() {
    SplittableRandom noise = new SplittableRandom(seed + 100);
    double without = spendWith(null);

    assertThat(spendWith(luck -> 1e9 * Math.exp(20 * (luck + noise.nextDouble()))))
        .isLessThan(0.92 * without);
    assertThat(spendWith(luck -> -1e-9 * (luck + noise.nextDouble()))).isLessThan(0.92 * without);
    assertThat(spendWith(luck -> noise.nextDouble())).isCloseTo(without, within(0.03 * without));
    assertThat(spendWith(luck -> 0.99)).isEqualTo(without);
  }

  @Test
  void startsFromTheGuesses() {
    Office office =
        new Office(
            seed,
            1,
            desk ->
                aiming(desk, 60)
                    .addBots(Bot.newBuilder().setName("good").setCost(1))
                    .addBots(Bot.newBuilder().setName("cheap").setCost(0.8))
                    .addTypes(
                        TaskType.newBuilder()
                            .setName("ticket")
                            .setExpectedWork(toProto(Duration.ofMinutes(10)))
                            .putExpectedSuccess("good", 0.7)
                            .putExpectedSuccess("Cheap", 0.1)),
            TICKET);
    office.staffed = hour -> false;
    office.offHoursRate = 1;
    office.run(1, 1);

    assertThat(office.tickets.subList(0, 5))
        .allMatch(it -> it.routing().bot().equals(Name.of("good")));
    Inspection desk = office.desk.inspect();
    Bounds rate = desk.serviceBounds(desk.view().types().get(0)).orElseThrow();
    assertThat(1 / 600.0).isBetween(rate.lower(), rate.upper());
  }

  @Test
  void successesThatAreConfirmedOnlyNextDayAreNotTakenForFailures() {
    Office slow = fiveAgents();
    slow.hoursToConfirm = 20;

    assertThat(slow.run(3, 68).waits.getAverage()).isBetween(50.0, 70.0);
  }

  private double spendWith(DoubleUnaryOperator score) {
    Office office = fiveAgents();
    office.score = score;
    return office.run(7, 58).spend();
  }
}
