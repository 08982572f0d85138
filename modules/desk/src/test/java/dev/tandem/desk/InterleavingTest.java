package dev.tandem.desk;

import static dev.tandem.contract.ProtoTimes.toProto;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.Prediction;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.DecideResult.Assignment;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.Routing;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Budget;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.Retention;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.TaskType;
import dev.tandem.v1.Trial;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random calls, retries, timeouts and restarts, from fixed seeds. */
class InterleavingTest {
  private static final int STEPS = 400;

  /** For the tests that have no model, which knows one bot. */
  private static final Bot SECOND_BOT = Bot.newBuilder().setName("second").setCost(0.3).build();

  /** Uses every kind of state that a restart must bring back. */
  private static final Policy STATEFUL =
      new Policy() {
        @Override
        public Route route(DeskView desk, TypeView type) {
          type.memory()
              .set(1, type.memory().get(1) + desk.agentsOnDuty(type) + desk.peopleOnDuty());
          desk.teams()
              .forEach(
                  team ->
                      desk.memory()
                          .set(0, desk.memory().get(0) / 2 + team.freeSeats() * team.people()));
          type.bots().get(0).memory().set(0, (double) desk.waitInProgress().toMillis());
          Reason reason =
              Reason.of(
                  "{} {} {}",
                  type.memory().get(1),
                  (double) desk.totalWait().toSeconds(),
                  foreseen(desk, type.bots().get(0)));
          return desk.random().nextBoolean()
              ? Route.toBot(type.bots().get(0), reason)
              : Route.toHuman(reason);
        }

        @Override
        public Route routeAgain(DeskView desk, TypeView type, List<BotView> bots) {
          BotView bot = bots.get(0);
          bot.memory().set(0, bot.memory().get(0) + desk.random().nextDouble());
          return Route.toBot(bot, Reason.of("{} {}", bot.memory().get(0), foreseen(desk, bot)));
        }

        private double foreseen(DeskView desk, BotView bot) {
          return desk.task().orElseThrow().prediction(bot).map(Prediction::chance).orElse(0.0)
              + bot.lift()
              + bot.expectedSuccess().orElse(0);
        }

        @Override
        public double priority(DeskView desk, TypeView type) {
          return desk.random().nextInt(3) + type.waiting() / 4.0;
        }
      };

  static IntStream seeds() {
    return IntStream.range(
        0, Integer.getInteger("seeds", Boolean.getBoolean("thorough") ? 60 : 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyTaskIsInOnePlaceAndEveryOutcomeIsLearnedAtMostOnce(int seed) {
    TestDesk it = desk(1_000);
    Model model = new Model();
    Random random = new Random(seed);
    Traffic traffic = new Traffic(random, it, seed % 3 > 0, false);
    for (int step = 0; step < STEPS; step++) {
      it.pass(Duration.ofSeconds(random.nextInt(random.nextInt(20) == 0 ? 100 : 4)));
      model.advance(it.now);
      model.takeHealth(it.desk.inspect());
      Object call = traffic.next();
      Object answer = traffic.send(call, it);
      if (call instanceof NewTask task) {
        model.routed(task, (Routing) answer);
      } else if (call instanceof Agent agent) {
        model.asked(agent, (Assignment) answer);
      } else {
        model.observed((Event) call, (Event.Result) answer);
      }
      if (random.nextInt(25) == 0) {
        it.restart();
      }
      if (step % 4 == 0) {
        model.check(it.desk.inspect());
      }
    }
  }

  /** Two copies take turns and catch up from each other's facts, as replicas and restarts do. */
  @ParameterizedTest
  @MethodSource("seeds")
  void aDeskRebuiltFromItsFactsDecidesExactlyAsOneThatNeverStopped(int seed) {
    TestDesk steady = desk(6);
    List<TestDesk> replicas = List.of(desk(6), desk(6));
    Random random = new Random(seed);
    Traffic traffic = new Traffic(random, steady, true, true);
    for (int step = 0; step < STEPS; ) {
      int turn = random.nextInt(2);
      TestDesk writer = replicas.get(turn);
      for (int calls = 1 + random.nextInt(30); calls > 0; calls--, step++) {
        steady.pass(Duration.ofMillis(random.nextInt(random.nextInt(20) == 0 ? 100_000 : 4_000)));
        writer.now = steady.now;
        if (random.nextInt(40) == 0) {
          List.of(steady, writer).forEach(reshuffle(random));
        }
        Object call = random.nextInt(15) == 0 ? traffic.imported() : traffic.next();
        assertThat(traffic.send(call, writer)).isEqualTo(traffic.send(call, steady));
      }
      TestDesk reader = replicas.get(1 - turn);
      writer.desk.takeFacts(0).ifPresent(reader.desk::apply);
      assertThat(reader.desk.footprint())
          .as("a copy is counted alike")
          .isEqualTo(writer.desk.footprint());
      steady.desk.takeFacts(0);
      assertThat(reader.records()).isEqualTo(steady.records());
      assertThat(writer.snapshot().getTrial()).isEqualTo(steady.snapshot().getTrial());
      assertThat(writer.snapshot().getGoalsList()).isEqualTo(steady.snapshot().getGoalsList());
      if (random.nextInt(4) == 0) {
        reader.restart();
      }
    }
  }

  /** The copies also take turns at the parts of each checkpoint, and then start from it alone. */
  @ParameterizedTest
  @MethodSource("seeds")
  void aCheckpointWrittenInPartsRebuildsADeskThatWentOnChanging(int seed) {
    int retained = seed % 2 == 0 ? 6 : 100;
    TestDesk steady = desk(retained);
    List<TestDesk> replicas = List.of(desk(retained), desk(retained));
    Random random = new Random(seed);
    Traffic traffic = new Traffic(random, steady, true, true);
    List<byte[]> parts = new ArrayList<>();
    int mostParts = 0;
    for (int step = 0; step < STEPS; step++) {
      int turn = random.nextInt(2);
      TestDesk writer = replicas.get(turn);
      TestDesk reader = replicas.get(1 - turn);
      steady.pass(Duration.ofMillis(random.nextInt(random.nextInt(20) == 0 ? 100_000 : 4_000)));
      writer.now = steady.now;
      for (int calls = step == 0 ? 200 : 1 + random.nextInt(4); calls > 0; calls--) {
        Object call = step == 0 ? traffic.imported() : traffic.nextOrAboutAnOldTask();
        assertThat(traffic.send(call, writer)).isEqualTo(traffic.send(call, steady));
      }
      boolean isPart =
          writer.desk.isCheckpointing() || (step % 16 == 0 && writer.desk.beginCheckpoint());
      steady.desk.takeFacts(0);
      for (byte[] facts : writer.desk.takeFacts(0).stream().toList()) {
        reader.desk.apply(facts);
        if (isPart) {
          parts.add(facts);
        }
      }
      if (!parts.isEmpty() && !writer.desk.isCheckpointing()) {
        assertThat(reader.records()).isEqualTo(steady.records());
        reader.desk = Desk.restoreInParts(parts.get(0), reader);
        for (byte[] part : parts.subList(1, parts.size())) {
          assertThatThrownBy(reader.desk::requireWhole).hasMessageContaining("no end");
          reader.desk.apply(part);
        }
        reader.desk.requireWhole();
        assertThat(reader.records()).isEqualTo(steady.records());
        assertThat(reader.desk.footprint()).isEqualTo(writer.desk.footprint());
        mostParts = Math.max(mostParts, parts.size());
        parts.clear();
      }
    }
    assertThat(mostParts).isGreaterThan(2);
  }

  private static TestDesk desk(int retainTasks) {
    return new TestDesk(
        STATEFUL,
        settings ->
            settings
                .setBotTimeout(toProto(Model.BOT_TIMEOUT))
                .setAssignmentTimeout(toProto(Model.ASSIGNMENT_TIMEOUT))
                .setAgentTimeout(toProto(Duration.ofSeconds(30)))
                .setMaxWait(toProto(Model.MAX_WAIT))
                .setBudget(
                    Budget.newBuilder().setLimit(8).setPeriod(toProto(Duration.ofMinutes(5))))
                .addBots(
                    Bot.newBuilder()
                        .setName("bot")
                        .setCost(ModelAttempt.COST)
                        .setCostPerResolution(ModelAttempt.FEE))
                .addAllBots(retainTasks < 1_000 ? List.of(SECOND_BOT) : List.of())
                .setMaxBotAttempts(retainTasks < 1_000 ? 2 : 1)
                .setShadowPolicy(TestDesk.choice("human"))
                .mergeFrom(
                    retainTasks < 1_000 ? trial(20) : dev.tandem.v1.Desk.getDefaultInstance())
                .setRetention(Retention.newBuilder().setClosedTasks(retainTasks)));
  }

  private static Consumer<TestDesk> reshuffle(Random random) {
    List<String> names = new ArrayList<>(List.of("billing", "legal", "outage"));
    Collections.shuffle(names, random);
    List<TaskType> kept =
        names.subList(0, random.nextInt(4)).stream()
            .map(name -> withSomeGoal(name, random))
            .toList();
    Calendar calendar =
        Calendar.newBuilder()
            .addOpen("mon 09:%02d-09:%02d".formatted(random.nextInt(20), 30 + random.nextInt(20)))
            .build();
    String model = random.nextInt(4) == 0 ? "other" : "words";
    int attempts = random.nextInt(4) == 0 ? 1 : 2;
    var trial =
        random.nextInt(4) == 0
            ? dev.tandem.v1.Desk.getDefaultInstance()
            : trial(20 + random.nextInt(2));
    return it ->
        it.update(
            settings ->
                settings
                    .clearTypes()
                    .addAllTypes(kept)
                    .setCalendar(calendar)
                    .setTextModel(model)
                    .clearTrial()
                    .mergeFrom(trial)
                    .setMaxBotAttempts(attempts));
  }

  private static dev.tandem.v1.Desk trial(int seconds) {
    Trial.Builder trial = Trial.newBuilder().setControl(TestDesk.choice("test"));
    return dev.tandem.v1.Desk.newBuilder()
        .setTrial(trial.setPeriod(toProto(Duration.ofSeconds(seconds))))
        .build();
  }

  private static TaskType withSomeGoal(String name, Random random) {
    TaskType.Builder type = TaskType.newBuilder().setName(name);
    var time = toProto(Duration.ofSeconds(10 + 10 * random.nextInt(2)));
    return switch (random.nextInt(3)) {
      case 0 -> type.setTargetWait(time).build();
      case 1 ->
          type.setServiceLevel(ServiceLevel.newBuilder().setShare(0.8).setWithin(time)).build();
      default -> type.build();
    };
  }
}
