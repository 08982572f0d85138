package dev.tandem.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorCommandsTest {
  private static final String EVERYTHING =
      "--policy overflow:threshold=3 --shadow-policy never-bot --type billing=2 --human-only legal"
          + " --bot small=0.1 --bot large=0.5 --target-wait 90s --max-wait 1h --budget 20"
          + " --budget-period 24h --bot-timeout 1m --assignment-timeout 2h --agent-timeout 3m"
          + " --slot 5s --horizon 1000 --closed-types";

  private static final String TICKETS =
      "--cost-per-resolution fin=0.99 --failure-penalty fin=0.2 --bot llama3:8b=0.1"
          + " --expected-work billing=4m --expected-success billing=FIN:60%"
          + " --expected-success billing=llama3:8b:0.3 --service-level 80%/20s --budget 9"
          + " --budget-renews Monthly --time-zone Europe/Rome --holiday 2027-12-25"
          + " --bot-when-closed --open";
  private static final String WEEKDAYS = "mon-fri 09:00-17:00";

  private final TestServer server = new TestServer();
  private final Shell shell = new Shell(server.server);

  @TempDir Path folder;

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void attemptsCanBeNamedTakenBackAndRated() {
    shell.out("desk create d --policy always-bot --bot small=0.1 --bot large=0.5");
    shell.out("decide d --task T1 --type billing");
    shell.out("observe d bot-not-run T1");
    shell.out("observe d bot-resolved T1 --bot large");
    shell.out("observe d dissatisfied T1");

    assertThat(shell.out("desk show d"))
        .containsPattern("Spend +0.5\n")
        .containsPattern("Rated +1, of which 1 dissatisfied")
        .containsPattern("large +1 +0 ");
  }

  @Test
  void aClockThatIsAheadIsShownAndReset() {
    server.skew = Duration.ofDays(365);
    shell.out("desk create d");
    shell.out("decide d --task T1 --type billing");
    server.skew = Duration.ZERO;

    assertThat(shell.out("desk show d"))
        .containsPattern("Warning: The desk's clock .* 365 d ahead");
    assertThat(shell.out("desk reset-clock d")).containsPattern("went back 36[45]d");
    assertThat(shell.out("desk show d")).doesNotContain("Warning").contains("1 decided");
  }

  @Test
  void aTicketGoesFromTheBotToAnAgentAndCanBeExplained() {
    shell.out("desk create d --policy always-bot --bot assistant=0.4");

    assertThat(shell.out("decide d --task T1 --type billing")).contains("goes to bot 'assistant'");
    assertThat(shell.out("observe d bot-failed T1 --cost 0.7")).contains("Recorded");
    assertThat(shell.out("decide d --agent a --skill legal")).contains("Nothing waits");
    assertThat(shell.out("decide d --agent a")).contains("task T1 (billing) as assignment 1");
    shell.out("observe d completed T1 --assignment 1 --work 4m");

    assertThat(shell.out("observe d completed T1 --assignment 1")).contains("known already");
    assertThat(shell.out("desk show d")).contains("1 by an agent").containsPattern("billing .* 4m");
    assertThat(shell.out("desk decisions d --task T1"))
        .containsPattern("Why +Every task goes to the bot")
        .containsPattern("Cost +0.7")
        .containsPattern("Now +closed by agent");
    assertThat(shell.err("desk decisions d --task t1")).contains("no task 't1'", "7d");
    assertThat(shell.err("observe d cancelled T2")).contains("no task 'T2'");
  }

  @Test
  void theOtherEventsReachTheDesk() {
    shell.out("desk create d");
    shell.out("observe d queued T1 --type billing");
    shell.out("decide d --agent a");
    shell.out("observe d returned T1 --assignment 1");
    shell.out("observe d agent-left a");
    shell.out("observe d cancelled T1");
    assertThat(server.snapshot().getTotals().getCancelled()).isEqualTo(1);
    assertThat(server.snapshot().getAgentsOnDuty()).isZero();

    shell.out("observe d reopened T1");
    assertThat(server.snapshot().getTypes(0).getWaiting()).isEqualTo(1);
  }

  @Test
  void errorsDeclinesAndPrioritiesReachTheDesk() {
    shell.out("desk create d --policy always-bot");
    shell.out("observe d queued T1 --type billing");
    shell.out("decide d --task T2 --type billing --priority 3 --score -0.25");
    shell.out("observe d bot-error T2");

    assertThat(shell.out("decide d --agent a1 --person ann")).contains("task T2");
    shell.out("observe d declined T2 --assignment 1");
    assertThat(shell.out("decide d --agent a2 --person ann")).contains("task T1");

    assertThat(shell.out("desk show d")).containsPattern("Bot errors +1");
    assertThat(shell.out("desk decisions d")).contains("billing (priority 3)");
    assertThat(shell.out("desk decisions d --task T2"))
        .containsPattern("Priority +3")
        .containsPattern("Score +-0.25");
  }

  @Test
  void aTicketSystemsUpdatesReachTheDesk() {
    shell.out("desk create d");
    shell.out("observe d agent-available a --person ann --skill legal");
    shell.out("observe d updated T1 --type billing --status On-Hold");

    assertThat(shell.out("observe d updated T1 --status waiting --as-of 2020-01-01T09:30+01:00"))
        .contains("something newer");
    assertThat(shell.out("desk decisions d")).contains("on hold");
    assertThat(server.snapshot().getAgentsOnDuty()).isEqualTo(1);
    assertThat(server.snapshot().getTypes(0).getAgentsOnDuty()).isZero();

    shell.out("observe d updated T1 --status resolved --agent bob --work 7m");
    assertThat(shell.out("desk show d")).contains("1 by an agent").containsPattern("billing .* 7m");
  }

  @Test
  void updateChangesOnlyWhatIsNamed() {
    shell.out("desk create d " + EVERYTHING);
    JsonObject expected = shell.settings("d");
    expected.getAsJsonObject("budget").addProperty("limit", 30.0);
    expected.getAsJsonArray("types").get(1).getAsJsonObject().addProperty("backlog_weight", 4.0);

    shell.out("desk update d --budget 30 --type LEGAL=4");

    assertThat(shell.settings("d")).isEqualTo(expected);
    assertThat(shell.out("desk show d"))
        .contains("30 per 1d", "legal (weight 4) (human only)", "bot 1m, assignment 2h, agent 3m");
  }

  @Test
  void updateTakesSettingsAway() {
    shell.out("desk create d " + EVERYTHING);

    shell.out(
        "desk update d --clear shadow-policy --clear max-wait --clear budget-period"
            + " --remove-bot small --remove-type billing --no-human-only legal --no-closed-types");

    assertThat(shell.out("desk show d"))
        .doesNotContain("Shadow", "Max wait", "small", "billing", "human only", "(closed)")
        .contains("20 in all", "overflow:threshold=3", "1m30s");
    assertThat(shell.err("desk update d --remove-bot tiny")).contains("no bot 'tiny'", "large");
    assertThat(shell.run("desk update d --remove-bot large").err()).contains("needs a bot");
  }

  @Test
  void optionsAndAFileAsPeopleWriteItGiveTheSameDesk() throws IOException {
    String yaml =
        """
        service_level: 80%/20s
        budget: {limit: 9, renews: MONTHLY}
        bots:
          - {name: "llama3:8b", cost: 0.1}
          - {name: fin, cost_per_resolution: 0.99, failure_penalty: 0.2}
        types:
          - {name: billing, expected_work: 4m, expected_success: {FIN: 0.6, "llama3:8b": 30%}}
        calendar:
          time_zone: Europe/Rome
          open: mon-fri 09:00-17:00
          holidays: [2027-12-25]
          bot_when_closed: yes
        """;
    shell.out("desk create d --file", Files.writeString(folder.resolve("d.yaml"), yaml));
    JsonObject declared = shell.settings("d");
    shell.out("desk delete d --yes");

    assertThat(shell.out("desk create d " + TICKETS, WEEKDAYS))
        .contains("80% within 20s", "9 monthly", "(expected success FIN 60%, llama3:8b 30%)");
    assertThat(shell.settings("d")).isEqualTo(declared);
  }

  @Test
  void aRestatedValueLeavesTheRestAlone() {
    shell.out("desk create d " + TICKETS, WEEKDAYS);

    assertThat(
            shell.out(
                "desk update d --bot Fin=0.05 --type billing=2 --expected-success billing=fin:0.7"
                    + " --holiday 2027-12-25 --holiday 2028-01-01 --open",
                "mon 10:00-12:00",
                "--open",
                "sat,sun 22:00-06:00"))
        .contains(
            "fin (cost 0.05) (cost per resolution 0.99) (failure penalty 0.2)",
            "billing (weight 2) (expected work 4m) (expected success fin 70%, llama3:8b 30%)",
            "Europe/Rome (open mon 10:00-12:00, sat,sun 22:00-06:00)",
            "(holidays 2027-12-25, 2028-01-01) (bot when closed)");
    assertThat(shell.err("desk update d --failure-penalty fim=1")).contains("no bot 'fim'");
  }

  @Test
  void aSettingReplacesItsRivalUnlessBothAreGiven() {
    shell.out("desk create d " + TICKETS, WEEKDAYS);

    assertThat(shell.out("desk update d --target-wait 1m --budget-period 1h"))
        .contains("Target wait", "9 per 1h")
        .doesNotContain("Service level");
    assertThat(shell.out("desk update d --service-level 99.9%/1m --budget-renews daily"))
        .contains("99.9% within 1m", "9 daily")
        .doesNotContain("Target wait");
    assertThat(shell.out("desk list")).contains("99.9% within 1m");
    assertThat(shell.err("desk update d --target-wait 1m --service-level 80/20"))
        .contains("cannot be set together");
  }

  @Test
  void pricesGuessesAndTheCalendarCanBeTakenAway() {
    shell.out("desk create d " + TICKETS, WEEKDAYS);

    assertThat(shell.out("desk update d --remove-bot LLAMA3:8b --remove-holiday 2027-12-25"))
        .contains("(expected success FIN 60%)", WEEKDAYS)
        .doesNotContain("holidays");
    assertThat(shell.err("desk update d --remove-holiday 2027-12-25")).contains("no holiday");
    assertThat(
            shell.out(
                "desk update d --no-cost-per-resolution fin --no-failure-penalty fin"
                    + " --no-expected-work billing --no-expected-success billing --clear open"
                    + " --clear service-level --clear budget-renews --clear time-zone"
                    + " --no-bot-when-closed"))
        .contains("9 in all")
        .containsPattern("Calendar +UTC\\R")
        .doesNotContain("resolution", "penalty", "expected", "Service level");
    assertThat(shell.out("desk update d --clear calendar")).doesNotContain("Calendar");
  }

  @Test
  void aSettingThatIsGivenTwiceIsBadUsage() {
    assertThat(shell.run("desk create d --horizon 1 --horizon 2").exitCode()).isEqualTo(2);
  }

  @Test
  void aBudgetPeriodAloneDoesNotTurnTheBotsOff() {
    assertThat(shell.err("desk create d --budget-period 1d")).contains("needs --budget");
  }

  @Test
  void theJsonOfADeskIsADeskFile() throws IOException {
    shell.out(
        "desk create d "
            + EVERYTHING
            + " --expected-success billing=small:5% --holiday 2027-12-25");
    Path file = Files.writeString(folder.resolve("d.json"), shell.settings("d").toString());

    shell.out("desk create twin --file", file);

    JsonObject twin = shell.settings("twin");
    twin.addProperty("name", "d");
    assertThat(twin).isEqualTo(shell.settings("d"));
  }

  @Test
  void aRefusedFileIsReportedByLineAndChangesNothing() throws IOException {
    shell.out("desk create d --target-wait 1m");
    Path file =
        Files.writeString(
            folder.resolve("d.yaml"),
            "name: d\npolicy:\n  name: overflow\n  parameters:\n    threshold: 1\n    limit: 3\n");

    assertThat(shell.err("desk update --file", file)).contains("d.yaml:6: policy.parameters.limit");
    assertThat(shell.out("desk list")).containsPattern("d +shadow-price .* 1m");
  }

  @Test
  void showsWhereTheShadowDiffers() {
    shell.out("desk create d --policy always-bot --shadow-policy always-bot");
    server.route("same");
    shell.out("desk update d --shadow-policy never-bot");
    server.route("other");

    assertThat(shell.out("desk decisions d --shadow-differs"))
        .contains("other", "Would have chosen a person")
        .doesNotContain("same");
    assertThat(shell.out("desk show d")).contains("differs on 1 of 1 routings");
  }

  @Test
  void listsFollowThePages() {
    server.create("name: 'd' ephemeral: true");
    server.observe(
        String.join(" ", IntStream.range(0, 900).mapToObj(OperatorCommandsTest::queued).toList()));
    server.observe(
        String.join(
            " ", IntStream.range(900, 1300).mapToObj(OperatorCommandsTest::queued).toList()));
    IntStream.range(0, 1000).forEach(i -> server.create("name: 'd" + i + "' ephemeral: true"));

    assertThat(shell.json("desk decisions d --limit 1200").getAsJsonArray("decisions"))
        .hasSize(1200);
    assertThat(shell.out("desk list")).hasLineCount(1 + 1001);
  }

  @Test
  void idsCannotSteerTheTerminal() {
    String id = "a\u001b[2J\n\u009b\u202e\u200f\udb40\udc41b";
    shell.out("desk create d");
    String printed =
        shell.out("decide d --type billing --task", id)
            + shell.out("desk decisions d")
            + shell.out("desk decisions d --json")
            + shell.out("desk decisions d --task", id)
            + shell.err("desk decisions d --task", id + "?");

    assertThat(printed)
        .doesNotContain("\u001b", "\u009b", "\u202e", "\u200f", "\udb40\udc41")
        .contains("a\\u001b[2J");
    JsonObject decision =
        shell.json("desk decisions d").getAsJsonArray("decisions").get(0).getAsJsonObject();
    assertThat(decision.getAsJsonObject("task").get("id").getAsString()).isEqualTo(id);
  }

  @Test
  void anExportBringsADeletedDeskBack() {
    shell.out("desk create d --policy always-bot");
    server.route("T1");
    Path file = folder.resolve("d.tandem");
    shell.out("desk export d", file);
    assertThat(shell.err("desk import", file)).contains("ALREADY_EXISTS");

    shell.out("desk delete d --yes");
    shell.out("desk import", file);

    assertThat(shell.out("desk decisions d")).contains("T1", "with bot");
  }

  @Test
  void exportNeitherOverwritesUnaskedNorLeavesAPartOfAFile() throws IOException {
    shell.out("desk create d");
    Path file = Files.writeString(folder.resolve("d.tandem"), "precious");

    assertThat(shell.err("desk export d", file)).contains("--force");
    assertThat(shell.err("desk export absent --force", file)).contains("NOT_FOUND");
    assertThat(shell.err("desk export d --force", folder)).contains("not a file");
    assertThat(shell.err("desk export d", folder.resolve("no/d")))
        .contains("no such file or folder");
    assertThat(folder.toFile().list()).containsExactly("d.tandem");
    assertThat(file).hasContent("precious");

    shell.out("desk export d --force", file);
    assertThat(shell.out("desk import --name copy", file)).contains("'copy'");
  }

  @Test
  void importNamesAFileThatIsNotAWholeExport() throws IOException {
    shell.out("desk create d");
    Path file = folder.resolve("d.tandem");
    shell.out("desk export d", file);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 40));
    Path large = Files.write(folder.resolve("large"), new byte[3 << 20]);

    assertThat(shell.err("desk import", file)).contains("d.tandem is damaged or cut short");
    assertThat(shell.err("desk import", large)).contains("large is not an exported desk");
  }

  @Test
  void describesPoliciesAndRefusesUnknownOnes() {
    shell.out("desk create d");

    assertThat(shell.out("policies")).contains("ucb-dpp", "hoeffding");
    assertThat(shell.out("policies Overflow")).contains("threshold", "Default: the agents on duty");
    assertThat(shell.err("policies ucb")).contains("valid are");
    assertThat(shell.err("desk set-policy d overflow:x=1")).contains("unknown parameter 'x'");
    assertThat(shell.err("plugins reload")).contains("without --plugins");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          desk craete d                         | did you mean create?
          desk create                           | give the desk's name
          desk create d --bot small             | NAME=COST
          desk create d --target-wait soon      | is not a duration
          desk create d --service-level 80%     | is not a service level
          desk create d --budget-renews yearly  | is not one of [daily, weekly, monthly]
          desk create d --expected-success t=1  | is not a bot and a share
          desk create d --bot small=cheap       | 'cheap' is not a number
          desk create --file f --budget 1       | not both
          desk update d                         | name something to change
          desk update d --clear policy          | is not one of [shadow-policy,
          desk decisions d --limit 0            | at least 1
          decide d --task T1                    | go together
          observe d cancelled T1 --cost 1       | --cost does not go with cancelled
          decide d --agent a --priority 1       | need --task
          observe d updated T1                  | updated needs --status
          observe d updated T1 --status open    | is not one of [with-bot, waiting,
          observe d updated T1 --as-of 9:30     | is not a time
          observe d returned T1                 | returned needs --assignment
          """)
  void badUsageIsOneLineAndExitsWithTwo(String line, String problem) {
    Shell.Result result = shell.run(line);

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains(problem);
  }

  private static String queued(int number) {
    return "events {task_queued {task {id: 'T" + number + "' type: 'billing'}}}";
  }
}
