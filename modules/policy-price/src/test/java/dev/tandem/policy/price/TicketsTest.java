package dev.tandem.policy.price;

import static com.google.protobuf.util.Durations.fromHours;
import static com.google.protobuf.util.Durations.fromSeconds;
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
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;

/** What the policy makes of a ticket's words, and of a second bot. */
@OnSeveralSeeds
class TicketsTest {
  private static final Kind TICKET = new Kind("ticket", 1, 300, 0.45);

  @Parameter long seed;

  @Test
  void wordsThatPredictSaveAndWordsThatDoNotCostNothing() {
    SplittableRandom noise = new SplittableRandom(seed + 100);
    Office blind = sixAgents(luck -> "").run(4, 80);
    Office reading = sixAgents(luck -> topic(luck, noise)).run(4, 80);
    Office misled = sixAgents(luck -> topic(noise.nextDouble(), noise)).run(4, 80);

    assertThat(reading.spend()).isLessThan(0.75 * blind.spend());
    assertThat(reading.waits.getAverage()).isLessThan(1.05 * blind.waits.getAverage());
    assertThat(misled.spend()).isCloseTo(blind.spend(), within(0.03 * blind.spend()));
    assertThat(reading.tickets.get(5000).routing().reason().toString())
        .containsPattern("words and details moved that chance from [\\d.]+% to [\\d.]+%");
  }

  @Test
  void whatWasWrittenOffIsTriedAgainAndFoundToHaveImproved() {
    SplittableRandom noise = new SplittableRandom(seed + 100);
    Office office = sixAgents(luck -> (luck < 0.45 ? "easy " : "hard ") + noise.nextInt(30));
    office.improvement = hour -> hour < 48 ? 0 : 0.5;
    Predicate<Office.Ticket> writtenOff = ticket -> likely(ticket) < 50;
    office.run(5, 80);

    assertThat(share(office, 24, 48, writtenOff)).isGreaterThan(0.4);
    assertThat(office.botShare(writtenOff.and(during(24, 48)))).isBetween(0.001, 0.05);
    assertThat(share(office, 96, 120, writtenOff)).isLessThan(0.05);
  }

  @Test
  void theCheapBotGoesFirstAndTheDearOneTakesWhatItMisses() {
    Office alone = twoBots(1, 0.68, 0.86).run(2, 250);
    Office chained = twoBots(2, 0.68, 0.86).run(2, 250);

    assertThat(chained.waits.getAverage()).isCloseTo(120, within(25.0));
    assertThat(chained.spend()).isLessThan(0.65 * alone.spend());
    assertThat(chained.tickets)
        .filteredOn(it -> String.valueOf(it.routing().bot()).equals("large"))
        .hasSizeLessThan(chained.tickets.size() / 50);
  }

  @Test
  void whereBothBotsFailOnTheSameTicketsSecondAttemptsDieOut() {
    Office office = twoBots(2, 0.68, 0.68).run(2, 250);
    long failures = Math.round(0.32 * office.tickets.stream().filter(during(24, 48)).count());

    assertThat(office.secondAttempts)
        .filteredOn(hour -> hour >= 24)
        .hasSizeLessThan((int) (0.03 * failures));
  }

  @Test
  void anHourWithNobodyOnDutyBuysNoSecondAttemptThatTheDeskDoesNotNeed() {
    Office office = twoBots(2, 0.68, 0.86);
    office.staffed = Office.WEEKDAYS;
    office.offHoursRate = 2;

    assertThat(office.run(5, 50).secondAttempts)
        .filteredOn(hour -> !Office.WEEKDAYS.test(hour))
        .hasSizeLessThan(5);
  }

  @Test
  void chatAndEmailWithTwoBotsCostAboutWhatTheBestHandRuleDoes() {
    SnapshotResponse policy = chatAndEmail(PolicyChoice.newBuilder().setName("shadow-price"));
    double best = Double.POSITIVE_INFINITY;
    // The best of all thresholds are among these.
    for (int email : new int[] {6, 9, 20}) {
      for (int chat = 7; chat >= 6; chat--) {
        SnapshotResponse rule =
            chatAndEmail(
                PolicyChoice.newBuilder()
                    .setName(HandRule.NAME)
                    .putParameters("chat", String.valueOf(chat))
                    .putParameters("email", String.valueOf(email)));
        if (level(rule) >= 0.8 && rule.getTypes(1).getMeanWait().getSeconds() <= 7200) {
          best = Math.min(best, rule.getSpend());
          break;
        }
      }
    }

    assertThat(level(policy)).isGreaterThan(0.785);
    assertThat(policy.getTypes(1).getMeanWait().getSeconds()).isLessThan(7200);
    assertThat(best).isFinite().isGreaterThan(policy.getSpend() / 1.05);
  }

  private SnapshotResponse chatAndEmail(PolicyChoice.Builder policy) {
    Office office =
        new Office(
            seed,
            6,
            desk ->
                withTwoBots(desk, 2)
                    .setPolicy(policy)
                    .setCalendar(Calendar.newBuilder().addOpen("mon-fri 09:00-17:00"))
                    .addTypes(
                        TaskType.newBuilder()
                            .setName("chat")
                            .setServiceLevel(
                                ServiceLevel.newBuilder().setShare(0.8).setWithin(fromSeconds(60))))
                    .addTypes(TaskType.newBuilder().setName("email").setTargetWait(fromHours(2))),
            new Kind("chat", 0.5, 300, 0.5, 0.8),
            new Kind("email", 0.5, 420, 0.4, 0.75));
    office.staffed = Office.WEEKDAYS;
    office.assigner = Office.Assigner.TICKET_SYSTEM;
    office.pickOrder =
        Comparator.<Office.Ticket, String>comparing(it -> it.kind().name())
            .thenComparing(office.pickOrder);
    return office.run(19, 110).snapshot();
  }

  private static double level(SnapshotResponse desk) {
    ServiceLevelState chat = desk.getTypes(0).getServiceLevel();
    return (double) chat.getInTime() / (double) chat.getReachedAgent();
  }

  private Office sixAgents(DoubleFunction<String> text) {
    Office office = new Office(seed, 6, desk -> desk.setTargetWait(fromSeconds(120)), TICKET);
    office.text = text;
    return office;
  }

  private Office twoBots(int attempts, double small, double large) {
    return new Office(
        seed,
        6,
        desk -> withTwoBots(desk, attempts).setTargetWait(fromSeconds(120)),
        new Kind("ticket", 1, 300, small, large));
  }

  private static Desk.Builder withTwoBots(Desk.Builder desk, int attempts) {
    return desk.setMaxBotAttempts(attempts)
        .addBots(Bot.newBuilder().setName("small").setCost(1))
        .addBots(Bot.newBuilder().setName("large").setCost(10));
  }

  /** One of twenty, of which the bot resolves the first nine. One ticket in five names another. */
  private static String topic(double luck, SplittableRandom noise) {
    int topic = noise.nextInt(5) == 0 ? noise.nextInt(20) : (int) (20 * luck);
    return "hello, about w" + topic + " and v" + noise.nextInt(500);
  }

  /** The chance that a reason gives after the words, in percent. */
  private static double likely(Office.Ticket ticket) {
    double[] figures = ticket.routing().reason().figures();
    return ticket.routing().reason().template().contains("moved")
        ? figures[figures.length - 1]
        : 50;
  }

  private static Predicate<Office.Ticket> during(double from, double to) {
    return ticket -> ticket.hour() >= from && ticket.hour() < to;
  }

  private static double share(
      Office office, double from, double to, Predicate<Office.Ticket> kind) {
    return office.tickets.stream()
        .filter(during(from, to))
        .mapToInt(it -> kind.test(it) ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
