package dev.tandem.sim.report;

import static java.util.stream.Collectors.joining;

import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.cli.Table;
import dev.tandem.sim.output.Average;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.replay.CallStats;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayResult;
import dev.tandem.sim.report.ReplayGoal.Calls;
import dev.tandem.sim.setup.Target;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a replay judges a policy by: each type's own goal, and the desk's for the other types. A
 * policy must meet them all.
 */
record ReplayGoals(List<ReplayGoal> each) {
  static ReplayGoals of(Replay replay) {
    Conditions conditions = replay.conditions();
    List<ReplayGoal> goals = new ArrayList<>();
    for (Instance.Type type : replay.workload().types()) {
      Target own = conditions.typeGoals().get(Name.of(type.name()));
      if (own != null) {
        goals.add(ReplayGoal.of(Calls.of(type.name()), own));
      }
    }
    if (goals.size() < replay.workload().types().size()) {
      Calls rest = goals.isEmpty() ? Calls.ALL : Calls.OTHER_TYPES;
      goals.add(
          conditions
              .target()
              .map(target -> ReplayGoal.of(rest, target))
              .orElse(ReplayGoal.usual(rest, conditions.threshold())));
    }
    return new ReplayGoals(List.copyOf(goals));
  }

  /** Whether some type has a goal of its own. */
  boolean byType() {
    return !each.get(0).calls().equals(Calls.ALL);
  }

  /** A policy's runs, with the figure of each goal. */
  PolicyRuns runs(ReplayResult result) {
    PolicyRuns overall = PolicyRuns.of(result);
    Map<String, Average> figures = new LinkedHashMap<>(overall.figures());
    for (ReplayGoal goal : each) {
      CallStats calls =
          result.byType().stream()
              .filter(type -> goal.calls().type().equals(Optional.of(type.name())))
              .findAny()
              .orElse(result.otherTypes());
      figures.putIfAbsent(goal.figure(), calls.get(goal.metric()));
    }
    return new PolicyRuns(overall.policy(), figures, overall.faults());
  }

  /** Completes "a policy that ...". */
  String words() {
    return byType() ? "meets every goal" : each.get(0).words();
  }

  boolean areMetBy(PolicyRuns policy) {
    return shortfall(policy) <= 0;
  }

  boolean areClearlyMetBy(PolicyRuns policy) {
    return worst(goal -> goal.shortfallInterval(policy).upper()) <= 0;
  }

  boolean areClearlyMissedBy(PolicyRuns policy) {
    return worst(goal -> goal.shortfallInterval(policy).lower()) > 0;
  }

  double shortfall(PolicyRuns policy) {
    return worst(goal -> goal.shortfall(policy));
  }

  double[] shortfalls(PolicyRuns policy) {
    return IntStream.range(0, policy.count())
        .mapToDouble(run -> worst(goal -> goal.shortfall(policy, run)))
        .toArray();
  }

  /** A figure of the goal for which it is highest. */
  double worst(ToDoubleFunction<ReplayGoal> figure) {
    return each.stream().mapToDouble(figure).max().orElseThrow();
  }

  /** How each policy did on each goal, if types have their own. */
  Optional<Captioned> table(List<PolicyRuns> policies) {
    if (!byType()) {
      return Optional.empty();
    }
    Table table =
        new Table(
            Stream.concat(Stream.of("Policy"), each.stream().map(ReplayGoal::label)).toList());
    for (PolicyRuns policy : policies) {
      Stream<String> cells =
          each.stream()
              .map(
                  goal ->
                      goal.target().describe(goal.result(policy))
                          + (goal.isMetBy(policy) ? " (met)" : " (missed)"));
      table.add(Stream.concat(Stream.of(policy.policy()), cells).toArray());
    }
    return Optional.of(
        new Captioned(
            each.stream()
                .map(
                    goal ->
                        "For %s, a policy meets the goal if it %s."
                            .formatted(goal.calls().name(), goal.words()))
                .collect(joining(System.lineSeparator())),
            table));
  }

  /** The same for one policy in {@code results.json}. */
  Stream<DataRecord> data(PolicyRuns policy) {
    return each.stream()
        .map(
            goal ->
                new DataRecord()
                    .with("type", goal.calls().type())
                    .with("metric", goal.figure())
                    .with("value", policy.get(goal.figure()))
                    .with("met", goal.isMetBy(policy)));
  }
}
