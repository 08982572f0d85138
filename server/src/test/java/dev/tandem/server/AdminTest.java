package dev.tandem.server;

import static dev.tandem.server.Wire.assertRefused;
import static dev.tandem.server.Wire.parse;
import static io.grpc.Status.Code.ALREADY_EXISTS;
import static io.grpc.Status.Code.FAILED_PRECONDITION;
import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.NOT_FOUND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.tandem.v1.Decision;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.Desk;
import dev.tandem.v1.ListDecisionsRequest;
import dev.tandem.v1.ListDecisionsResponse;
import dev.tandem.v1.ListDesksRequest;
import dev.tandem.v1.ListDesksResponse;
import dev.tandem.v1.Plan;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import dev.tandem.v1.SetPolicyRequest;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.TaskStage;
import dev.tandem.v1.UpdateDeskRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdminTest {
  private final TestServer server = new TestServer();

  @AfterEach
  void stop() {
    server.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"shadow-price", "always-bot", "overflow"})
  void aBudgetOfThreeTenthsPaysForThreeAttemptsOfOneTenth(String policy) {
    server.create(
        "name: 'd' policy {name: '%s'} bots {name: 'b' cost: 0.1} budget {limit: 0.3}"
            .formatted(policy));
    server.queue("backlog", 100);
    IntStream.range(0, 10).forEach(task -> server.route("t" + task));

    assertThat(server.snapshot().getTotals().getRoutedToBot()).isEqualTo(3);
    assertThat(server.snapshot().getSpend()).isEqualTo(0.3);
    assertThat(server.snapshot().getPolicy().getNotesList()).noneMatch(it -> it.contains("free"));
  }

  @Test
  void aBudgetWhoseBotsAreAllFreeIsPointedOut() {
    server.create("name: 'd' bots [{name: 'a'}, {name: 'b'}] budget {limit: 5}");

    assertThat(server.snapshot().getPolicy().getNotes(0)).contains("every bot is free");
  }

  @Test
  void aNewDeskComesBackWithItsDefaults() {
    assertThat(server.create("name: ' Support '").toBuilder().clearEtag().build())
        .isEqualTo(
            parse(
                Desk.class,
                """
                name: 'Support' bots {name: 'bot' cost: 1} policy {name: 'shadow-price'}
                slot {seconds: 1} bot_timeout {seconds: 900} assignment_timeout {seconds: 14400}
                agent_timeout {seconds: 600}
                retention {closed_tasks: 100000 closed_for {seconds: 604800}}
                """));
  }

  @Test
  void swappingThePolicyKeepsTheQueuesAndAnUpdateWithoutOneKeepsThePolicy() {
    server.create("name: 'd' policy {name: 'never-bot'}");
    server.route("1");
    server
        .admin()
        .setPolicy(parse(SetPolicyRequest.class, "desk: 'D' policy {name: 'always-bot'}"));
    server.admin().updateDesk(parse(UpdateDeskRequest.class, "desk {name: 'D' horizon: 9}"));

    assertThat(server.route("2").getRouting().getRoute()).isEqualTo(Route.ROUTE_BOT);
    assertThat(server.snapshot().getTypes(0).getWaiting()).isEqualTo(1);
    assertThat(server.snapshot().getDesk().getHorizon()).isEqualTo(9);
    assertThat(server.snapshot().getDesk().getName()).isEqualTo("d");
  }

  @Test
  void aDeletedDeskIsGoneAndItsNameStartsAfresh() {
    for (String ephemeral : List.of("true", "false")) {
      server.create("name: 'd' ephemeral: " + ephemeral);
      assertThat(server.snapshot().getTasks()).isZero();
      server.route("1");
      assertRefused(ALREADY_EXISTS, "'d'", () -> server.create("name: 'd'"));
      server.admin().deleteDesk(parse(DeleteDeskRequest.class, "desk: 'd'"));
      assertRefused(NOT_FOUND, "'d'", server::snapshot);
    }
  }

  @Test
  void anEphemeralDeskIsDroppedAfterLongDisuse() throws InterruptedException {
    server.create("name: 'd' ephemeral: true");
    Wire.await(
        () -> {
          server.skew = server.skew.plus(Duration.ofHours(2));
          return server.admin().listDesks(ListDesksRequest.getDefaultInstance()).getDesksCount()
              == 0;
        });
  }

  @Test
  void desksOfBothKindsAreListedOnceEachAcrossPages() {
    List<String> names = List.of("a", "B", "c", "Ð", "支援");
    for (int i = names.size() - 1; i >= 0; i--) {
      server.create("name: '%s' ephemeral: %b".formatted(names.get(i), i % 2 == 0));
    }
    List<String> listed = new ArrayList<>();
    ListDesksRequest.Builder request = ListDesksRequest.newBuilder().setPageSize(2);
    do {
      ListDesksResponse page = server.admin().listDesks(request.build());
      page.getDesksList().forEach(desk -> listed.add(desk.getName()));
      request.setPageToken(page.getNextPageToken());
    } while (!request.getPageToken().isEmpty());

    assertThat(listed).isEqualTo(names);
    assertRefused(
        INVALID_ARGUMENT,
        "page_token",
        () -> server.admin().listDesks(request.setPageToken("made up").build()));
  }

  @Test
  void theLogSaysWhyATaskWentWhereItDidAndWhereTheShadowDiffered() {
    server.create(
        """
        name: 'd' policy {name: 'overflow' parameters {key: 'threshold' value: '2'}}
        shadow_policy {name: 'never-bot'}
        """);
    server.route("1");
    server.route("2");
    Routing third = server.route("3").getRouting();
    server.observe("events {bot_outcome {task_id: '3' resolved: true cost: 0.4}}");

    Decision logged = decisions("task_id: '3'").getDecisions(0);
    assertThat(logged.getRouting()).isEqualTo(third);
    assertThat(logged.getPolicy()).isEqualTo("overflow");
    assertThat(logged.getStage()).isEqualTo(TaskStage.TASK_STAGE_CLOSED_BY_BOT);
    assertThat(logged.getCost()).isEqualTo(0.4);
    assertThat(logged.getShadowRouting().getRoute()).isEqualTo(Route.ROUTE_HUMAN);
    assertThat(decisions("shadow_differs: true").getDecisionsList()).containsExactly(logged);
    assertThat(server.snapshot().getShadow().getRoutingsDiffering()).isEqualTo(1);
  }

  @Test
  void theLogPagesOnPastATaskThatWasForgottenMeanwhile() {
    server.create("name: 'd' policy {name: 'never-bot'} retention {closed_tasks: 1}");
    List.of("1", "2", "3", "4").forEach(server::route);
    ListDecisionsResponse first = decisions("page_size: 2");
    server.observe("events {task_cancelled {task_id: '2'}} events {task_cancelled {task_id: '4'}}");
    ListDecisionsResponse second = decisions("page_token: '" + first.getNextPageToken() + "'");

    assertThat(first.getDecisionsList()).map(it -> it.getTask().getId()).containsExactly("4", "3");
    assertThat(second.getDecisionsList()).map(it -> it.getTask().getId()).containsExactly("1");
  }

  @Test
  void anExportImportsWholeButNeverOverADeskNorWhenDamaged() throws InterruptedException {
    server.create("name: 'd' manual_clock: true");
    StringBuilder backlog = new StringBuilder();
    for (int i = 0; i < 9_000; i++) {
      backlog.append("events {task_queued {task {id: '%0200d' type: 't'}}}".formatted(i));
    }
    server.observe(backlog.toString());
    ByteString archive = server.export("d");

    assertRefused(ALREADY_EXISTS, "'d'", () -> server.importDesk(archive, ""));
    assertRefused(
        INVALID_ARGUMENT, "cut short", () -> server.importDesk(archive.substring(0, 999), "x"));
    assertRefused(
        INVALID_ARGUMENT, "not an exported", () -> server.importDesk(ByteString.EMPTY, ""));
    assertThat(server.importDesk(archive, "copy").getName()).isEqualTo("copy");
    assertThat(server.snapshot("copy").getTypesList()).isEqualTo(server.snapshot().getTypesList());
  }

  @Test
  void aSnapshotPlansFromTheDesksOwnEstimates() {
    server.create("name: 'd' policy {name: 'always-bot'} bots {name: 'b' cost: 2}");
    SnapshotRequest request =
        parse(SnapshotRequest.class, "desk: 'd' plan {agents: 3 tasks_per_hour: 40}");
    assertRefused(FAILED_PRECONDITION, "plan: no agent", () -> server.policy().snapshot(request));
    List.of("1", "2").forEach(server::route);
    server.observe(
        """
        events {bot_outcome {task_id: '1' resolved: true}} events {bot_outcome {task_id: '2'}}
        events {work_outcome {task_id: '2' completed: true work {seconds: 360}}}
        """);

    // 40 tasks an hour of 6 minutes each is 4 agents' work. A bot that resolves half must take
    // half.
    Plan plan = server.policy().snapshot(request).getPlan();
    assertThat(plan.getAgentsWithoutBots()).isCloseTo(4, within(1e-9));
    assertThat(plan.getLeastAgents()).isCloseTo(2, within(1e-9));
    assertThat(plan.getTypes(0).getBotSharesOrThrow("b")).isCloseTo(0.5, within(1e-9));
    assertThat(plan.getSpendPerTask()).isCloseTo(1, within(1e-9));
    assertThat(plan.getNextAgentSavesPerHour()).isCloseTo(40, within(1e-7));
  }

  private ListDecisionsResponse decisions(String filter) {
    return server.admin().listDecisions(parse(ListDecisionsRequest.class, "desk: 'd' " + filter));
  }
}
