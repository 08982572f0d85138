package dev.tandem.desk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import com.google.protobuf.util.Durations;
import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.api.Prediction;
import dev.tandem.api.Route;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.model.Content;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.NewTask;
import dev.tandem.v1.BotPredictions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a desk learns from its tasks' text and attributes, and what it keeps of them. */
class PredictionsTest {
  private final Random random = new Random(7);
  private Prediction latest;
  private final Policy reader =
      (desk, type) -> {
        latest = desk.task().orElseThrow().prediction(type.firstBot()).orElse(null);
        return Route.toBot(type.firstBot(), TestDesk.WHY);
      };
  private final TestDesk it =
      new TestDesk(reader, desk -> desk.setBotTimeout(Durations.fromDays(9)));
  private int ids;

  @Test
  void theChanceIsCalibratedAndServesATypeThatIsNew() {
    teach(1500, 0.85, 0.15);

    assertThat(chanceOf("easy", "billing")).isCloseTo(0.85, within(0.07));
    assertThat(chanceOf("hard", "billing")).isCloseTo(0.15, within(0.07));
    assertThat(latest.usual()).isCloseTo(0.5, within(0.15));
    assertThat(chanceOf("easy", "new") - chanceOf("hard", "newer")).isGreaterThan(0.5);
    assertThat(verdict().getHelping()).isTrue();
    assertThat(verdict().getExplained()).as("of 0.49 at best").isBetween(0.35, 0.52);
  }

  @Test
  void anAttributeIsLearnedWhateverItsCase() {
    for (int i = 0; i < 400; i++) {
      boolean gold = random.nextBoolean();
      String id = send("billing", new Content("", Map.of("tier", gold ? "Gold" : "free")));
      it.botSays(id, random.nextDouble() < (gold ? 0.2 : 0.8));
    }

    send("billing", new Content("", Map.of("Tier", "gold ")));
    assertThat(latest.chance()).isCloseTo(0.2, within(0.1));
  }

  @Test
  void wordsThatPredictNothingAreNotSaidToHelpEvenAsTheBotComesAndGoes() {
    double moved = 0;
    for (int day = 0; day < 60; day++) {
      double rate = day % 10 < 5 ? 0.8 : 0.2;
      teach(50, rate, rate);

      assertThat(verdict().getHelping()).isFalse();
      moved += Math.abs(latest.lift()) / 60;
    }
    assertThat(moved).isLessThan(0.01);
    assertThat(chanceOf("easy", "billing")).isLessThan(0.4);
  }

  @Test
  void wordsThatOnlyStandInForTheTypeAreNotSaidToHelpWhenTypesChange() {
    for (int i = 0; i < 2400; i++) {
      boolean billing = random.nextBoolean();
      String type = billing ? "billing" : "legal";
      Content content = new Content(saying(type).text(), Map.of("queue", type));
      it.botSays(send(type, content), random.nextDouble() < (billing == (i < 600) ? 0.85 : 0.15));

      assertThat(i % 50 == 0 && verdict().getHelping()).as("after %d", i).isFalse();
    }
  }

  @Test
  void whereOnlySomeTasksHaveTextTheOthersArePredictedToo() {
    for (int i = 0; i < 1500; i++) {
      boolean written = random.nextInt(5) == 0;
      it.botSays(
          send("billing", written ? saying("easy") : Content.NONE),
          random.nextDouble() < (written ? 0.8 : 0.1));
    }

    assertThat(chanceOf("easy", "billing")).isCloseTo(0.8, within(0.12));
    send("billing", Content.NONE);
    assertThat(latest.chance()).isCloseTo(0.1, within(0.05));
    assertThat(latest.usual()).isBetween(0.1, 0.3);
  }

  @Test
  void aBotThatChangesIsFollowed() {
    teach(3000, 0.85, 0.15);
    teach(2000, 0.15, 0.85);

    assertThat(chanceOf("hard", "billing") - chanceOf("easy", "billing")).isGreaterThan(0.4);
  }

  @Test
  void successesThatAreWithdrawnOrDislikedAreUnlearned() {
    List<Event> verdicts = new ArrayList<>();
    for (int i = 0; i < 1500; i++) {
      String topic = List.of("kept", "reopened", "disliked").get(random.nextInt(3));
      String id = send("billing", saying(topic));
      it.botSays(id, true);
      verdicts.add(
          topic.equals("reopened")
              ? new Event.TaskReopened(id, "")
              : new Event.TaskRated(id, "", topic.equals("kept")));
      if (i >= 100) {
        it.tell(verdicts.get(i - 100));
      }
    }

    assertThat(chanceOf("kept", "billing")).isGreaterThan(0.8);
    assertThat(chanceOf("reopened", "billing")).isLessThan(0.25);
    assertThat(chanceOf("disliked", "billing")).isLessThan(0.25);
  }

  @Test
  void successesThatComeLongAfterTheFailuresStillTeach() {
    List<String> resolved = new ArrayList<>();
    for (int i = 0; i < 2500; i++) {
      boolean easy = random.nextBoolean();
      String id = send("billing", saying(easy ? "easy" : "hard"));
      it.pass(Duration.ofMinutes(1));
      boolean success = random.nextDouble() < (easy ? 0.85 : 0.15);
      resolved.add(success ? id : null);
      if (!success) {
        it.botSays(id, false);
      }
      if (i >= 500 && resolved.get(i - 500) != null) {
        it.botSays(resolved.get(i - 500), true);
      }
    }

    assertThat(chanceOf("easy", "billing")).isCloseTo(0.85, within(0.1));
    assertThat(chanceOf("hard", "billing")).isCloseTo(0.15, within(0.1));
  }

  @Test
  void anEmbeddingIsLearnedAndStartsAfresh() {
    it.textModels.put(
        "embedding",
        TestDesk.reading(
            (text, features) -> {
              Random noise = new Random(text.hashCode());
              double side = text.startsWith("easy") ? 0.01 : -0.01;
              IntStream.range(0, 384)
                  .forEach(
                      i ->
                          features.add(i, noise.nextGaussian() / 50 + (i % 2 == 0 ? side : -side)));
            }));
    teach(300, 0.15, 0.85);
    it.update(desk -> desk.setTextModel("embedding"));

    assertThat(verdict().getAttempts()).isZero();
    assertThat(withClues()).isEmpty();
    teach(1500, 0.85, 0.15);
    assertThat(chanceOf("easy", "billing") - chanceOf("hard", "billing")).isGreaterThan(0.5);
    assertThatThrownBy(() -> it.update(desk -> desk.setTextModel("absent")))
        .hasMessageStartingWith("desk.text_model: ");
  }

  @Test
  void aTextModelThatThrowsOrIsGoneLosesOnlyTheText() {
    it.textModels.put(
        "broken", TestDesk.reading((text, features) -> features.add(1, Double.parseDouble(text))));
    it.update(desk -> desk.setTextModel("broken"));

    send("billing", new Content("my secret", Map.of("tier", "gold")));
    assertThat(latest).isNotNull();
    assertThat(it.snapshot().getPredictions().getProblem())
        .contains("NumberFormatException")
        .doesNotContain("secret");
    assertThat(it.faults)
        .singleElement()
        .satisfies(fault -> assertThat(fault).hasNoCause().hasMessageNotContaining("secret"));

    it.textModels.remove("broken");
    it.restart();
    assertThat(it.route("next").bot()).isNotNull();
    assertThat(it.snapshot().getPredictions().getProblem()).contains("no text model 'broken'");
  }

  @Test
  void hashesAreKeptOnlyWhileAVerdictCanComeOrChange() {
    for (int i = 0; i < 6; i++) {
      send("billing", saying("secret"));
    }
    it.botSays("t1", false);
    it.botSays("t2", true);
    it.botSays("t3", true);
    it.reopen("t3");
    it.cancel("t4");
    it.botSays("t5", true);
    it.reopen("t5");
    it.report(it.ask("ann"), true, Duration.ofMinutes(1));
    it.report(it.ask("ann"), true, Duration.ofMinutes(1));
    it.update(desk -> desk.setPolicy(TestDesk.choice("human")));
    send("billing", saying("secret"));

    assertThat(withClues()).as("resolved, reopened and pending").containsExactly("t2", "t5", "t6");
    assertThat(it.desk.checkpoint().toString(ISO_8859_1)).doesNotContain("secret");
  }

  @Test
  void twoDesksHashTheSameTextDifferently() {
    TestDesk other = new TestDesk(reader);
    other.secret = 43;
    NewTask task = task("billing", saying("easy"));
    List<ByteString> clues = new ArrayList<>();
    for (TestDesk desk : List.of(it, other)) {
      desk.desk.decide(task, null, null);
      clues.add(desk.records().getTasks(0).getClues());
    }

    assertThat(clues).doesNotHaveDuplicates();
  }

  @Test
  void theModelIsCountedWholeWithTheFirstTextAndSavedAPieceAtATime() {
    it.route("plain");
    long plain = it.desk.footprint();
    assertThat(it.records().hasPredictor()).isFalse();
    assertThat(it.snapshot().hasPredictions()).isFalse();

    it.desk.limitFootprint(plain + 1_000_000, Refusal::heapFull);
    assertThatThrownBy(() -> send("billing", saying("easy"))).hasMessageContaining("heap");
    send("billing", new Content("", Map.of("tier", "gold")));
    assertThat(it.desk.footprint() - plain).isBetween(50_000L, 200_000L);

    it.desk.limitFootprint(plain + 3_000_000, Refusal::heapFull);
    for (int i = 0; i < 300; i++) {
      it.botSays(
          send(
              "billing",
              new Content(
                  String.join(" ", random.ints(500).mapToObj(String::valueOf).toList()), Map.of())),
          false);
    }
    assertThat(it.desk.footprint() - plain).isBetween(2_000_000L, 3_000_000L);
    assertThat(it.desk.checkpoint().size()).isBetween(500_000, 900_000);
    it.desk.takeFacts(0);
    teach(1, 1, 1);
    assertThat(it.desk.takeFacts(0).orElseThrow()).hasSizeLessThan(1_000);
  }

  private void teach(int tasks, double easyRate, double hardRate) {
    for (int i = 0; i < tasks; i++) {
      boolean easy = random.nextBoolean();
      String id = send("billing", saying(easy ? "easy" : "hard"));
      it.botSays(id, random.nextDouble() < (easy ? easyRate : hardRate));
    }
  }

  /** Over texts that differ in their other words. It leaves the desk as it was. */
  private double chanceOf(String topic, String type) {
    ByteString before = it.desk.checkpoint();
    double sum = 0;
    for (int i = 0; i < 20; i++) {
      send(type, saying(topic));
      sum += latest.chance();
      if (i % 5 == 4) {
        it.desk = Desk.restore(before, it, Long.MAX_VALUE);
      }
    }
    return sum / 20;
  }

  private Content saying(String topic) {
    return new Content(
        topic + " please w" + random.nextInt(20) + " v" + random.nextInt(200), Map.of());
  }

  private String send(String type, Content content) {
    NewTask task = task(type, content);
    it.desk.decide(task, null, null);
    return task.id();
  }

  private NewTask task(String type, Content content) {
    return new NewTask("t" + ++ids, Name.of(type), 0, OptionalDouble.empty(), content);
  }

  private BotPredictions verdict() {
    return it.snapshot().getPredictions().getBots(0);
  }

  private List<String> withClues() {
    return it.records().getTasksList().stream()
        .filter(task -> !task.getClues().isEmpty())
        .map(task -> task.getId())
        .toList();
  }
}
