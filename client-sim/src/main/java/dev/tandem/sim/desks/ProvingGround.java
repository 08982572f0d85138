package dev.tandem.sim.desks;

import dev.tandem.sim.replay.CallRecords;
import dev.tandem.sim.trial.PolicyVariant;
import dev.tandem.sim.trial.Trials;
import dev.tandem.sim.wire.Runner;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Policies scored on generated desks. */
public record ProvingGround(Trials trials, List<ReadRow> entries) {
  /** One desk, with an outcome for each policy in the order of the variants. */
  public record ReadRow(OrdinaryDesk desk, Hindsight hindsight, List<Outcome> outcomes) {
    public Score score(int variant) {
      return hindsight.score(outcomes.get(variant));
    }

    private Runner.Job<CallRecords> job(PolicyVariant variant, Consumer<Outcome> collect) {
      return new Runner.Job<>(
          () -> desk.start(variant), records -> collect.accept(desk.measure(records)));
    }
  }

  /** Each round takes every desk's search one step on, so that their runs share round trips. */
  public static ProvingGround run(
      Runner runner, int desks, boolean imperfectReports, Trials trials) {
    List<ReadRow> entries =
        IntStream.rangeClosed(1, desks)
            .mapToObj(number -> DeskGenerator.draw(trials.seed(), number, imperfectReports))
            .map(desk -> new ReadRow(desk, desk.hindsight(), new ArrayList<>()))
            .toList();
    for (int round = 1; ; round++) {
      List<Runner.Job<CallRecords>> jobs = new ArrayList<>();
      long tickets = 0;
      for (ReadRow entry : entries) {
        int before = jobs.size();
        if (round == 1) {
          trials.variants().forEach(variant -> jobs.add(entry.job(variant, entry.outcomes()::add)));
        }
        for (int threshold : entry.hindsight().wanted(entry.outcomes())) {
          jobs.add(
              entry.job(
                  Hindsight.overflow(threshold),
                  outcome -> entry.hindsight().add(threshold, outcome)));
        }
        tickets += (long) (jobs.size() - before) * entry.desk().tickets();
      }
      if (jobs.isEmpty()) {
        return new ProvingGround(trials, entries);
      }
      runner.run("round " + round, jobs, tickets / jobs.size());
    }
  }

  public Tally tally(int variant) {
    return Tally.of(entries.stream().map(entry -> entry.score(variant)).toList());
  }
}
