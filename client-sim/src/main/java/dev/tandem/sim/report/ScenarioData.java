package dev.tandem.sim.report;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.api.benchmark.Solution;
import dev.tandem.sim.output.Fields;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.scenario.Baseline;
import dev.tandem.sim.scenario.Scenario;
import dev.tandem.sim.slots.Experiment;
import dev.tandem.sim.slots.Measure;
import dev.tandem.sim.slots.Outcome;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An experiment's JSON and CSV files. Scripts rely on the names here. */
record ScenarioData(Experiment experiment) {
  void write(OutputFolder folder, List<String> warnings) {
    Scenario scenario = experiment.scenario();
    folder.results(
        new Fields()
            .with("scenario", scenario.name())
            .with("horizon", scenario.horizon())
            .with("runs", experiment.trials().runs())
            .with("seed", experiment.trials().seed())
            .with("benchmark", benchmark())
            .withObjects("results", experiment.outcomes().stream().map(this::result).toList())
            .withTexts("warnings", warnings));
    folder.csv("summary", experiment.outcomes().stream().map(ScenarioData::summary));
    folder.csv("curves", experiment.outcomes().stream().flatMap(this::curves));
  }

  /** With changes, OPT is the mean over the run and the rest describes its start. */
  private Fields benchmark() {
    Baseline baseline = experiment.baseline();
    Fields benchmark = plan(baseline.phases().get(0)).with("opt", baseline.opt());
    return baseline.phases().size() == 1
        ? benchmark
        : benchmark.withObjects(
            "phases",
            baseline.phases().stream()
                .map(phase -> plan(phase).with("after", phase.start()))
                .toList());
  }

  private Fields plan(Baseline.Phase phase) {
    return new Fields()
        .with("opt", phase.plan().spend())
        .with("capacity_price", phase.plan().capacityPrice())
        .with("slack", phase.plan().slack())
        .withObjects("types", types().mapToObj(type -> plan(phase, type)).toList());
  }

  private Fields plan(Baseline.Phase phase, int type) {
    Solution.TypePlan plan = phase.plan().types().get(type);
    return routing(type, plan.botShares()::get)
        .with("agents", plan.agents())
        .with("task_price", plan.taskPrice())
        .with("backlog_weight", experiment.baseline().backlogWeights().get(type));
  }

  private Fields result(Outcome outcome) {
    return summary(outcome)
        .withObjects(
            "types",
            types().mapToObj(type -> routing(type, bot -> outcome.botShare(type, bot))).toList())
        .withObjects("changes", changes().mapToObj(index -> change(outcome, index)).toList());
  }

  private Fields routing(int type, IntToDoubleFunction shareOfBot) {
    Instance.Type rates = experiment.scenario().rates().types().get(type);
    Fields shares = new Fields();
    for (int bot = 0; bot < rates.bots().size(); bot++) {
      shares.with(rates.bots().get(bot).name(), shareOfBot.applyAsDouble(bot));
    }
    return new Fields().with("name", rates.name()).with("bot_shares", shares);
  }

  private Fields change(Outcome outcome, int index) {
    Scenario.Change change = experiment.scenario().changes().get(index);
    OptionalInt followed = experiment.followedAfter(outcome, index);
    return new Fields()
        .with("after", change.after())
        .with("type", change.rates().types().get(change.type()).name())
        .with("followed_after", followed.isPresent() ? followed.getAsInt() : Double.NaN);
  }

  private static Fields summary(Outcome outcome) {
    Fields row = new Fields().with("policy", outcome.spec());
    for (Measure measure : Measure.values()) {
      row.with(measure == Measure.BACKLOG ? "final_backlog" : measure.key(), outcome.last(measure));
    }
    return row.with("policy_faults", outcome.policyFaults());
  }

  private Stream<Fields> curves(Outcome outcome) {
    List<Integer> slots = experiment.checkpoints();
    return IntStream.range(0, slots.size())
        .mapToObj(
            at -> {
              Fields row =
                  new Fields()
                      .with("policy", outcome.spec())
                      .with("slot", slots.get(at).longValue());
              for (Measure measure : Measure.values()) {
                row.with(measure.key(), outcome.curve(measure).get(at));
              }
              changes()
                  .forEach(
                      i ->
                          row.with(
                              "change_" + (i + 1) + "_bot_share", outcome.changedShare(i).get(at)));
              return row;
            });
  }

  private IntStream types() {
    return IntStream.range(0, experiment.scenario().rates().types().size());
  }

  private IntStream changes() {
    return IntStream.range(0, experiment.scenario().changes().size());
  }
}
