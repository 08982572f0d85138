package dev.tandem.server;

import static dev.tandem.server.Wire.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import dev.tandem.store.Store;
import dev.tandem.v1.TaskType;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A desk with chat and email, as it is set up and seen over each way in. */
class TypeGoalsTest {
  private static final String PEOPLE = "name: 'd' manual_clock: true policy {name: 'never-bot'} ";
  private static final String CHAT_AND_EMAIL =
      PEOPLE
          + """
          target_wait {seconds: 120}
          types {name: 'chat' service_level {share: 0.8 within {seconds: 60}}}
          types {name: 'email' target_wait {seconds: 14400}}
          """;

  @AutoClose private final TestServer server = Browser.serve(Store.inMemory(), TestServer.LOOPBACK);
  private final Browser browser = Browser.at(server);
  private final Shell shell = new Shell(server.server);
  private long now = 1_800_000_000;

  @Test
  void chatMissesItsGoalAndEmailMeetsItsOwn() {
    server.create(CHAT_AND_EMAIL);
    serve("e", "email", 3000);
    serve("b", "billing", 100);
    serve("c1", "chat", 30);
    serve("c2", "chat", 30);
    abandon("early", "chat", 10);
    abandon("late", "chat", 90);

    assertThat(browser.read("/"))
        .contains(
            "Within 60 s: chat 67% target 80% Missed lately, over 3 tasks",
            "Mean wait: email 50 min target 4 h Met lately",
            "Mean wait: other types 100 s target 2 min Met lately",
            "Abandoned 33% of 6 tasks 2 gave up, after 50 s on average",
            "67%, target 80% in 60 s, 2 served, 2 abandoned",
            "50 min, target 4 h, 1 served")
        .doesNotContain("Recent wait");
    assertThat(shell.out("desk show d"))
        .containsPattern("chat +80% within 1m +66.67% +3 +missed")
        .containsPattern("email +4h +50m +1 +met")
        .containsPattern("other types +2m +1m40s +1 +met")
        .containsPattern("chat +40s +66.67% of 3 +50% of 4");
    assertThat(shell.out("desk list")).contains("chat 80% within 1m, email 4h, other types 2m");
    assertThat(browser.scrape())
        .containsEntry("tandem_goal_recent_service_level_ratio{desk='d',type='chat'}", 2 / 3.0)
        .containsEntry("tandem_goal_recent_wait_seconds{desk='d',type='email'}", 3000.0)
        .containsEntry("tandem_goal_recent_wait_seconds{desk='d'}", 100.0)
        .containsEntry("tandem_queue_reached_agent_in_time_total{desk='d',type='chat'}", 2.0)
        .containsEntry("tandem_queue_abandoned_late_total{desk='d',type='chat'}", 1.0)
        .containsEntry("tandem_queue_wait_seconds_total{desk='d',type='email'}", 3000.0)
        .containsEntry("tandem_desk_abandoned_total{desk='d'}", 2.0);
  }

  @Test
  void servingEmailDoesNotHideThatNobodyServesChat() {
    server.create(CHAT_AND_EMAIL);
    serve("long ago", "chat", 1);
    now += 3 * 3600;
    update("c", "chat", "WAITING");
    serve("e", "email", 1800);

    assertThat(browser.read("/"))
        .contains(
            "The queue of chat is stuck.", "Within 60 s: chat 0%", "email 30 min target 4 h Met");
    assertThat(shell.out("desk show d")).containsPattern("chat .* missed, and a queue is stuck");
    assertThat(browser.scrape())
        .containsEntry("tandem_goal_stuck{desk='d',type='chat'}", 1.0)
        .containsEntry("tandem_goal_stuck{desk='d',type='email'}", 0.0);
  }

  @Test
  void aHangUpCountsAgainstADesksOnlyGoal() {
    server.create(PEOPLE + "service_level {share: 0.8 within {seconds: 60}}");
    serve("served", "chat", 30);
    assertThat(browser.read("/") + shell.out("desk show d")).doesNotContain("Abandoned");

    server.decide("task {id: 'gone' type: 'chat'} " + after(0));
    server.decide("task {id: 'spam' type: 'chat'} " + after(0));
    update("moves the clock", "chat", "WITH_BOT", 90);
    shell.out("observe d abandoned gone");
    shell.out("observe d cancelled spam");

    assertThat(browser.read("/"))
        .contains(
            "Within 60 s 50% target 80%", "60 s on average over 2 tasks", "Service level 50%");
    assertThat(shell.out("desk show d"))
        .containsPattern("In time +50% of 2 within 1m so far\n")
        .containsPattern("Abandoned +50% of 2\n");
  }

  @Test
  void aTaskThatIsPassedOverIsListedUntilItIsCancelled() {
    server.create(CHAT_AND_EMAIL);
    update("lost-1", "chat", "WAITING");
    for (int i = 0; i < 5; i++) {
      serve("c" + i, "chat", 50);
    }

    assertThat(browser.read("/"))
        .contains("People keep passing over tasks of chat.", "probably lost: lost-1.")
        .doesNotContain("being missed");
    assertThat(shell.out("desk show d")).containsPattern("chat +1 +lost-1").contains("Cancel each");
    assertThat(browser.scrape())
        .containsEntry("tandem_desk_passed_over_tasks{desk='d'}", 1.0)
        .containsEntry("tandem_queue_passed_over_tasks{desk='d',type='chat'}", 1.0);

    shell.out("observe d cancelled lost-1");
    assertThat(browser.read("/")).doesNotContain("passing over");
  }

  @Test
  void flagsSetReplaceAndClearATypesGoal() {
    shell.out(
        "desk create d --target-wait 2m --type-target-wait chat=30s --type-target-wait email=4h");
    assertThat(shell.out("desk update d --type-service-level Chat=80%/60s"))
        .contains("chat (service level 80% within 1m), email (target wait 4h)");
    assertThat(
            shell.err("desk update d --type-service-level email=80/60 --type-target-wait email=1h"))
        .contains("service_level: cannot be set together with target_wait", "'email'");
    assertThat(shell.run("desk update d --type-service-level chat=100%/60s").err())
        .contains("--type-service-level", "'chat'", "below 100%");

    shell.out("desk update d --service-level 80%/20s --no-type-target-wait email");
    assertThat(server.snapshot().getDesk().getTypesList())
        .map(type -> type.hasServiceLevel() || type.hasTargetWait())
        .containsExactly(true, false);
  }

  @Test
  void aFileTakesTheShortSpellingsAndNamesTheTypeAtFault(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("desk.yaml");
    String yaml = "name: d\ntypes:\n  - {name: email, target_wait: 4h}\n  - {name: chat, %s}\n";
    shell.out(
        "desk create --file", Files.writeString(file, yaml.formatted("service_level: 80%/60s")));
    TaskType chat = server.snapshot().getDesk().getTypes(1);
    assertThat(chat.getServiceLevel().getWithin().getSeconds()).isEqualTo(60);

    for (String bad :
        new String[] {"soon", "{share: 1, within: 60s}", "80%/60s, target_wait: 1m"}) {
      Files.writeString(file, yaml.formatted("service_level: " + bad));
      assertThat(shell.err("desk update --file", file))
          .contains("desk.yaml:4", "service_level", "(in the type 'chat')");
    }
  }

  @Test
  void grpcRefusesTwoGoalsOnOneTypeAndAShareOfOne() {
    String chat =
        "name: 'd' types {name: 'chat' service_level {share: %s within {seconds: 60}} %s}";
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "desk.types[0].service_level",
        () -> server.create(chat.formatted(0.8, "target_wait {seconds: 1}")));
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "desk.types[0].service_level.share",
        () -> server.create(chat.formatted(1, "")));
  }

  @Test
  void httpTakesGoalsAndHangUpsAndRefusesAlike() {
    String desk =
        """
        {"desk": {"name": "d", "manualClock": true, "policy": {"name": "never-bot"},
          "types": [{"name": "chat", "serviceLevel": {"share": %s, "within": "60s"}%s}]}}""";
    for (String bad :
        new String[] {desk.formatted(1, ""), desk.formatted(0.8, ", \"targetWait\": \"1s\"")}) {
      Browser.Reply refused = browser.call("AdminService/CreateDesk", bad);
      assertThat(refused.status()).isEqualTo(400);
      assertThat(refused.body()).contains("desk.types[0].service_level", "chat");
    }
    browser.call("AdminService/CreateDesk", desk.formatted(0.8, ""));
    update("a", "chat", "WAITING");
    update("b", "chat", "WAITING");
    update("moves the clock", "chat", "WITH_BOT", 90);

    browser.call(
        "PolicyService/Observe",
        """
        {"desk": "d", "events": [{"taskCancelled": {"taskId": "a", "abandoned": true}},
          {"taskUpdated": {"task": {"id": "b"}, "status": "TASK_STATUS_ABANDONED"}}]}""");

    var snapshot =
        JsonParser.parseString(browser.call("PolicyService/Snapshot", "{\"desk\": \"d\"}").body())
            .getAsJsonObject();
    assertThat(snapshot.get("types").toString())
        .contains("\"abandonedLate\":\"2\"", "\"meanWait\":\"90s\"");
    assertThat(snapshot.get("goals").toString()).contains("\"recentLevel\":0", "\"missed\":true");
    assertThat(browser.get("/openapi.json").body()).contains("TASK_STATUS_ABANDONED", "GoalState");
  }

  private void serve(String id, String type, int seconds) {
    update(id, type, "WAITING");
    update(id, type, "IN_SERVICE agent_id: 'ann'", seconds);
    update(id, type, "RESOLVED agent_id: 'ann'");
  }

  private void abandon(String id, String type, int seconds) {
    update(id, type, "WAITING");
    update(id, type, "ABANDONED", seconds);
  }

  private void update(String id, String type, String status) {
    update(id, type, status, 0);
  }

  private void update(String id, String type, String status, int secondsLater) {
    server.observe(
        "events {task_updated {task {id: '%s' type: '%s'} status: TASK_STATUS_%s}} %s"
            .formatted(id, type, status, after(secondsLater)));
  }

  private String after(int seconds) {
    now += seconds;
    return "time {seconds: " + now + "}";
  }
}
