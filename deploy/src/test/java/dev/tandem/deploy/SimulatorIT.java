package dev.tandem.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.base.Splitter;
import com.google.common.math.Stats;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.protobuf.TextFormat;
import dev.tandem.v1.BotPredictions;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.Desk;
import dev.tandem.v1.ListDesksRequest;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.SnapshotResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged simulator against the packaged server. */
class SimulatorIT {
  private static final String LOG_HEADER = "arrived_at,type,handle_seconds\n";

  private static ServerProcess server;

  @TempDir Path folder;

  @BeforeAll
  static void startServer() {
    server = ServerProcess.start("--store", "memory");
  }

  @AfterAll
  static void stopServer() {
    server.close();
  }

  @AfterEach
  void leavesNoDeskBehind() {
    assertThat(desks()).isEmpty();
  }

  @Test
  void reproducesThePapersRegretAndBacklog() throws IOException {
    JsonObject results = simulate("run --scenario paper --policy ucb-dpp --runs 16");

    JsonObject ucb = policy(results, 0);
    assertThat(results.getAsJsonObject("benchmark").get("opt").getAsDouble())
        .isCloseTo(0.57714718, within(1e-7));
    assertThat(ucb.get("regret").getAsDouble())
        .isCloseTo(186.6, within(3 * ucb.get("regret_se").getAsDouble()));
    assertThat(ucb.get("regret_raw").getAsDouble())
        .isCloseTo(186.6, within(3 * ucb.get("regret_raw_se").getAsDouble()));
    assertThat(ucb.get("mean_backlog").getAsDouble()).isCloseTo(328.1, withinPercentage(3));
    assertThat(folder.resolve("report.html")).content().contains("<svg", "ucb-dpp");
  }

  @Test
  void unaryCallsGiveTheSameResultsAndEveryPolicyTheSameLuck() throws IOException {
    String command =
        "run --scenario llm-bots --horizon 100 --bot-delay 7 --runs 1 --policy oracle-dpp"
            + " --policy fixed-share:share=0.5|0.50";

    JsonObject batched = simulate(command);

    assertThat(simulate(command + " --unary")).isEqualTo(batched);
    assertThat(policy(batched, 1).get("regret_raw"))
        .isEqualTo(policy(batched, 2).get("regret_raw"));
  }

  @Test
  void aSweptHorizonGivesEachRunAndTheExponent() throws IOException {
    JsonObject results =
        simulate(
            "run --scenario paper --policy always-bot --policy ucb-dpp --runs 3 --horizon 200|800");

    List<List<String>> rows =
        Files.readAllLines(folder.resolve("runs.csv")).stream()
            .map(Splitter.on(',')::splitToList)
            .toList();
    assertThat(rows).hasSize(1 + 2 * 2 * 3);
    assertThat(rows.get(0)).startsWith("policy", "run", "regret").endsWith("horizon");
    assertThat(rows.get(12)).startsWith("ucb-dpp", "3").endsWith("800");
    double[] regrets =
        rows.stream().skip(7).mapToDouble(r -> Double.parseDouble(r.get(2))).toArray();
    Stats gaps =
        Stats.of(IntStream.range(0, 3).mapToDouble(run -> regrets[run] - regrets[run + 3]));
    JsonObject longest = results.getAsJsonArray("horizons").get(1).getAsJsonObject();
    assertThat(longest.get("winner").getAsString()).isEqualTo("ucb-dpp");
    assertThat(first(longest, "differences").get("upper").getAsDouble())
        .isCloseTo(gaps.mean() + 4.3027 * Math.sqrt(gaps.sampleVariance() / 3), within(0.01));
    // A policy that never learns loses the same in every slot.
    assertThat(first(results, "exponents").get("exponent").getAsDouble())
        .isCloseTo(1, within(0.15));
    assertThat(folder.resolve("report.html")).content().contains("<svg", "log scale");
    assertThat(folder.resolve("horizon-200/curves.csv")).exists();
  }

  @Test
  void aPluginThatThrowsIsNotNamedThoughItsRegretIsTheLeast() throws IOException {
    PluginJars jars = new PluginJars(folder);
    String source = PluginJars.provider("flaky", "String.valueOf(1 / Integer.parseInt(\"0\"))");
    Path plugins = jars.pack(jars.plain(source), folder.resolve("plugins/flaky.jar")).getParent();
    String words =
        "sim run --scenario weak-bot --horizon 200 --runs 3 --policy flaky --policy always-bot";

    Tandem.Result result =
        WarmTandem.run(
            Stream.concat(
                    Splitter.on(' ').splitToStream(words),
                    Stream.of("--plugins", plugins, "--out", folder))
                .toArray());

    assertThat(result.out())
        .as(result.err())
        .containsPattern("flaky \\(had faults\\) +-\\d")
        .contains("there is no winner")
        .doesNotContain("least regret");
  }

  @Test
  void replayedWaitsAreFirstComeFirstServedAndMatchErlangC() throws IOException {
    int calls = 12_000;
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder log = new StringBuilder(LOG_HEADER);
    Queue<Long> freeAt = new PriorityQueue<>(Collections.nCopies(2, 0L));
    long now = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
    double waited = 0;
    for (int call = 0; call < calls; call++) {
      now += Math.round(60_000 * random.nextExponential());
      long handle = Math.round(60_000 * random.nextExponential());
      log.append(
          "%s,%s,%s\n"
              .formatted(Instant.ofEpochMilli(now), call % 2 == 0 ? "a" : "b", handle / 1e3));
      long start = Math.max(now, freeAt.remove());
      freeAt.add(start + handle);
      waited += (start - now) / 1e3;
    }

    JsonObject results = replay(log.toString(), "--agents 2 --policy fixed-share:share=0");

    double meanWait = policy(results, 0).get("mean_wait_seconds").getAsDouble();
    assertThat(results.get("tasks").getAsInt()).isEqualTo(calls);
    assertThat(meanWait).isCloseTo(waited / calls, within(1e-6));
    // Two agents and one erlang: a third of the calls wait, for 60 s on average.
    assertThat(meanWait).isCloseTo(20, withinPercentage(15));
    assertThat(policy(results, 0).get("utilisation").getAsDouble()).isCloseTo(0.5, within(0.02));
  }

  @Test
  void aReplayFollowsShiftsSlowBotsAndTheBudget() throws IOException {
    Path shifts =
        Files.writeString(folder.resolve("shifts.csv"), "days,from,to,agents\nall,9:00,10:00,1");
    String log =
        LOG_HEADER
            + """
            2026-03-02 08:58:00,a,60
            2026-03-02 08:59:00,b,60
            2026-03-02 09:59:00,a,600
            2026-03-02 09:59:30,a,60
            """;

    JsonObject result =
        policy(replay(log, "--policy always-bot --bot-time 20s --budget 2 --shifts", shifts), 0);

    // The budget covers two attempts. The second fails at 8:59:20 and waits until 9:00. The third
    // call is taken at once and outlasts the shift, so the fourth waits for the next morning.
    assertThat(result.get("spend").getAsDouble()).isEqualTo(2);
    assertThat(result.get("mean_wait_seconds").getAsDouble())
        .isEqualTo((40 + 0 + 23 * 3600 + 30) / 3.0);
  }

  @Test
  void callersWhoHangUpCountInTheMeanWaitButNotInThePercentiles() throws IOException {
    String log = LOG_HEADER + "2026-03-02 09:00:00,a,3600\n2026-03-02 09:00:01,a,60";

    JsonObject result = policy(replay(log, "--policy never-bot --agents 1 --patience 10s"), 0);

    assertThat(result.get("hung_up_share").getAsDouble()).isEqualTo(0.5);
    assertThat(folder.resolve("runs.csv"))
        .content()
        .startsWith("policy,run,tasks,spend,")
        .contains("\nnever-bot,1,2,0,");
    assertThat(result.get("mean_wait_seconds").getAsDouble()).isPositive();
    assertThat(result.get("p99_wait_seconds").getAsDouble()).isZero();
  }

  @Test
  void eachGoalIsJudgedByItsOwnCallsAndAClearWinnerNeedsNoRunsOption() throws IOException {
    String log =
        LOG_HEADER
            + "2026-03-02 09:00:00,a,100\n2026-03-02 09:00:01,b,50\n2026-03-02 09:00:02,b,50";

    JsonObject results =
        replay(
            log,
            "--agents 1 --target-wait 1s --type-service-level B=90%/2m --no-sensitivity"
                + " --policy always-bot --policy fixed-share:share=0|1e-9");

    // With no bot, a waits for no time, and b for 99 s and 148 s. With it, b waits 0 s and 49 s.
    assertThat(policy(results, 1).getAsJsonArray("goals").asList())
        .map(JsonElement::getAsJsonObject)
        .map(
            goal ->
                goal.get("metric").getAsString() + " " + goal.get("value") + " " + goal.get("met"))
        .containsExactly("service_level:b 0.5 false", "mean_wait_seconds_others 0.0 true");
    assertThat(results.get("recommended").getAsString()).isEqualTo("always-bot");
    assertThat(first(results, "spend_ratios").get("reason").getAsString())
        .contains("outside the sweep");
    assertThat(folder.resolve("tandem.yaml"))
        .content()
        .contains("name: b\n        service_level: {share: 0.9, within: 2m}", "target_wait: 1s");
  }

  @Test
  void aReplayTakesRealOutcomesPaysForResolutionsAndJudgesAServiceLevel() throws IOException {
    Path bots =
        Files.writeString(
            folder.resolve("bots.csv"),
            "type,bot,success_rate,cost,cost_per_resolution\na,bot,1,0.25,2");
    Path calls =
        Files.writeString(
            folder.resolve("calls.csv"),
            """
        arrived_at,type,handle_seconds,score,solved
        2026-03-02 09:00:00,a,100,0.1,no
        2026-03-02 09:00:00,a,100,,no
        2026-03-02 09:00:00,a,100,0.9,
        """);

    JsonObject result =
        policy(
            simulate(
                "replay --policy always-bot --agents 1 --service-level 50%/20s --column resolved_by:BOT=solved --bots",
                bots, calls),
            0);

    assertThat(result.get("spend").getAsDouble()).isEqualTo(3 * 0.25 + 2);
    assertThat(result.get("service_level").getAsDouble()).isEqualTo(0.5);
    assertThat(result.get("p99_wait_seconds").getAsDouble()).isEqualTo(99);
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("always-bot answers 50% of calls within 20 s", "99th pct.");
  }

  /** One agent cannot take two calls at once, so the goal needs a bot that never fails. */
  @Test
  void theTableForWorseBotsJudgesTheRecommendedPolicyAndAveragedPricesAreOwnedUpTo()
      throws IOException {
    Path bots =
        Files.writeString(
            folder.resolve("bots.csv"), "type,bot,success_rate,cost\na,bot,1,1\nb,bot,1,3");
    StringBuilder log = new StringBuilder(LOG_HEADER);
    for (int call = 0; call < 120; call++) {
      Instant time = Instant.parse("2026-03-02T09:00:00Z").plusSeconds(call * 30L);
      log.append("%s,%s,100\n".formatted(time, call % 2 == 0 ? "a" : "b"));
    }
    Path calls = Files.writeString(folder.resolve("calls.csv"), log);

    Tandem.Result result =
        run(
            "replay --agents 1 --target-wait 1s --policy never-bot --policy always-bot --bots",
            bots,
            calls);

    assertThat(result.out())
        .as(result.err())
        .contains("Use always-bot, for 240 ", "those of always-bot", "This leans on the bots")
        .containsPattern("Today +missed +0 ")
        .containsPattern("a quarter less often +missed +240 ")
        .containsPattern("as assumed +met +240 ");
    for (String file : List.of("tandem.yaml", "report.html")) {
      assertThat(folder.resolve(file)).content().contains("from 1.00 to 3.00", "average of 2.00");
    }
    assertThat(folder.resolve("frontier.svg")).content().contains(">Recommended<", ">Today<");
  }

  /** The small bot resolves every parcel and no refund, and the large one every other refund. */
  @Test
  void aReplayLearnsFromTextsThatItNeverShowsAndPaysForSecondAttempts() throws IOException {
    Path bots =
        Files.writeString(
            folder.resolve("bots.csv"),
            "type,bot,success_rate,cost\na,small,0.5,1\na,large,0.75,10");
    StringBuilder log =
        new StringBuilder(
            LOG_HEADER.strip() + ",text,resolved_by:small,resolved_by:large,cost:large\n");
    List<String> rows =
        List.of("my parcel,1,1,", "\"a\nrefund\",0,1,4", "my parcel,1,1,", "\"a\nrefund\",0,0,");
    for (int call = 0; call < 400; call++) {
      log.append(
          "%s,a,20,%s\n"
              .formatted(
                  Instant.parse("2026-03-02T09:00:00Z").plusSeconds(call * 61L),
                  rows.get(call % 4)));
    }
    Path calls = Files.writeString(folder.resolve("calls.txt"), log);

    JsonObject result =
        policy(
            simulate(
                "replay --policy always-bot --agents 1 --max-bot-attempts 2 --bots", bots, calls),
            0);

    assertThat(result.get("spend").getAsDouble()).isEqualTo(400 + 100 * 4 + 100 * 10);
    assertThat(result.get("second_attempts").getAsDouble()).isEqualTo(200);
    assertThat(result.get("second_attempts_resolved").getAsDouble()).isEqualTo(100);
    assertThat(first(result, "predictions").get("helping_share").getAsDouble()).isEqualTo(1);
    assertThat(folder.resolve("tandem.yaml")).content().contains("max_bot_attempts: 2");
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("for small")
        .doesNotContain("parcel");
  }

  /**
   * On two-bots, always-bot pays 0.2 for every task, and 1 for the 51.1% that the small bot fails,
   * if it hears of that before the horizon.
   */
  @Test
  void bothMeasuresOfRegretAgreeWhenBotsAreChained() throws IOException {
    for (int delay : List.of(0, 20)) {
      JsonObject result =
          policy(
              simulate(
                  "run --scenario two-bots --policy always-bot --horizon 300 --runs 10 --bot-delay "
                      + delay),
              0);

      assertThat(result.get("spend").getAsDouble())
          .isCloseTo(300 * 0.2 + (300 - delay) * 0.511, withinPercentage(4));
      assertThat(result.get("regret").getAsDouble())
          .isCloseTo(
              result.get("regret_raw").getAsDouble(),
              within(3 * result.get("regret_raw_se").getAsDouble()));
    }
  }

  @Test
  void aPolicyThatSpendsNothingOnAGeneratedDeskTiesWithOverflow() throws IOException {
    JsonObject results =
        simulate("desks --desks 1 --seed 182 --policy overflow:threshold=1000000000");

    JsonObject desk = results.getAsJsonArray("desks").get(0).getAsJsonObject();
    assertThat(desk.get("always_bot_spend").getAsDouble()).isPositive();
    assertThat(policy(desk, 0).get("spend").getAsDouble()).isZero();
    assertThat(policy(results, 0).get("spend_ratio").getAsDouble()).isEqualTo(1);
    assertThat(folder.resolve("desks.csv")).content().hasLineCount(2);
  }

  /** The simulator fails unless the server's spend and counts are its own. */
  @Test
  void aTicketSystemsUpdatesGiveTheServerTheTrueAccount() throws IOException {
    JsonObject results =
        simulate("desks --desks 1 --seed 182 --imperfect-reports --second-attempts");

    JsonObject desk = results.getAsJsonArray("desks").get(0).getAsJsonObject();
    assertThat(desk.get("traits").getAsString())
        .contains(
            "ticket system",
            "timeouts",
            "reopenings",
            "hang-ups",
            "paid per resolution",
            "second attempts");
    assertThat(desk.get("always_bot_spend").getAsDouble()).isPositive();
  }

  @Test
  void aNewDeskIsPlannedFromItsGuesses() throws IOException {
    String desk =
        """
        desk {
          name: 'new' ephemeral: true
          bots { name: 'b' cost_per_resolution: 2 }
          types { name: 'a' expected_work { seconds: 360 } expected_success { key: 'b' value: 0.5 } }
        }
        """;
    server.admin().createDesk(TextFormat.parse(desk, CreateDeskRequest.class));

    Tandem.Result plan =
        WarmTandem.run(
            "plan",
            "--desk",
            "new",
            "--agents",
            "3",
            "--tasks-per-hour",
            "40",
            "--target",
            server.target());
    server.admin().deleteDesk(DeleteDeskRequest.newBuilder().setDesk("new").build());

    // That is 4 agents' work, so 10 tasks an hour must be resolved. Their penalties are not spend.
    assertThat(plan.out())
        .as(plan.err())
        .contains("or 20.00 an hour", "b 50.0%", "expected_work", "expected_success");
  }

  @Test
  void liveTrafficStartsFromAWeekWithTextTwoGoalsAndATrial() throws Exception {
    Process live =
        Tandem.command("sim", "live", "--rate", "0.0001", "--target", server.target()).start();
    try {
      assertThat(live.inputReader(UTF_8).lines().limit(2)).last().asString().contains(" tasks, ");
      SnapshotResponse week =
          server
              .policy()
              .snapshot(SnapshotRequest.newBuilder().setDesk(desks().get(0).getName()).build());

      assertThat(week.getTime().getSeconds() - week.getTrial().getStartedAt().getSeconds())
          .isCloseTo(7 * 86_400L, within(3600L));
      assertThat(week.getGoalsList()).hasSize(2).allMatch(goal -> goal.getRecentTasks() > 0);
      assertThat(week.getPredictions().getBotsList()).anyMatch(BotPredictions::getHelping);
      assertThat(week.getTrial().getSpendPerTask().getUpper()).isNegative();
      assertThat(week.getTroublesList()).isEmpty();

      live.toHandle().destroy();
      assertThat(live.waitFor(60, SECONDS)).isTrue();
    } finally {
      live.destroyForcibly();
    }
  }

  @Test
  void liveTrafficCanBePlannedForAndIsDeletedOnASignal() throws Exception {
    Process live =
        Tandem.command(
                "sim",
                "live",
                "--duration",
                "1m",
                "--rate",
                "20",
                "--agents",
                "30",
                "--policy",
                "fixed-share:share=0.5",
                "--target",
                server.target())
            .start();
    try {
      assertThat(live.inputReader(UTF_8).readLine()).startsWith("Feeding desk");
      Desk desk = desks().get(0);
      assertThat(desk.hasTargetWait() && desk.hasBudget() && desk.hasTrial()).isTrue();
      awaitCompletedWork(desk);

      Tandem.Result plan =
          WarmTandem.run(
              "plan", "--desk", desk.getName(), "--agents", "500", "--target", server.target());
      assertThat(plan.out()).as(plan.err()).contains("With 500 agents", "no bot is needed");

      live.toHandle().destroy();
      assertThat(live.waitFor(60, SECONDS)).isTrue();
      assertThat(live.getErrorStream()).isEmpty();
    } finally {
      live.destroyForcibly();
    }
  }

  @Test
  void aPolicyThatTheServerRefusesIsOneLineThatListsTheValidOnes() {
    Tandem.Result result =
        Tandem.run(arguments("run --scenario paper --policy never-bot --policy nonesuch"));

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(1).contains("nonesuch", "ucb-dpp");
  }

  @Test
  void startsAServerOfItsOwnWhenThereIsNoTarget() {
    Tandem.Result result =
        Tandem.run(
            "sim",
            "run",
            "--scenario",
            "paper",
            "--policy",
            "always-bot",
            "--horizon",
            "50",
            "--runs",
            "1",
            "--out",
            folder);

    assertThat(result.out()).as(result.err()).containsPattern("always-bot .* 50.0");
  }

  @Test
  void theDemoSaysThatOneRunIsRoughAndNamesNoWinner() {
    Tandem.Result result = Tandem.run("demo", "--runs", "1", "--out", folder);

    String caveat = "With only 1 run, the figures are rough.";
    assertThat(result.out()).as(result.err()).contains("there is no winner", caveat);
    assertThat(folder.resolve("report.html")).content().contains(caveat);
  }

  private static void awaitCompletedWork(Desk desk) throws InterruptedException {
    SnapshotRequest request = SnapshotRequest.newBuilder().setDesk(desk.getName()).build();
    while (server.policy().snapshot(request).getTotals().getClosedByAgent() < 5) {
      Thread.sleep(100);
    }
  }

  /** The bot resolves every call of type a and none of type b. */
  private JsonObject replay(String log, String options, Object... more) throws IOException {
    Path bots =
        Files.writeString(
            folder.resolve("bots.csv"), "type,bot,success_rate,cost\na,bot,1,1\nb,bot,0,1");
    Path calls = Files.writeString(folder.resolve("calls.csv"), log);
    return simulate(
        "replay " + options,
        Stream.concat(Stream.of(more), Stream.of("--bots", bots, calls)).toArray());
  }

  /**
   * Four agents, open on weekdays, where a rule that uses the bot two times in three saves a third.
   */
  @Test
  void aRehearsalSaysHowLongATrialWouldTakeAndItsIntervalHoldsTheTruth() throws IOException {
    Random random = new Random(1);
    StringBuilder calls = new StringBuilder(LOG_HEADER);
    for (int day = 0; day < 19; day += day % 7 == 4 ? 3 : 1) {
      Instant opens = Instant.parse("2027-01-04T09:00:00Z").plus(Duration.ofDays(day));
      random
          .ints(250, 0, 8 * 3600)
          .sorted()
          .forEach(
              second ->
                  calls.append(
                      opens.plusSeconds(second) + ",t," + random.nextInt(100, 700) + "\n"));
    }
    Path log = Files.writeString(folder.resolve("log.csv"), calls);
    Path bots =
        Files.writeString(folder.resolve("bots.csv"), "type,bot,success_rate,cost\nt,b,0.5,1");
    String command =
        "replay --agents 4 --policy fixed-share:share=0.667 --trial always-bot --runs 1";

    Tandem.Result result = run(command + " --bots", bots, log);

    assertThat(result.out()).as(result.err()).containsPattern("would need [123] weeks? to show");
    List<String> spend =
        Splitter.on(',').splitToList(Files.readAllLines(folder.resolve("trials.csv")).get(1));
    assertThat(Double.parseDouble(spend.get(5))).isCloseTo(-1 / 3.0, within(0.03));
    assertThat(spend.get(8)).as("always held").isEqualTo("true");
    assertThat(run(command + " --trial-period 10m --bots", bots, log).out())
        .contains("would not work", "settles too slowly");
  }

  private JsonObject simulate(String words, Object... more) throws IOException {
    Tandem.Result result = run(words, more);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return JsonParser.parseString(Files.readString(folder.resolve("results.json")))
        .getAsJsonObject();
  }

  private static JsonObject policy(JsonObject results, int index) {
    return results.getAsJsonArray("results").get(index).getAsJsonObject();
  }

  private static JsonObject first(JsonObject results, String list) {
    return results.getAsJsonArray(list).get(0).getAsJsonObject();
  }

  private Tandem.Result run(String words, Object... more) {
    return WarmTandem.run(arguments(words, more));
  }

  private Object[] arguments(String words, Object... more) {
    List<Object> arguments = new ArrayList<>(Splitter.on(' ').splitToList("sim " + words));
    Collections.addAll(arguments, more);
    Collections.addAll(arguments, "--target", server.target(), "--out", folder);
    return arguments.toArray();
  }

  private static List<Desk> desks() {
    return server.admin().listDesks(ListDesksRequest.getDefaultInstance()).getDesksList();
  }
}
