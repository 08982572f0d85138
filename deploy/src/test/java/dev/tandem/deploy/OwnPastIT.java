package dev.tandem.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.protobuf.util.Timestamps;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.Event;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.SnapshotResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A desk's history, replayed under the desk's own policy, gives the desk's own figures. */
class OwnPastIT {
  private static final long NINE = Instant.parse("2027-03-01T08:00:00Z").toEpochMilli();
  private static final long HOUR = 3_600_000;

  private record Step(long time, LongConsumer action) {}

  private final ServerProcess server = ServerProcess.start("--store", "memory");
  private final SplittableRandom random = new SplittableRandom(1);
  private final Queue<Step> steps = new PriorityQueue<>(Comparator.comparingLong(Step::time));
  private boolean busy = true;

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void aReplayNeedsNoOptionsAndTheBotsFileDoesNotOverruleWhatHappened(@TempDir Path folder)
      throws IOException {
    CreateDeskRequest.Builder create = CreateDeskRequest.newBuilder();
    var desk = create.getDeskBuilder().setName("d").setManualClock(true);
    desk.getPolicyBuilder().setName("always-bot");
    desk.addBotsBuilder().setName("fin").setCost(9).setCostPerResolution(0.5);
    desk.getCalendarBuilder().setTimeZone("Europe/Rome").addOpen("mon-fri 09:00-17:00");
    server.admin().createDesk(create.build());
    playADay();
    SnapshotResponse own =
        server.policy().snapshot(SnapshotRequest.newBuilder().setDesk("d").build());

    Path log =
        Files.writeString(
            folder.resolve("tasks.csv"),
            WarmTandem.run("desk", "history", "d", "--csv", "--target", server.target()).out());
    Path bots =
        Files.writeString(
            folder.resolve("bots.csv"),
            "type,bot,success_rate,cost,cost_per_resolution\n=t,fin,0.1,9,0.5");
    Path shifts =
        Files.writeString(folder.resolve("shifts.csv"), "days,from,to,agents\nmon,09:00,17:00,1");
    Tandem.Result replay =
        WarmTandem.run(
            "sim",
            "replay",
            log,
            "--bots",
            bots,
            "--shifts",
            shifts,
            "--policy",
            "always-bot",
            "--no-sensitivity",
            "--out",
            folder.resolve("out"),
            "--target",
            server.target());

    assertThat(replay.out()).as(replay.err()).contains("The model matches the log");
    JsonObject results =
        JsonParser.parseString(Files.readString(folder.resolve("out/results.json")))
            .getAsJsonObject();
    assertIsTheDesksOwn(results.getAsJsonArray("results").get(0).getAsJsonObject(), own);
    assertIsTheDesksOwn(results.getAsJsonObject("today"), own);
  }

  private static void assertIsTheDesksOwn(JsonObject result, SnapshotResponse own) {
    assertThat(result.get("spend").getAsDouble()).isCloseTo(own.getSpend(), withinPercentage(0.01));
    assertThat(result.get("mean_wait_seconds").getAsDouble())
        .isGreaterThan(30)
        .isCloseTo(
            own.getTotals().getWaitSeconds() / (double) own.getTotals().getReachedAgent(),
            withinPercentage(1));
  }

  /** One agent, a bot that takes 40 s to resolve six tasks in ten, and a few tasks before nine. */
  private void playADay() {
    for (long time = NINE - HOUR / 4; time < NINE + 7 * HOUR; time += millis(90)) {
      steps.add(new Step(time, this::arrive));
    }
    steps.add(new Step(NINE, now -> busy = false));
    while (!steps.isEmpty()) {
      Step step = steps.remove();
      step.action().accept(step.time());
      if (!busy) {
        serve(step.time());
      }
    }
  }

  private void arrive(long now) {
    String id = "-" + now;
    DecideRequest.Builder request = decide(now);
    request.getTaskBuilder().setId(id).setType("=t");
    server.policy().decide(request.build());
    Event.Builder outcome = Event.newBuilder();
    outcome
        .getBotOutcomeBuilder()
        .setTaskId(id)
        .setResolved(random.nextDouble() < 0.6)
        .setCost(random.nextDouble());
    steps.add(new Step(now + 40_000, later -> observe(later, outcome)));
  }

  private void serve(long now) {
    DecideRequest.Builder request = decide(now);
    request.getAgentBuilder().setId("@ann");
    Assignment work = server.policy().decide(request.build()).getAssignment();
    busy = work.getId() != 0;
    if (busy) {
      Event.Builder done = Event.newBuilder();
      done.getWorkOutcomeBuilder()
          .setTaskId(work.getTaskId())
          .setAssignmentId(work.getId())
          .setCompleted(true);
      steps.add(
          new Step(
              now + millis(150),
              later -> {
                observe(later, done);
                busy = false;
              }));
    }
  }

  private long millis(double meanSeconds) {
    return 1 + Math.round(1000 * meanSeconds * random.nextExponential());
  }

  private static DecideRequest.Builder decide(long now) {
    return DecideRequest.newBuilder().setDesk("d").setTime(Timestamps.fromMillis(now));
  }

  private void observe(long now, Event.Builder event) {
    var request = ObserveRequest.newBuilder().setDesk("d").setTime(Timestamps.fromMillis(now));
    server.policy().observe(request.addEvents(event).build());
  }
}
