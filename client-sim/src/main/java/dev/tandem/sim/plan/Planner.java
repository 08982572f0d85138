package dev.tandem.sim.plan;

import dev.tandem.api.benchmark.Benchmark;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.contract.Plans;
import dev.tandem.files.UserError;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.Plan;
import java.util.List;
import java.util.OptionalDouble;
import java.util.ServiceLoader;

/** Makes the same {@link Plan} from a scenario or a log that Snapshot makes from a running desk. */
public record Planner(Benchmark benchmark) {
  /** The rates here are in slots of one second. */
  private static final double SLOTS_PER_HOUR = 3600;

  /** A planner with the installed benchmark. */
  public static Planner installed() {
    return new Planner(
        ServiceLoader.load(Benchmark.class)
            .findFirst()
            .orElseThrow(
                () ->
                    new UserError(
                        "no benchmark is installed; tandem-benchmark-lp.jar is missing")));
  }

  /** The fewest whole agents that can cope with a load. */
  public static int wholeAgents(double load) {
    return (int) Math.max(1, Math.ceil(load - 1e-9));
  }

  /** The plan for known rates. */
  public Plan plan(Instance instance) {
    return Plans.solve(benchmark, instance, SLOTS_PER_HOUR).build();
  }

  /**
   * The plan for a log's mix of work.
   *
   * @param agents by default, the fewest that can cope
   * @param tasksPerHour by default, the log's mean while it is open
   */
  public Plan plan(Workload workload, OptionalDouble agents, OptionalDouble tasksPerHour) {
    double scale = tasksPerHour.orElse(workload.tasksPerHour()) / workload.tasksPerHour();
    List<Instance.Type> types =
        workload.types().stream()
            .map(
                t ->
                    new Instance.Type(t.name(), t.arrivalRate() * scale, t.serviceRate(), t.bots()))
            .toList();
    double staff = agents.orElse(wholeAgents(new Instance(types, 0).leastLoad()));
    return plan(new Instance(types, staff));
  }
}
