package dev.tandem.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.base.Splitter;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A manager's way from a log to a desk, with the packaged commands and server. */
class WhatIfIT {
  private static final String TYPE = "caf\u00e9: \"no\" #1";

  @TempDir static Path folder;

  private static ServerProcess server;
  private static Path log;
  private static Path bots;
  private static final LongSummaryStatistics loggedWaits = new LongSummaryStatistics();

  /** Six days of three agents, whose calls ring for 3 s and leave them 30 s of notes. */
  @BeforeAll
  static void writeALog() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder rows =
        new StringBuilder("arrived_at\ttype\thandle_seconds\twait_seconds\tagent\n");
    List<Long> free = new ArrayList<>(List.of(0L, 0L, 0L));
    for (int day = 0; day < 6; day++) {
      long opens = Instant.parse("2026-03-02T09:00:00Z").getEpochSecond() + 86_400L * day;
      for (long now = opens;
          now < opens + 4 * 3600;
          now += Math.round(100 * random.nextExponential())) {
        int agent = free.indexOf(Collections.min(free));
        long wait = Math.max(0, free.get(agent) - now) + 3;
        long handle = 1 + Math.round(180 * random.nextExponential());
        loggedWaits.accept(wait);
        free.set(agent, now + wait + handle + 30);
        rows.append(
            "%s\t%s\t%s\t%s\ta%s\n"
                .formatted(Instant.ofEpochSecond(now), TYPE, handle, wait, agent));
      }
    }
    log = Files.writeString(folder.resolve("log.tsv"), rows);
    bots = Files.writeString(folder.resolve("bots.csv"), "type,bot,success_rate,cost\n*,bot,0.5,1");
    server = ServerProcess.start("--store", "memory");
  }

  @AfterAll
  static void stopServer() {
    server.close();
  }

  @Test
  void thePlannedShiftsMeetTheTargetInAReplayAndTheDeskCanGoLive() throws IOException {
    Path out = folder.resolve("plan");
    Tandem.Result plan = run("plan --target-wait 30s --agent-cost 40 --currency CHF --out", out);
    JsonObject week = results(out).getAsJsonObject("week");

    JsonObject people =
        replay(
            "--what-if --target-wait 30s --policy never-bot --shifts",
            out.resolve("shifts-without-bots.csv"));
    JsonObject chosen = week.getAsJsonObject(results(out).get("recommended").getAsString());
    String policy = chosen.get("policy").getAsString();
    JsonObject again =
        replay(
            "--what-if --target-wait 30s --agent-cost 40 --runs 3 --no-sensitivity --policy "
                + policy
                + " --shifts",
            out.resolve("shifts-cheapest.csv"));
    JsonObject both =
        replay(
            "--what-if --target-wait 30s --policy always-bot --shifts",
            out.resolve("shifts-with-bots.csv"));

    assertThat(plan.out())
        .startsWith("Read ")
        .contains("The model matches the log", "3 s of ringing");
    assertThat(meanWait(people))
        .isLessThanOrEqualTo(30)
        .isCloseTo(
            week.getAsJsonObject("without_bots").get("mean_wait_seconds").getAsDouble(),
            within(1e-6));
    assertThat(policy).startsWith("shadow-price");
    assertThat(meanWait(again))
        .isLessThanOrEqualTo(30)
        .isEqualTo(figure(chosen, "mean_wait_seconds"));
    assertThat(figure(first(again), "spend"))
        .isPositive()
        .isCloseTo(figure(chosen, "spend"), withinPercentage(1));
    JsonObject today = results(out).getAsJsonObject("today");
    assertThat(figure(today, "most_agents")).isEqualTo(3);
    assertThat(figure(today, "agent_hours")).isCloseTo(3 * 4 * 6, withinPercentage(5));
    assertThat(figure(today, "mean_wait_seconds"))
        .isCloseTo(loggedWaits.getAverage(), within(1e-6));
    for (JsonObject report : List.of(results(out), again)) {
      assertThat(figure(report.getAsJsonObject("saving"), "money"))
          .isCloseTo(40 * figure(today, "agent_hours") - figure(chosen, "total_cost"), within(1.0));
    }
    assertThat(out.resolve("report.html")).content().contains("CHF ", ">Cheapest</text>");
    assertThat(meanWait(both)).isLessThanOrEqualTo(30);
    assertThat(both.get("recommended").getAsString()).isEqualTo("always-bot");
    assertThat(both.getAsJsonArray("sensitivity").asList())
        .map(luck -> meanWait(luck.getAsJsonObject()))
        .hasSize(3)
        .doesNotHaveDuplicates()
        .isSortedAccordingTo(Collections.reverseOrder());
    assertThat(out.resolve("tandem.yaml"))
        .content()
        .contains("target_wait: 30s", "name: shadow-price", "mon-sat 09:00-13:00");
    for (Path config : List.of(out.resolve("tandem.yaml"), folder.resolve("replay/tandem.yaml"))) {
      Tandem.Result check = WarmTandem.run("serve", "--config", config, "--check");
      assertThat(check.exitCode()).as(check.err()).isZero();
    }
  }

  @Test
  void staffWhoDoNotGiveTheLogsWaitsGetNoRecommendation() throws IOException {
    Path out = folder.resolve("mismatch");

    Tandem.Result replay = run("sim replay --agents 2 --policy never-bot --out", out);

    JsonObject results = results(out);
    JsonObject calibration = results.getAsJsonObject("calibration");
    assertThat(replay.out())
        .startsWith("The model does not match this log")
        .contains("No policy is recommended");
    assertThat(calibration.get("trusted").getAsBoolean()).isFalse();
    assertThat(calibration.get("simulated_wait_seconds").getAsDouble())
        .isCloseTo(meanWait(results), within(1e-6));
    assertThat(results.get("recommended").isJsonNull()).isTrue();
    assertThat(out.resolve("tandem.yaml")).doesNotExist();
  }

  @Test
  void aMissedGoalIsRedAndLeavesNothingToGoLiveWith() throws IOException {
    Path out = Files.createDirectories(folder.resolve("missed"));
    Files.writeString(out.resolve("tandem.yaml"), "from an earlier run");
    Path shifts =
        Files.writeString(
            folder.resolve("teams.csv"), "days,from,to,agents,skill\nall,9:00,14:00,3,x");

    Tandem.Result replay =
        run(
            "sim replay --what-if --service-level 99%/20s --policy never-bot --shifts",
            shifts, "--out", out);

    assertThat(replay.err()).contains("this column is ignored: skill");
    assertThat(out.resolve("tandem.yaml")).doesNotExist();
    assertThat(out.resolve("report.html"))
        .content()
        .contains("verdict BAD", "this column is ignored: skill", "Percent answered within 20 s")
        .doesNotContain("verdict GOOD", "tile GOOD", "Going live", "tandem.yaml", "Recommended");
  }

  private static JsonObject replay(String words, Path shifts) throws IOException {
    Path out = folder.resolve("replay");
    run("sim replay " + words, shifts, "--out", out);
    return results(out);
  }

  private static Tandem.Result run(String words, Object... more) {
    List<Object> arguments = new ArrayList<>(Splitter.on(' ').splitToList(words));
    Collections.addAll(arguments, more);
    Collections.addAll(arguments, log, "--bots", bots, "--target", server.target());
    Tandem.Result result = WarmTandem.run(arguments.toArray());
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result;
  }

  private static JsonObject results(Path out) throws IOException {
    return JsonParser.parseString(Files.readString(out.resolve("results.json"))).getAsJsonObject();
  }

  private static double meanWait(JsonObject results) {
    return figure(first(results), "mean_wait_seconds");
  }

  private static JsonObject first(JsonObject results) {
    return results.getAsJsonArray("results").get(0).getAsJsonObject();
  }

  private static double figure(JsonObject json, String name) {
    return json.get(name).getAsDouble();
  }
}
