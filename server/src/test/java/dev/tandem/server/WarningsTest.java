package dev.tandem.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.store.Store;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/**
 * Each way in which a desk could look well and not be, as the page, a scrape and a command see it.
 */
class WarningsTest {
  private static final String PEOPLE = "name: 'd' manual_clock: true policy {name: 'never-bot'} ";
  private static final String LEVEL = PEOPLE + "service_level {share: 0.8 within {seconds: 60}}";

  @AutoClose private final TestServer server = Browser.serve(Store.inMemory(), TestServer.LOOPBACK);
  private final Browser browser = Browser.at(server);
  private long now = 1_800_000_000;
  private int tasks;

  @Test
  void oneStuckTypeIsNamedInMinutesWhileTheOthersFlow() {
    server.create(PEOPLE + "target_wait {seconds: 60}");
    update("forgotten", "legal", "WAITING", 0);
    serve(59, "billing", 10);
    assertWell();

    serve(2, "billing", 10);

    assertWarns("The queue of legal is stuck.", "kind='queue_stuck',subject='legal'");
    assertThat(browser.read("/")).contains("have waited for 10 min", "legal stuck 1");
    assertThat(html()).contains("tile BAD").doesNotContain("tile GOOD");

    update("forgotten", "legal", "IN_SERVICE agent_id: 'ann'", 0);
    assertWell();
  }

  @Test
  void aQueueThatStopsIsStuckInMinutesHoweverMuchItHadServedThatHour() {
    server.create(PEOPLE + "target_wait {seconds: 60} agent_timeout {seconds: 3600}");
    serve(50, "billing", 1);
    update("next", "billing", "WAITING", 0);

    pass(601);

    assertWarns("The queue of billing is stuck.", "kind='queue_stuck',subject='billing'");
    assertThat(html()).doesNotContain("tile GOOD");
  }

  @Test
  void aGoodPastDoesNotHideAWeekInWhichNobodyWasInTime() {
    server.create(LEVEL);
    serve(140, "billing", 1);
    pass(8 * 86_400);
    for (int i = 0; i < 28; i++) {
      serve(1, "billing", 90);
      pass(6 * 3600 - 100);
    }
    assertThat(new Shell(server.server).out("desk show d")).contains("83.33% of 168");

    assertWarns("The desk's goal is being missed.", "kind='goal_missed'");
    assertThat(browser.read("/")).contains("0% in time, for a target of 80%").doesNotContain("83%");
    assertThat(html()).contains("tile WARNING").doesNotContain("tile GOOD");

    serve(1, "billing", 1);
    assertThat(html()).as("one lucky task").doesNotContain("tile GOOD");
    serve(9, "billing", 1);
    assertWell();
  }

  @Test
  void aNearMissIsNeitherGreenNorAWarning() {
    server.create(LEVEL);
    serve(39, "billing", 1);
    serve(10, "billing", 61);

    assertThat(browser.read("/")).contains("79.5% target 80% Missed lately");
    assertThat(html()).doesNotContain("tile GOOD", "tile WARNING");
    assertWell();
  }

  @Test
  void aBotThatIsDownOnTheLastOfManyDesksComesFirst() {
    for (int i = 0; i < 230; i++) {
      server.create("name: 'a%03d'".formatted(i));
    }
    server.create("name: 'd' policy {name: 'always-bot'} bots {name: 'fin' cost: 0.015}");
    assertThat(browser.read("/")).contains("No warnings on 231 desks").doesNotContain("?desk=d");
    while (!server.snapshot().getBots(0).getDown()) {
      server.route("t" + ++tasks);
      server.observe("events {bot_outcome {task_id: 't%d' error: true}}".formatted(tasks));
    }

    assertThat(browser.read("/"))
        .containsSubsequence("1 of 231 desks needs attention", " d The bot fin is down.", "a000")
        .doesNotContain("Latest decisions");
    assertThat(List.of("/?page=3", "/?q=a11"))
        .allMatch(path -> browser.read(path).contains("1 of 231 desks needs attention"));
    assertThat(browser.read("/?desk=d")).contains("0.015 an attempt");
    assertWarns("The bot fin is down.", "kind='bot_down',subject='fin'");
  }

  @Test
  void aBotThatOftenErrsIsNotGreenThoughItIsUp() {
    server.create("name: 'd' manual_clock: true policy {name: 'always-bot'}");
    for (int i = 0; i < 25; i++) {
      server.route("t" + i);
      server.observe(
          "events {bot_outcome {task_id: 't%d' %s: true}}"
              .formatted(i, i % 5 == 0 ? "error" : "resolved"));
    }

    assertWarns("Bot attempts are erring or timing out.", "kind='bots_failing'");
    assertThat(html()).doesNotContain("pill GOOD\">bot");
  }

  @Test
  void notesDoNotPromiseBotsThatTheBudgetCannotPayFor() {
    server.create("name: 'd' manual_clock: true target_wait {seconds: 60} budget {limit: 1}");
    update("first", "billing", "WAITING", 0);
    assertThat(browser.read("/")).contains("so the bots take what they may");
    server.route("paid");
    pass(301);

    assertThat(browser.read("/"))
        .contains(
            "Nobody on duty can serve billing.", "The budget is used up.", "no bot can step in")
        .doesNotContain(
            "the bots take", "holding the price down", "out of reach", "nearly used up");
  }

  @Test
  void aBudgetThatIsNearlySpentIsNotGreen() {
    server.create(
        "name: 'd' policy {name: 'always-bot'} bots {name: 'b' cost: 1} budget {limit: 20}");
    for (int i = 0; i < 19; i++) {
      server.route("t" + i);
    }

    assertWarns("The budget is nearly used up.", "kind='budget_low'");
    assertThat(html()).doesNotContain("tile GOOD");
  }

  private void assertWarns(String headline, String labels) {
    assertThat(browser.read("/").replace("&#39;", "'")).contains(headline);
    assertThat(new Shell(server.server).out("desk show d")).startsWith("Warning: " + headline);
    assertThat(troubles()).containsExactly("tandem_desk_trouble{desk='d'," + labels + "}");
  }

  private void assertWell() {
    assertThat(html()).doesNotContain("notice BAD", "notice WARNING");
    assertThat(new Shell(server.server).out("desk show d")).doesNotContain("Warning");
    assertThat(troubles()).isEmpty();
  }

  private List<String> troubles() {
    return browser.scrape().keySet().stream().filter(it -> it.contains("_trouble")).toList();
  }

  private String html() {
    return browser.get("/").body();
  }

  private void serve(int count, String type, int seconds) {
    for (int i = 0; i < count; i++) {
      String id = "t" + ++tasks;
      update(id, type, "WAITING", 0);
      update(id, type, "IN_SERVICE agent_id: 'ann'", seconds);
      update(id, type, "RESOLVED agent_id: 'ann'", 0);
    }
  }

  private void pass(int seconds) {
    update("moves the clock", "billing", "ON_HOLD", seconds);
  }

  private void update(String id, String type, String status, int secondsLater) {
    now += secondsLater;
    server.observe(
        "events {task_updated {task {id: '%s' type: '%s'} status: TASK_STATUS_%s}} time {seconds: %d}"
            .formatted(id, type, status, now));
  }
}
