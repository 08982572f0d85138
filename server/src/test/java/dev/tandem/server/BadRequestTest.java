package dev.tandem.server;

import static dev.tandem.server.Wire.assertRefused;
import static io.grpc.Status.Code.ALREADY_EXISTS;
import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.NOT_FOUND;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.rpc.BadRequest;
import dev.tandem.v1.ListDesksRequest;
import dev.tandem.v1.SnapshotResponse;
import io.grpc.protobuf.StatusProto;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadRequestTest {
  private static TestServer server;
  private static SnapshotResponse before;

  @BeforeAll
  static void start() {
    server = new TestServer();
    server.create(
        "name: 'd' policy {name: 'always-bot'} types {name: 'billing'} closed_types: true");
    server.route("1");
    before = server.snapshot();
  }

  @AfterEach
  void nothingChanged() {
    assertThat(server.snapshot()).isEqualTo(before);
    assertThat(server.admin().listDesks(ListDesksRequest.getDefaultInstance()).getDesksCount())
        .isEqualTo(1);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          name: ' '                                      | desk.name: is required
          name: 'a\\nb'                                   | desk.name: must not contain control
          name: 'x' types [{name: 'A'}, {name: 'a '}]    | desk.types[1].name: 'a' is given twice
          name: 'x' types {name: 'a' backlog_weight: nan} | desk.types[0].backlog_weight
          name: 'x' bots {name: 'b' cost: -1}            | desk.bots[0].cost
          name: 'x' bots {name: 'b' cost: 1e300}         | desk.bots[0].cost
          name: 'x' horizon: -1                          | desk.horizon
          name: 'x' slot {}                              | desk.slot: must be more than zero
          name: 'x' bot_timeout {seconds: -5}            | desk.bot_timeout
          name: 'x' max_wait {seconds: 9999999999999}    | desk.max_wait: must be at most 3650 days
          name: 'x' budget {limit: inf}                  | desk.budget.limit
          name: 'x' retention {closed_tasks: 99999999}   | desk.retention.closed_tasks
          name: 'x' types {name: 'a' expected_work {}}   | desk.types[0].expected_work: must be more than zero
          name: 'x' types {name: 'a' expected_success {key: 'bot' value: 1.1}} | desk.types[0].expected_success.bot: must be from 0 to 1
          name: 'x' types {name: 'a' expected_success {key: 'bot' value: nan}} | desk.types[0].expected_success.bot: must be from 0 to 1
          name: 'x' types {name: 'a' expected_success {key: 'fin' value: 1}}   | desk.types[0].expected_success.fin: is not one of the desk's bots
          name: 'x' types {name: 'a' expected_success [{key: 'bot'}, {key: 'BOT'}]} | desk.types[0].expected_success: 'BOT' is given twice
          name: 'x' bots {name: 'b' cost_per_resolution: -1} | desk.bots[0].cost_per_resolution: must be a number from 0
          name: 'x' bots {name: 'b' failure_penalty: inf}    | desk.bots[0].failure_penalty: must be a number from 0
          name: 'x' budget {renews: 9}                       | desk.budget.renews: has no value numbered 9
          name: 'x' budget {renews: 1 period {seconds: 1}}   | desk.budget.renews: cannot be set together with period
          name: 'x' service_level {within {seconds: 1}}      | desk.service_level.share: must be above 0 and below 1
          name: 'x' service_level {share: 1 within {seconds: 1}}   | desk.service_level.share: must be above 0 and below 1
          name: 'x' service_level {share: nan within {seconds: 1}} | desk.service_level.share: must be
          name: 'x' service_level {share: 0.8}               | desk.service_level.within: is required
          name: 'x' service_level {share: 0.8 within {}}     | desk.service_level.within: must be more than zero
          name: 'x' service_level {share: 0.8 within {seconds: 1}} target_wait {seconds: 1} | desk.service_level: cannot be set together
          name: 'x' calendar {time_zone: 'Rome'}             | desk.calendar.time_zone: must be an IANA time zone
          name: 'x' calendar {open: ['mon 9:00-17:00', '9 to 5']} | desk.calendar.open[1]: must be days and hours
          name: 'x' calendar {holidays: '2027-02-29'}        | desk.calendar.holidays[0]: must be a date
          name: 'x' calendar {holidays: '2200-01-01'}        | in the years 1970 to 2199
          name: 'x' policy {name: 'nope'}                | policy: unknown policy 'nope'; valid are always-bot,
          name: 'x' shadow_policy {name: 'nope'}         | shadow_policy: unknown policy
          name: 'x' policy {name: 'ucb-dpp' parameters {key: 'w' value: '1'}}         | valid are v, delta, estimator
          name: 'x' policy {name: 'ucb-dpp' parameters {key: 'delta' value: '2'}}     | parameter delta must be
          name: 'x' policy {name: 'ucb-dpp' parameters {key: 'estimator' value: 'x'}} | hoeffding
          """)
  void badSettings(String desk, String message) {
    assertRefused(INVALID_ARGUMENT, message, () -> server.create(desk));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                                                 | task, agent: at least one
          task {type: 'billing'}                             | task.id: is required
          task {id: '2'}                                     | task.type: is required
          task {id: '2' type: 'legal'} agent {id: 'a'}       | task.type: 'legal' is not a type
          task {id: '2' type: 'billing'} agent {}            | agent.id: is required
          agent {id: 'a' skills: ''}                         | agent.skills
          task {id: '2' type: 'billing'} poll {seconds: 1}   | poll: is only for
          agent {id: 'a'} poll {seconds: 601}                | poll: must be at most 10 minutes
          agent {id: 'a'} time {seconds: 5}                  | time: only a desk with manual_clock
          agent {id: 'a'} time {seconds: 99999999999999}     | time: must be a valid time
          task {id: '2' type: 'billing' score: nan}          | task.score: must be a finite number
          """)
  void badDecisions(String request, String message) {
    assertRefused(INVALID_ARGUMENT, message, () -> server.decide(request));
  }

  @ParameterizedTest
  @CsvSource({
    "33, 1, 1, task.attributes: must hold at most 32",
    "1, 201, 1, task.attributes: must have no name or value of more than 200",
    "1, 1, 201, task.attributes: must have no name or value of more than 200",
    "1, 0, 1, task.attributes: must each have a name"
  })
  void badAttributes(int count, int nameLength, int valueLength, String message) {
    StringBuilder task = new StringBuilder("task {id: '2' type: 'billing'");
    for (int i = 0; i < count; i++) {
      task.append(
          " attributes {key: '%s' value: '%s'}"
              .formatted("k".repeat(nameLength + i), "v".repeat(valueLength)));
    }
    assertRefused(INVALID_ARGUMENT, message, () -> server.decide(task + "}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                                                 | kind: is required
          bot_outcome {}                                     | bot_outcome.task_id: is required
          bot_outcome {task_id: '1' cost: nan}               | bot_outcome.cost
          work_outcome {task_id: '1'}                        | work_outcome.completed: must be true
          work_outcome {task_id: '1' assignment_id: -1}      | work_outcome.assignment_id
          work_outcome {task_id: '1' assignment_id: 1 work {nanos: -1}} | work_outcome.work
          task_queued {task {id: '2' type: 'legal'}}         | task_queued.task.type
          agent_left {}                                      | agent_left.agent_id
          agent_available {}                                 | agent_available.agent.id
          bot_outcome {task_id: '1' resolved: true error: true} | bot_outcome.error
          bot_outcome {task_id: '1' not_run: true cost: 1}   | bot_outcome.not_run
          bot_outcome {task_id: '1' not_run: true error: true} | bot_outcome.not_run
          bot_outcome {task_id: '1' bot: 'stranger'}         | bot_outcome.bot
          task_rated {satisfied: true}                       | task_rated.task_id: is required
          work_outcome {task_id: '1' completed: true declined: true} | work_outcome.declined
          task_updated {status: TASK_STATUS_WAITING}         | task_updated.task.id: is required
          task_updated {task {id: '1'}}                      | task_updated.status: is required
          task_updated {task {id: '1'} status: TASK_STATUS_IN_SERVICE} | task_updated.agent_id
          task_updated {task {id: '1' type: 'legal'} status: TASK_STATUS_WAITING} | task_updated.task.type
          task_updated {task {id: '1'} status: TASK_STATUS_WAITING as_of {seconds: 7000000000}} | task_updated.as_of
          """)
  void oneBadEventRefusesTheGoodOneBeforeIt(String event, String message) {
    String events = "events {bot_outcome {task_id: '1' resolved: true}} events {" + event + "}";
    assertRefused(INVALID_ARGUMENT, "events[1]." + message, () -> server.observe(events));
  }

  @Test
  void oversizedRequests() {
    assertRefused(
        INVALID_ARGUMENT,
        "desk.calendar.open: must hold at most 50",
        () -> server.create("name: 'x' calendar {" + "open: 'mon 9:00-9:30' ".repeat(51) + "}"));
    assertRefused(
        INVALID_ARGUMENT,
        "desk.calendar.holidays: must hold at most 1000",
        () -> server.create("name: 'x' calendar {" + "holidays: '2027-12-25' ".repeat(1001) + "}"));
    assertRefused(
        INVALID_ARGUMENT, "task.id: must be at most", () -> server.route("x".repeat(257)));
    assertRefused(RESOURCE_EXHAUSTED, "exceeds maximum", () -> server.route("x".repeat(5 << 20)));
    assertRefused(
        INVALID_ARGUMENT,
        "events: must hold at most 10000",
        () -> server.observe("events {agent_left {agent_id: 'a'}}".repeat(10_001)));
  }

  @Test
  void missingAndTakenNames() {
    assertRefused(NOT_FOUND, "no desk named 'nope'", () -> server.snapshot("nope"));
    assertRefused(ALREADY_EXISTS, "'d' already exists", () -> server.create("name: 'D '"));
    assertRefused(ALREADY_EXISTS, "'d'", () -> server.create("name: 'd' ephemeral: true"));
  }

  @Test
  void theFieldAtFaultIsSentAsData() throws Exception {
    String longKey = "界".repeat(1_000);
    Map<String, String> fields =
        Map.of(
            "bots [{name: 'a'}, {name: 'b' cost: -1}]",
            "desk.bots[1].cost",
            "policy {name: 'overflow' parameters {key: 'threshold' value: 'x'}}",
            "desk.policy.parameters.threshold",
            "policy {name: 'overflow' parameters {key: '" + longKey + "' value: '1'}}",
            "desk.policy.parameters.界");
    for (var each : fields.entrySet()) {
      Throwable failure = catchThrowable(() -> server.create("name: 'e' " + each.getKey()));
      BadRequest detail = StatusProto.fromThrowable(failure).getDetails(0).unpack(BadRequest.class);
      assertThat(detail.getFieldViolations(0).getField()).startsWith(each.getValue());
    }
    assertThat(
            server
                .exchange("calls {observe {desk: 'd' events {task_cancelled {}}}}")
                .get(0)
                .getError()
                .getField())
        .isEqualTo("events[0].task_cancelled.task_id");
  }
}
