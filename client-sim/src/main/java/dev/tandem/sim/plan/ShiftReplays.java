package dev.tandem.sim.plan;

import com.google.common.collect.Maps;
import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.sim.calibration.DeskModel;
import dev.tandem.sim.output.Average;
import dev.tandem.sim.output.PairedDifference;
import dev.tandem.sim.replay.CallRecords;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.Luck;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.wire.Runner;
import dev.tandem.sim.workload.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Replays a plan's shifts on a server, under the policy that would go live. A policy that watches
 * the queue spends less than the fixed shares that the shifts were planned with, but it steers for
 * the target and may land outside it. So it is given a wider and wider margin until it does not.
 */
public record ShiftReplays(
    Runner runner, Workload workload, DeskModel model, Target target, long seed) {
  private static final List<String> POLICIES =
      List.of(
          "shadow-price",
          "shadow-price:margin=0.1",
          "shadow-price:margin=0.2",
          "shadow-price:margin=0.35",
          "shadow-price:margin=0.5",
          "always-bot");

  /** Each choice takes several replays, so only this many that use bots are kept. */
  private static final int MOST_CHOICES = 5;

  /** In a longer log, luck evens out within one run. */
  private static final int LONG_LOG = 100_000;

  /** One policy with one rota, and what its runs gave. */
  private record Attempt(
      Rota rota, PolicyVariant policy, Average spend, Average result, Average hangUps) {
    Rota outcome() {
      return rota.under(policy, spend.mean(), result.mean(), hangUps.mean());
    }
  }

  /** How many runs each figure is the mean of. */
  public static int runs(Workload workload) {
    return workload.log().calls().size() > LONG_LOG ? 1 : Replay.RUNS_TO_RANK;
  }

  /** The plan, with the figures of a real policy for each of its rotas that uses the bots. */
  public WeekPlan of(WeekPlan plan) {
    List<Rota> choices = thinned(plan);
    List<Rota> unmet =
        Stream.concat(Stream.of(plan.withBots()), choices.stream())
            .filter(rota -> !rota.equals(plan.withoutBots()))
            .distinct()
            .toList();
    Map<Rota, Rota> best = new HashMap<>();
    for (int i = 0; i < POLICIES.size() && !unmet.isEmpty(); i++) {
      List<Attempt> attempts = play(workload, unmet, PolicyVariant.expand(POLICIES.get(i)).get(0));
      for (Attempt attempt : attempts) {
        best.merge(
            attempt.rota(),
            attempt.outcome(),
            (before, now) -> clearlyMeets(attempt) || !plan.meets(before) ? now : before);
      }
      unmet = attempts.stream().filter(it -> !clearlyMeets(it)).map(Attempt::rota).toList();
    }
    UnaryOperator<Rota> replayed = rota -> best.getOrDefault(rota, rota);
    return new WeekPlan(
        target,
        plan.withoutBots(),
        replayed.apply(plan.withBots()),
        plan.wage(),
        choices.stream().map(replayed).toList());
  }

  /** The same shifts and policy with worse and better bots, unless that could change nothing. */
  public Map<Luck, Rota> withOtherLuck(Rota rota) {
    if (rota.policy().isEmpty() || !workload.assumesOutcomes()) {
      return Map.of();
    }
    return Maps.toMap(
        List.of(Luck.values()),
        luck ->
            luck == Luck.ASSUMED
                ? rota
                : play(workload.withSuccessTimes(luck.factor()), List.of(rota), rota.policy().get())
                    .get(0)
                    .outcome());
  }

  /** People alone, and choices spread evenly from the fewest people towards them. */
  private static List<Rota> thinned(WeekPlan plan) {
    List<Rota> others =
        plan.choices().stream().filter(rota -> !rota.equals(plan.withoutBots())).toList();
    Set<Rota> kept = new HashSet<>(List.of(plan.withoutBots(), plan.withBots()));
    plan.cheapest().ifPresent(kept::add);
    for (int step = 1; step < MOST_CHOICES - 1 && !others.isEmpty(); step++) {
      kept.add(others.get(step * others.size() / (MOST_CHOICES - 1)));
    }
    return plan.choices().stream().filter(kept::contains).toList();
  }

  private boolean clearlyMeets(Attempt attempt) {
    double[] runs = attempt.result().runs();
    return target.isMetBy(runs.length == 1 ? runs[0] : PairedDifference.of(runs).upper());
  }

  private List<Attempt> play(Workload world, List<Rota> rotas, PolicyVariant policy) {
    Lineup lineup = new Lineup(List.of(policy), runs(world), seed);
    ImmutableIntArray all =
        ImmutableIntArray.copyOf(IntStream.range(0, world.log().calls().size()));
    List<Attempt> attempts = new ArrayList<>();
    List<Runner.Job<CallRecords>> jobs = new ArrayList<>();
    for (Rota rota : rotas) {
      Conditions conditions =
          Conditions.plain(rota.staffing(), world.calendar(), model.patience(), target);
      Attempt attempt = new Attempt(rota, policy, new Average(), new Average(), new Average());
      attempts.add(attempt);
      jobs.addAll(
          lineup.jobs(
              (variant, seeds) -> Replay.start(world, conditions, variant, seeds),
              List.of(attempt),
              (sums, records) -> add(sums, metric -> records.measure(metric, all, target.time()))));
    }
    runner.run("shifts under " + policy.spec(), jobs, all.length());
    return attempts;
  }

  /** In a plan's terms: for a week, and with all who hang up counted as late. */
  private void add(Attempt attempt, ToDoubleFunction<ReplayMetric> run) {
    double queued = 1 - run.applyAsDouble(ReplayMetric.RESOLVED_BY_BOT_SHARE);
    attempt.spend().add(run.applyAsDouble(ReplayMetric.SPEND) / workload.weeks());
    attempt.result().add(queued == 0 ? 0 : WeekPlan.result(target, run));
    attempt.hangUps().add(queued == 0 ? 0 : run.applyAsDouble(ReplayMetric.HUNG_UP_SHARE) / queued);
  }
}
