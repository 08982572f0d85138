package dev.tandem.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.io.Resources;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.TypeState;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The trace is one run of a separate implementation of UCB-DPP on the paper's instance. */
class PaperTraceTest {
  @Test
  void theServerMakesEveryDecisionOfTheReferenceRun() throws IOException {
    List<String> rows = Resources.readLines(Resources.getResource("ucb-dpp-trace.csv"), UTF_8);
    try (TestServer server = new TestServer()) {
      server.create(
          """
          name: 'd' horizon: 3000 policy {name: 'ucb-dpp'}
          types [{name: 't1' backlog_weight: 2.3}, {name: 't2' backlog_weight: 0.8},
                 {name: 't3' backlog_weight: 1.5}, {name: 't4' backlog_weight: 0.9},
                 {name: 't5' backlog_weight: 2.5}]
          """);
      rows.stream().skip(1).forEach(row -> playSlot(server, row));

      assertThat(server.snapshot().getTasks()).isEqualTo(3000);
      TypeState first = server.snapshot().getTypes(0);
      double radius = Math.sqrt(Math.log(4 * 5 * 3000 * 9e6) / (2 * first.getServiceAttempts()));
      assertThat(first.getServiceRate().getUpper())
          .isCloseTo(
              first.getServiceCompletions() / first.getServiceAttempts() + radius, within(1e-12));
    }
  }

  private static void playSlot(TestServer server, String row) {
    // slot, type, effort, served, bot_resolved, completed
    String[] cell = row.split(",", -1);
    DecideResponse decided =
        server.decide("task {id: '%s' type: '%s'} agent {id: 'a'}".formatted(cell[0], cell[1]));
    Assignment work = decided.getAssignment();
    assertThat(decided.getRouting().getEffort()).as(row).isEqualTo(Double.parseDouble(cell[2]));
    assertThat(work.getType()).as(row).isEqualTo(cell[3]);

    String events = "";
    if (!cell[4].isEmpty()) {
      events += "events {bot_outcome {task_id: '%s' resolved: %s}}".formatted(cell[0], cell[4]);
    }
    if (!cell[5].isEmpty()) {
      events +=
          "events {work_outcome {task_id: '%s' assignment_id: %d completed: %s work {seconds: 1}}}"
              .formatted(work.getTaskId(), work.getId(), cell[5]);
    }
    assertThat(server.observe(events)).allMatch(EventResult.EVENT_RESULT_APPLIED::equals);
  }
}
