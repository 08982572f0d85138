package dev.tandem.sim.trial;

import dev.tandem.contract.ProtoTimes;
import dev.tandem.logs.log.CallLog;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.wire.Runner;
import dev.tandem.sim.wire.SimulationRun;
import dev.tandem.v1.Desk;
import dev.tandem.v1.SnapshotResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;

/**
 * A trial to rehearse.
 *
 * @param runs how often on each desk. Each has its own coins and its own luck with the bots.
 */
public record TrialPlan(
    PolicyVariant policy, PolicyVariant control, Optional<Duration> period, int runs, long seed) {

  /** A desk's tickets, and how to play them under a policy. */
  public record Subject(
      CallLog log, BiFunction<PolicyVariant, Lineup.Seeds, SimulationRun<?>> start) {}

  /** In order of subject, and then of run. */
  public List<RehearsedTrial> rehearse(Runner runner, List<Subject> subjects) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Runner.Job<List<SnapshotResponse>>> jobs = new ArrayList<>();
    List<RehearsedTrial> trials = new ArrayList<>();
    for (int i = 0; i < subjects.size() * runs; i++) {
      Subject subject = subjects.get(i / runs);
      int number = i;
      Lineup.Seeds seeds = new Lineup.Seeds(random.nextLong(), random.nextLong());
      // Results come in the order of their jobs. Two equal policies need run alone only once.
      List<SnapshotResponse> alone = new ArrayList<>();
      for (PolicyVariant side :
          policy.equals(control) ? List.of(policy) : List.of(policy, control)) {
        jobs.add(new Runner.Job<>(() -> alone(subject, side, seeds), alone::addAll));
      }
      jobs.add(
          new Runner.Job<>(
              () -> together(subject, seeds),
              looks ->
                  trials.add(
                      new RehearsedTrial(
                          number / runs + 1,
                          number % runs + 1,
                          alone.get(0),
                          alone.get(alone.size() - 1),
                          looks))));
    }
    long tickets = subjects.stream().mapToLong(it -> it.log().calls().size()).sum();
    runner.run("trials", jobs, tickets / subjects.size());
    return trials;
  }

  private static WatchedRun alone(Subject subject, PolicyVariant side, Lineup.Seeds seeds) {
    SimulationRun<?> run = subject.start().apply(side, seeds);
    return new WatchedRun(run, run.desk(), subject.log().firstArrival());
  }

  private WatchedRun together(Subject subject, Lineup.Seeds seeds) {
    SimulationRun<?> run = subject.start().apply(policy, seeds);
    Desk.Builder desk = run.desk().toBuilder();
    desk.getTrialBuilder().setControl(subject.start().apply(control, seeds).desk().getPolicy());
    period.map(ProtoTimes::toProto).ifPresent(desk.getTrialBuilder()::setPeriod);
    return new WatchedRun(run, desk.build(), subject.log().firstArrival());
  }
}
