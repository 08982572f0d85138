package dev.tandem.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Arguments;
import dev.tandem.api.Assessment;
import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.store.Store;
import dev.tandem.v1.CallResult;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class StatusPageTest {
  @AutoClose private final TestServer server = Browser.serve(Store.inMemory(), TestServer.LOOPBACK);
  private final Browser browser = Browser.at(server);

  @Test
  void showsQueuesWaitsSpendWhatWasLearnedAndWhy() {
    server.create(
        """
        name: 'D' manual_clock: true policy {name: 'always-bot'} shadow_policy {name: 'never-bot'}
        bots {name: 'helper' cost: 0.5} budget {limit: 2} target_wait {seconds: 20}
        types {name: 'legal' human_only: true}
        """);
    for (int i = 1; i <= 4; i++) {
      server.decide("task {id: 't%d' type: 'billing'} time {seconds: 100}".formatted(i));
      server.observe("events {bot_outcome {task_id: 't%d' resolved: %b}}".formatted(i, i > 2));
    }
    long assignment = server.decide("agent {id: 'a'} time {seconds: 130}").getAssignment().getId();
    server.observe(
        "events {work_outcome {task_id: 't1' assignment_id: %d completed: true}} time {seconds: 190}"
            .formatted(assignment));

    assertThat(browser.read("/"))
        .contains(
            "Waiting 1 oldest 90 s",
            "Mean wait 60 s target 20 s",
            "Spend 2.00 of 2.00",
            "The budget is used up",
            "Sent to a bot 100% of 4 tasks",
            "Shadow differs 100% of 4 routings",
            "people only",
            // Wilson's interval for 2 of 4, and 60 s divided and multiplied by e^1.96.
            "50% 15% to 85%, from 4 attempts",
            "60 s 8.5 s to 7.1 min, from 1 task",
            "t4 billing helper",
            "The shadow would send it to people",
            "closed by a");
  }

  @Test
  void showsABotThatIsDownHoldsPeopleAndTheServiceLevel() {
    server.create(
        """
        name: 'd' manual_clock: true policy {name: 'always-bot'}
        bots {name: 'fin' cost_per_resolution: 0.99} service_level {share: 0.995 within {seconds: 20}}
        budget {limit: 50 renews: RENEWAL_MONTHLY} calendar {time_zone: 'Europe/Rome'}
        """);
    int errors = 0;
    while (!server.snapshot().getBots(0).getDown() && errors < 50) {
      server.decide(
          "task {id: 't%d' type: 'billing' priority: 2} time {seconds: 100}".formatted(errors));
      server.observe("events {bot_outcome {task_id: 't%d' error: true}}".formatted(errors++));
    }
    server.decide("agent {id: 'a1' person: 'ann'} time {seconds: 110}");
    server.decide("agent {id: 'a2' person: 'ann'} time {seconds: 160}");
    server.observe(
        "events {task_updated {task {id: 'h' type: 'billing'} status: TASK_STATUS_ON_HOLD}}");

    assertThat(browser.read("/"))
        .contains(
            "The bot fin is down",
            "fin down; 0.99 a resolution",
            "1 on hold",
            "1 person in 2 seats",
            // One of two in time, and three more that are already late.
            "Within 20 s 20% target 99.5%",
            "Renews monthly, next on Sun 1970-02-01 00:00 Europe/Rome",
            "billing priority 2")
        .containsPattern("99th percentile 6[0-6] s");
    assertThat(browser.scrape())
        .containsEntry("tandem_desk_bot_up{bot='fin',desk='d'}", 0.0)
        .containsEntry("tandem_desk_bot_errors_total{desk='d'}", (double) errors)
        .containsEntry("tandem_desk_tasks{desk='d',stage='on_hold'}", 1.0)
        .containsEntry("tandem_desk_reached_agent_in_time_total{desk='d'}", 1.0)
        .containsEntry("tandem_desk_target_service_level_ratio{desk='d'}", 0.995)
        .containsEntry("tandem_desk_target_out_of_reach{desk='d'}", 0.0)
        .hasEntrySatisfying(
            "tandem_desk_p99_wait_seconds{desk='d'}",
            wait -> assertThat(wait).isBetween(60.0, 66.0));
    assertThat(new Shell(server.server).out("desk show d"))
        .contains(
            "Since Thu 1970-01-01 01:01 Europe/Rome, fin",
            "2 seats, 1 person",
            "50% of 2 within 20s")
        .containsPattern("99th percentile +1m");
  }

  @Test
  void warnsThatNobodyCanServeATypeOnlyWhileTheDeskIsOpen() {
    Shell shell = new Shell(server.server);
    server.create(
        "name: 'd' manual_clock: true policy {name: 'never-bot'} calendar {open: 'thu 01:00-02:00'}");
    server.decide("task {id: 't' type: 'legal'} time {seconds: 100}");

    assertThat(browser.read("/"))
        .contains("Closed until Thu 1970-01-01 01:00 UTC")
        .doesNotContain("Nobody");
    assertThat(shell.out("desk show d")).contains("closed until Thu").doesNotContain("Nobody");
    assertThat(browser.scrape()).containsEntry("tandem_desk_open{desk='d'}", 0.0);

    server.decide("agent {id: 'a' skills: 'billing'} time {seconds: 3901}");

    assertThat(browser.read("/"))
        .contains("Nobody on duty can serve legal.")
        .doesNotContain("Closed until");
    assertThat(shell.out("desk show d")).contains("Nobody on duty can serve legal.");
    assertThat(browser.scrape()).containsEntry("tandem_desk_open{desk='d'}", 1.0);

    server.observe("events {agent_available {agent {id: 'b'}}}");

    assertThat(browser.read("/")).doesNotContain("Nobody");
  }

  @Test
  void aBudgetThatCannotPayForAResolutionIsUsedUp() {
    server.create(
        "name: 'd' bots {name: 'fin' cost: 0.1 cost_per_resolution: 1} budget {limit: 1}");

    assertThat(browser.read("/"))
        .contains("The budget is used up", "0.10 an attempt and 1.00 a resolution");
  }

  @Test
  void namesAreOnlyEverText() {
    server.create("name: 'd' bots {name: '<i>' cost: 1} bots {name: 'b' cost: 1}");
    server.create("name: '\"><i>&#'");
    server.decide("task {id: '<i>' type: '<i>'}");

    Browser.Reply page = browser.get("/");
    assertThat(page.body()).contains("&lt;i&gt;", "%22%3E%3Ci%3E%26%23").doesNotContain("<i>");
    assertThat(page.head()).contains("default-src 'none'").doesNotContain("unsafe");
    assertThat(browser.get("/?desk=%22%3E%3Ci%3E%26%23").status()).isEqualTo(200);
    assertThat(browser.get("/?desk=%22%3E%3Ci%3E&q=%22%3E%3Ci%3E").body()).doesNotContain("<i>");
  }

  @Test
  void whatCannotBeSeenIsSpelledOut() {
    server.create(
        "name: 'd\u202e' policy {name: 'always-bot'} bots {name: 'b\u2067' cost: 1} budget {limit: 9}");
    String calls =
        """
        calls {decide {desk: 'd\u202e' task {id: 't\\033\\n\\0' type: 'k\u200f'}}}
        calls {observe {desk: 'd\u202e' events {bot_outcome {task_id: 't\\033\\n\\0'}}}}
        calls {decide {desk: 'd\u202e' agent {id: 'a\u009b\u200b'}}}
        """;
    assertThat(server.exchange(calls)).noneMatch(CallResult::hasError);

    for (String path : List.of("/", "/?desk=d%E2%80%AE", "/?q=%07%E2%80%AE", "/?desk=%E2%80%AD")) {
      assertThat(browser.get(path).body()).doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\n]]");
    }
    assertThat(browser.read("/"))
        .contains("d\\u202e", "b\\u2067", "t\\u001b\\u000a\\u0000", "k\\u200f", "a\\u009b\\u200b")
        .containsOnlyOnce("\\u000a");
  }

  @Test
  void pagesAndSearchesLongLists() {
    server.create("name: 'd' policy {name: 'never-bot'}");
    for (int i = 0; i < 61; i++) {
      server.decide("task {id: '%d' type: 'kind-%02d'}".formatted(i, Math.min(i, 59)));
    }
    for (int i = 0; i < 54; i++) {
      server.create("name: 'Team-%02d'".formatted(i));
    }

    assertThat(browser.read("/"))
        .contains("Desks 1–50 of 55", "d No warnings 61", "Team-48")
        .doesNotContain("Team-49", "kind-", "Previous");
    assertThat(browser.read("/?page=99")).contains("51–55 of 55", "Team-53").doesNotContain("Next");
    assertThat(browser.read("/?q=TEAM-2")).contains("Team-20").doesNotContain("Team-19");
    assertThat(browser.read("/?q=absent")).contains("No desk matches");
    assertThat(browser.read("/?desk=d&page=2")).contains("Types 51–60 of 60", "kind-50 1");
    assertThat(browser.get("/?desk=absent").status()).isEqualTo(404);
  }

  @Test
  void warnsOfFaultsAnUnreachableTargetAndAMissingPlugIn() throws InterruptedException {
    Catalog withPlugIn = Catalog.builtIn().with(List.of(new Troubled()), List.of(), List.of());
    try (TestServer other =
        new TestServer(Store.inMemory(), TestServer.LOOPBACK, withPlugIn, OptionalInt.of(0))) {
      other.create("name: 'd' policy {name: 'troubled'} target_wait {seconds: 1}");
      other.route("a");
      other.decide("agent {id: 'ann'}");
      server.importDesk(other.export("d"), "");

      assertThat(Browser.at(other).read("/"))
          .contains("A goal is out of reach", "has failed 1 time", "Hire someone.");
      assertThat(Browser.at(other).scrape())
          .containsEntry("tandem_desk_target_out_of_reach{desk='d'}", 1.0)
          .containsEntry("tandem_desk_policy_faults_total{desk='d'}", 1.0);
    }
    assertThat(browser.read("/")).contains("The policy troubled cannot run", "unknown policy");
    assertThat(browser.scrape()).containsEntry("tandem_desk_policy_up{desk='d'}", 0.0);
  }

  private static final class Troubled implements PolicyProvider, Policy {
    @Override
    public String name() {
      return "troubled";
    }

    @Override
    public String description() {
      return "Fails, and despairs of its target.";
    }

    @Override
    public Policy create(Arguments arguments) {
      return this;
    }

    @Override
    public Route route(DeskView desk, TypeView type) {
      throw new IllegalStateException("as the test intends");
    }

    @Override
    public Assessment assess(DeskView desk) {
      return new Assessment(true, List.of("Hire someone."));
    }
  }
}
