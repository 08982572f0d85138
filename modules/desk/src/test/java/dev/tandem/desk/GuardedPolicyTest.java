package dev.tandem.desk;

import static dev.tandem.desk.TestDesk.LONGEST_QUEUE;
import static dev.tandem.desk.TestDesk.TO_BOT;
import static dev.tandem.desk.TestDesk.WHY;
import static dev.tandem.desk.TestDesk.choice;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Assessment;
import dev.tandem.api.DeskView;
import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.state.Task;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GuardedPolicyTest {
  /** Counts in its memory and draws a number, and tells both. */
  private static final Policy COUNTER =
      (desk, type) -> {
        desk.memory().set(3, desk.memory().get(3) + 1);
        return Route.toHuman(Reason.of("{} {}", desk.memory().get(3), desk.random().nextInt(999)));
      };

  static List<Policy> brokenPolicies() {
    return List.of(
        (desk, type) -> {
          throw new IllegalStateException("bug");
        },
        (desk, type) -> {
          throw new NoClassDefFoundError("missing");
        },
        (desk, type) -> null,
        (desk, type) -> Route.toHuman(null),
        (desk, type) -> Route.toBot(null, WHY),
        (desk, type) -> Route.toBot(desk.types().get(0).bots().get(0), WHY),
        (desk, type) -> new Route.ToBot(type.bots().get(0), Double.NaN, WHY),
        (desk, type) -> new Route.ToBot(type.bots().get(0), 1.5, WHY),
        (desk, type) -> new Route.ToBot(type.bots().get(0), 0, WHY));
  }

  @ParameterizedTest
  @MethodSource("brokenPolicies")
  void aBrokenPolicySendsTheTaskToAPersonAndIsLoggedAndCounted(Policy policy) {
    TestDesk it =
        new TestDesk(
            policy, settings -> settings.clearTypes().addAllTypes(TestDesk.types("other")));

    assertThat(it.route("1").reason().toString()).contains("policy failed");
    assertThat(it.stage("1")).isEqualTo(Stage.WAITING);
    assertThat(it.count(DeskCounter.POLICY_FAULTS)).isEqualTo(1);
    assertThat(it.faults).hasSize(1);
  }

  @Test
  void aBadPriorityServesTheOldestAndASnapshotCannotWriteMemory() {
    TestDesk it =
        new TestDesk(
            new Policy() {
              @Override
              public Route route(DeskView desk, TypeView type) {
                return Route.toHuman(WHY);
              }

              @Override
              public double priority(DeskView desk, TypeView type) {
                return type.waiting() > 1 ? 1 : Double.NaN;
              }

              @Override
              public Assessment assess(DeskView desk) {
                desk.memory().set(0, 1);
                return new Assessment(true, List.of());
              }
            });
    it.route("oldest", "legal");
    it.route("2");
    it.route("3");

    assertThat(it.ask("a").taskId()).isEqualTo("oldest");
    assertThat(it.desk.inspect().assessment()).isEqualTo(Assessment.NONE);
    assertThat(it.faults).hasSize(2);
  }

  @Test
  void partialEffortCostsAndTeachesInProportion() {
    TestDesk it = new TestDesk((desk, type) -> new Route.ToBot(type.bots().get(0), 0.25, WHY));
    it.route("1");
    it.botSays("1", false);

    assertThat(it.desk.inspect().snapshot().getSpend()).isEqualTo(0.25);
    assertThat(it.bot().exposure()).isEqualTo(0.25);
  }

  @Test
  void aDeskWhosePolicyIsGoneOpensSaysSoAndTakesAnother() {
    TestDesk it = new TestDesk(TO_BOT);
    it.route("1");
    it.policies.remove("test");
    it.restart();

    assertThat(it.desk.inspect().snapshot().getPolicy().getProblem())
        .isEqualTo("unknown policy test");
    assertThat(it.route("2").reason().toString()).contains("not available");
    assertThat(it.botSays("1", true)).isEqualTo(Event.Result.APPLIED);
    it.update(settings -> settings.setHorizon(5));
    it.update(settings -> settings.setPolicy(choice("bot")));
    assertThat(it.route("3").bot()).isNotNull();
  }

  @Test
  void aShadowIsRecordedWhereItDiffersAndNeverObeyed() {
    TestDesk it = new TestDesk(LONGEST_QUEUE, settings -> settings.setShadowPolicy(choice("bot")));
    it.route("oldest", "legal");
    it.route("2");
    it.route("3");

    assertThat(it.ask("a").taskId()).isEqualTo("2");
    Task task = it.desk.inspect().task("2");
    assertThat(task.origin().shadowRouting().bot()).isEqualTo(Name.of("bot"));
    assertThat(task.service().shadowServed()).isEqualTo(Name.of("legal"));
    assertThat(it.count(DeskCounter.SHADOW_ROUTINGS_DIFFERING)).isEqualTo(3);
    assertThat(it.desk.inspect().snapshot().getSpend()).isZero();
  }

  @Test
  void aShadowDisturbsNeitherTheMemoryNorTheRandomNumbersOfThePolicy() {
    TestDesk alone = new TestDesk(COUNTER);
    TestDesk shadowed = new TestDesk(COUNTER, settings -> settings.setShadowPolicy(choice("test")));
    TestDesk reseeded = new TestDesk(COUNTER, settings -> settings.setSeed(1));

    List<Routing> expected = routeFive(alone);
    assertThat(routeFive(shadowed)).isEqualTo(expected);
    assertThat(routeFive(reseeded)).isNotEqualTo(expected);
  }

  @Test
  void memorySurvivesARestartButNotAChangeOfPolicy() {
    TestDesk it = new TestDesk(COUNTER);
    it.route("1");
    it.restart();
    assertThat(it.route("2").reason().figures()[0]).isEqualTo(2);

    it.update(settings -> settings.setPolicy(choice("bot")));
    it.update(settings -> settings.setPolicy(choice("test")));
    assertThat(it.route("3").reason().figures()[0]).isEqualTo(1);
  }

  private static List<Routing> routeFive(TestDesk it) {
    return IntStream.range(0, 5).mapToObj(i -> it.route("t" + i)).toList();
  }
}
