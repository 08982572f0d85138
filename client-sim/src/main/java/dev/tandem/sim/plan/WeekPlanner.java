package dev.tandem.sim.plan;

import com.google.common.collect.Maps;
import dev.tandem.api.benchmark.Benchmark;
import dev.tandem.files.Numerals;
import dev.tandem.files.UserError;
import dev.tandem.logs.log.HalfHours;
import dev.tandem.sim.calibration.DeskModel;
import dev.tandem.sim.replay.Staffing;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Plans each half hour of the week. For every use of the bots, Erlang's formula gives the agents
 * that the remaining calls need. A price on an agent's hour then picks one use for each half hour,
 * and a {@link RotaFitter} makes sure of the result.
 */
public final class WeekPlanner {
  /** To draw the curve of costs, it plans for these multiples of the wage. */
  private static final List<Double> PRICES =
      List.of(0.1, 0.3, 0.5, 0.6, 0.7, 0.85, 1.0, 1.2, 1.5, 2.0, 3.0, 10.0);

  /** A price at which no spend on bots outweighs an agent. */
  private static final double PRICELESS = 1e9;

  /** One use of the bots in one half hour. */
  private record Option(Automation automation, double load, int agents, double spendPerHour) {}

  private final Workload workload;
  private final Target target;
  private final DeskModel model;
  private final WeeklyDemand demand;
  private final RotaFitter fitter;
  private final Map<Integer, List<Option>> options = new HashMap<>();
  private final Map<Map<Integer, Option>, Rota> rotas = new HashMap<>();

  /** The workload's rates of service must allow for the model's wrap-up. */
  public WeekPlanner(
      Benchmark benchmark, Workload workload, Target target, DeskModel model, long seed) {
    Duration ring = model.overhead().ring();
    if (target.time().compareTo(ring) < (target.share().isPresent() ? 0 : 1)) {
      throw new UserError(
          "no staff can %s, since the log's calls ring for %s even when an agent is free; --ring sets that"
              .formatted(target.aim(), Numerals.seconds(ring)));
    }
    this.workload = workload;
    this.target = target;
    this.model = model;
    demand = new WeeklyDemand(workload, target);
    fitter = new RotaFitter(workload, demand, target, model, seed);
    List<Automation> ladder = Automation.ladder(benchmark, workload.types());
    for (int half : demand.open) {
      options.put(half, ladder.stream().map(automation -> option(half, automation)).toList());
    }
  }

  public WeekPlan plan(OptionalDouble wage) {
    Rota withoutBots = rota(all -> all.get(0));
    Rota withBots = cheapestAt(PRICELESS);
    Stream<Rota> between =
        wage.stream()
            .boxed()
            .flatMap(price -> PRICES.stream().map(multiple -> cheapestAt(multiple * price)));
    List<Rota> choices =
        wage.isEmpty()
            ? List.of()
            : Stream.concat(Stream.of(withoutBots, withBots), between)
                .distinct()
                .sorted(Comparator.comparingDouble(Rota::agentHours))
                .toList();
    return new WeekPlan(target, withoutBots, withBots, wage, choices);
  }

  private Rota cheapestAt(double wage) {
    return rota(
        all ->
            Collections.min(
                all,
                Comparator.comparingDouble(
                    option -> wage * option.agents() + option.spendPerHour())));
  }

  private Rota rota(Function<List<Option>, Option> choose) {
    return rotas.computeIfAbsent(
        Map.copyOf(Maps.transformValues(options, choose::apply)), this::fit);
  }

  private Rota fit(Map<Integer, Option> chosen) {
    int[] agents = new int[HalfHours.A_WEEK];
    if (!workload.open().isDeclared()) {
      // Someone stays after closing, or whoever is still queueing would wait all night.
      chosen.keySet().forEach(half -> agents[(half + 1) % HalfHours.A_WEEK] = 1);
    }
    chosen.forEach((half, option) -> agents[half] = option.agents());
    double[] loads = new double[HalfHours.A_WEEK];
    chosen.forEach((half, option) -> loads[half] = option.load());
    return fitter.complete(
        agents,
        loads,
        half -> Objects.requireNonNull(chosen.get(half)).automation(),
        Arrays.stream(demand.open)
            .mapToDouble(half -> Objects.requireNonNull(chosen.get(half)).spendPerHour() / 2)
            .sum());
  }

  private Option option(int half, Automation automation) {
    double[] perHour = demand.perHour(half);
    double queued = 0;
    double load = 0;
    double spend = 0;
    for (int k = 0; k < perHour.length; k++) {
      double perSecond = perHour[k] / 3600 * Math.max(0, 1 - automation.resolved().get(k));
      queued += perSecond;
      load +=
          perSecond
              * (1 / workload.types().get(k).serviceRate()
                  + model.overhead().ring().toMillis() / 1e3);
      spend += perHour[k] * automation.spend().get(k);
    }
    if (load > Staffing.MOST_AGENTS / 2.0) {
      throw new UserError(
          "%s %s would keep %s agents busy, which is more than can be planned"
              .formatted(
                  HalfHours.day(half),
                  HalfHours.clock(half % HalfHours.A_DAY),
                  Numerals.number(load)));
    }
    double patience =
        model.patience().map(mean -> mean.toMillis() / 1e3).orElse(Double.POSITIVE_INFINITY);
    int agents =
        load == 0
            ? 1
            : Erlang.fewestAgents(
                load, load / queued, patience, target.less(model.overhead().ring()));
    return new Option(automation, load, agents, spend);
  }
}
