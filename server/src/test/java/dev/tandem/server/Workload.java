package dev.tandem.server;

import dev.tandem.v1.Assignment;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded traffic for the manual-clock desk "d", which keeps every answer that it gets. */
final class Workload {
  static final String SETTINGS =
      """
      name: 'd' manual_clock: true horizon: 100 seed: 7 slot {seconds: 10}
      types [{name: 'a' backlog_weight: 2}, {name: 'b'}]
      bots [{name: 'small' cost: 1}, {name: 'large' cost: 2.5}]
      target_wait {seconds: 30} budget {limit: 40 period {seconds: 600}} bot_timeout {seconds: 60}
      """;

  final List<Object> answers = new ArrayList<>();
  private final Random random = new Random(3);
  private int step;

  void run(TestServer server, int steps) {
    for (int end = step + steps; step < end; step++) {
      String time = "time {seconds: %d} ".formatted(1_700_000_000 + 8 * step);
      String type = random.nextInt(3) == 0 ? "b" : "a";
      DecideResponse decided =
          server.decide(
              time
                  + "task {id: 't%d' type: '%s'} agent {id: 'agent%d'}"
                      .formatted(step, type, random.nextInt(2)));
      answers.add(decided);
      answers.add(server.observe(time + outcomes(decided)));
    }
  }

  private String outcomes(DecideResponse decided) {
    String events = "";
    if (decided.getRouting().getRoute() == Route.ROUTE_BOT && random.nextInt(10) > 0) {
      events +=
          "events {bot_outcome {task_id: 't%d' resolved: %b}}"
              .formatted(step, random.nextBoolean());
    }
    Assignment work = decided.getAssignment();
    if (decided.hasAssignment() && random.nextBoolean()) {
      events +=
          "events {work_outcome {task_id: '%s' assignment_id: %d completed: true}}"
              .formatted(work.getTaskId(), work.getId());
    }
    return events;
  }
}
