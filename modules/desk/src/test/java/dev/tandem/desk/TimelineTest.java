package dev.tandem.desk;

import static dev.tandem.contract.ProtoTimes.toProto;
import static dev.tandem.desk.TestDesk.TO_BOT;
import static dev.tandem.desk.TestDesk.TO_HUMAN;
import static dev.tandem.desk.model.AttemptState.ERRED;
import static dev.tandem.desk.model.GoalPeriod.SHARED;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.GoalPeriod;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.Nanos;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.Retention;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.TaskType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The desks here start on a Monday at 09:00 UTC. */
class TimelineTest {
  private static final Name BILLING = Name.of("billing");

  private final TestDesk it = billed();

  @Test
  void onlyTheFirstChangeOfAnHourWritesHistory() throws IOException {
    it.route("1");
    it.botSays("1", true);
    it.desk.takeFacts(0);
    it.pass(ofMinutes(30));
    it.route("2");
    it.botSays("2", true);
    Saved.Facts within = facts();
    assertThat(within.hasOpening()).isFalse();
    assertThat(within.getPeriodsList()).isEmpty();

    it.pass(ofHours(5));
    assertThat(periods(it)).map(period -> period.activity().toBot()).containsExactly(2L);
    assertThat(it.desk.takeFacts(0)).as("reading writes nothing").isEmpty();

    it.route("3");
    assertThat(facts().getPeriodsList()).hasSize(1);
    assertThat(periods(it)).map(TimelineTest::start).containsExactly("05T09:00", "05T14:00");
  }

  @Test
  void refundsAndWithdrawnSuccessesAmendTheHourOfTheirTask() {
    it.pass(ofMinutes(59));
    List.of("kept", "withdrawn", "failed", "slow").forEach(it::route);
    it.botSays("kept", true);
    it.botSays("withdrawn", true);
    it.pass(ofMinutes(2));
    it.botSays("failed", false);
    it.botSays("slow", true);
    it.passAndBelieve(ofDays(3));
    it.route("later");
    it.reopen("withdrawn");

    assertThat(periods(it))
        .map(period -> period.activity().spend(), Period::resolved)
        .containsExactly(tuple(4 * 0.25 + 2, Map.of(BILLING, 2L)), tuple(1.25, Map.of()));
  }

  @Test
  void aTimeoutCountsInTheHourOfItsDeadline() {
    it.update(desk -> desk.setBotTimeout(toProto(ofMinutes(90))));
    it.route("1");
    it.pass(ofHours(8));

    assertThat(periods(it))
        .map(
            TimelineTest::start,
            period -> period.activity().botTimeouts(),
            period -> period.goal(SHARED).waitedSeconds())
        .containsExactly(tuple("05T09:00", 0L, 0.0), tuple("05T10:00", 1L, 1800.0));
  }

  @Test
  void anOutageWithinOneHourIsKept() {
    for (int i = 0; i < 5; i++) {
      it.route("t" + i);
      it.tell(new Event.BotOutcome("t" + i, "", null, ERRED, null));
    }
    it.pass(ofMinutes(10));
    it.route("probe");
    it.botSays("probe", true);
    it.pass(ofHours(1));
    it.route("next");

    assertThat(periods(it))
        .map(Period::botsDown, period -> period.activity().botErrors())
        .containsExactly(tuple(Set.of(Name.of("bot")), 5L), tuple(Set.of(), 0L));
  }

  @Test
  void changesOfTheServiceLevelLoseNoCountAndAddNoPeriod() {
    TestDesk it = new TestDesk(TO_HUMAN);
    for (int limit = 1; limit <= 20; limit++) {
      var level = ServiceLevel.newBuilder().setShare(0.8).setWithin(toProto(ofSeconds(limit)));
      it.update(desk -> desk.setServiceLevel(level));
      it.route("t" + limit);
      it.passSeconds(16);
      it.report(it.ask("a"), true, ofSeconds(1));
    }
    it.pass(ofHours(1));
    it.route("next");

    GoalPeriod hour = periods(it).get(0).goal(SHARED);
    assertThat(periods(it))
        .map(period -> period.goal(SHARED).retargeted())
        .containsExactly(true, false);
    assertThat(hour.ended().level().reachedAgent()).isEqualTo(20);
    assertThat(hour.ended().level().inTime()).isEqualTo(5);
    assertThat(hour.target()).isEqualTo(new GoalPeriod.Target(20, 0.8));
  }

  @Test
  void hoursAndDaysAreThoseOfTheDesksZone() {
    it.update(desk -> desk.setCalendar(Calendar.newBuilder().setTimeZone("Asia/Kolkata")));
    for (String time : List.of("05T18:10", "05T18:20", "05T18:40", "06T10:00", "08T10:00")) {
      Instant next = Instant.parse("2026-01-" + time + ":00Z");
      it.passAndBelieve(Duration.between(it.now, next));
      it.route(time);
      it.botSays(time, true);
    }

    assertThat(periods(it))
        .map(TimelineTest::start, period -> period.activity().toBot())
        .containsExactly(tuple("05T17:30", 2L), tuple("05T18:30", 2L), tuple("08T09:30", 1L));
  }

  @Test
  void itsSizeIsBoundedAndCountedAndYearsOfIdlenessEmptyIt() {
    it.update(desk -> desk.setRetention(Retention.newBuilder().setClosedTasks(1)));
    resolve("first");
    long bare = it.desk.footprint();
    for (int hour = 0; hour < 24 * 20; hour++) {
      it.pass(ofHours(1));
      resolve("t" + hour);
      assertThat(periods(it)).hasSizeLessThanOrEqualTo(34);
    }
    assertThat(periods(it).stream().mapToLong(period -> period.activity().toBot()).sum())
        .isBetween(7 * 24L, 8 * 24L + 2);
    assertThat(it.desk.footprint() - bare).isBetween(30_000L, 60_000L);

    it.passAndBelieve(ofDays(36_500));
    resolve("again");

    assertThat(periods(it)).hasSize(1);
    assertThat(it.desk.footprint() - bare).as("a month of the ledger").isEqualTo(160);
  }

  @Test
  void eachTypesOwnGoalIsCountedInEveryPeriod() {
    TestDesk other = billed();
    var chat = TaskType.newBuilder().setName("chat");
    it.update(desk -> desk.addTypes(chat));
    other.update(desk -> desk.addTypes(chat.setTargetWait(toProto(ofMinutes(1)))));
    for (int hour = 0; hour < 10; hour++) {
      for (TestDesk desk : List.of(it, other)) {
        desk.pass(ofHours(1));
        desk.route("t" + hour);
      }
    }

    assertThat(other.desk.footprint() - it.desk.footprint()).isBetween(10 * 200L, 10 * 700L);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void thePeriodsAddUpToTheTotalsOnEveryCopy(int seed) {
    TestDesk[] copies = {it, billed()};
    var legal = TaskType.newBuilder().setName("legal").setTargetWait(toProto(ofMinutes(5)));
    Stream.of(copies)
        .limit(seed % 2 * 2L)
        .forEach(copy -> copy.update(desk -> desk.addTypes(legal)));
    Random random = new Random(seed);
    Traffic traffic = new Traffic(random, it, true, true);
    for (int step = 0; step < 500; step++) {
      it.pass(ofMinutes(random.nextInt(random.nextInt(25) == 0 ? 400 : 10)));
      copies[1].now = it.now;
      int turn = random.nextInt(2);
      TestDesk writer = copies[turn];
      TestDesk reader = copies[1 - turn];
      if (random.nextInt(50) == 0) {
        writer.update(desk -> desk.setTargetWait(toProto(ofSeconds(1 + random.nextInt(99)))));
      }
      traffic.send(traffic.next(), writer);
      writer.desk.takeFacts(0).ifPresent(reader.desk::apply);
      if (random.nextInt(20) == 0) {
        reader.restart();
      }
      assertThat(reader.desk.footprint()).isEqualTo(writer.desk.footprint());
    }

    List<Period> periods = periods(it);
    assertThat(periods(copies[1])).isEqualTo(periods);
    assertThat(periods)
        .hasSizeGreaterThan(10)
        .allSatisfy(
            period -> {
              assertThat(period.activity().spend()).isNotNegative();
              assertThat(period.resolved().values()).allMatch(tasks -> tasks > 0);
            });
    assertThat(
            periods.stream()
                .flatMap(period -> period.resolved().values().stream())
                .mapToLong(tasks -> tasks)
                .sum())
        .isEqualTo(
            it.records().getTasksList().stream()
                .filter(
                    task ->
                        task.getAttemptsCount() > 0
                            && it.stage(task.getId()) == Stage.CLOSED_BY_BOT)
                .count());
    Activity sum = periods.stream().reduce(Period::then).orElseThrow().activity();
    assertThat(sum.tasks()).isEqualTo(it.view().tasks());
    assertThat(
            periods.stream()
                .flatMap(period -> period.goals().values().stream())
                .mapToLong(goal -> goal.ended().reachedAgent())
                .sum())
        .isEqualTo(it.count(DeskCounter.REACHED_AGENT));
    assertThat(sum.botTimeouts()).isEqualTo(it.count(DeskCounter.BOT_TIMEOUTS));
    assertThat(sum.spend()).isCloseTo(it.snapshot().getSpend(), within(1e-9));
  }

  private static TestDesk billed() {
    return new TestDesk(
        TO_BOT,
        desk ->
            desk.addBots(Bot.newBuilder().setName("bot").setCost(0.25).setCostPerResolution(1)));
  }

  private void resolve(String id) {
    it.route(id);
    it.botSays(id, true);
  }

  private Saved.Facts facts() throws IOException {
    return Saved.Facts.parseDelimitedFrom(
        new ByteArrayInputStream(it.desk.takeFacts(0).orElseThrow()));
  }

  /** Without the present moment. */
  private static List<Period> periods(TestDesk it) {
    List<Period> all = it.desk.inspect().pastWeek().periods();
    return all.subList(0, all.size() - 1);
  }

  private static String start(Period period) {
    return Nanos.toInstant(period.start()).toString().substring(8, 16);
  }
}
