package dev.tandem.sim.plan;

import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.setup.Target;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The staff that a target needs through the week.
 *
 * @param withBots the fewest people, with the bots used as far as that takes
 * @param wage for an agent's hour, if it is known
 * @param choices with a wage, the rotas from those two and between them, by their agent hours
 */
public record WeekPlan(
    Target target, Rota withoutBots, Rota withBots, OptionalDouble wage, List<Rota> choices) {
  /** What a plan takes as the result of some calls. All who hang up count as late. */
  public static double result(Target target, ToDoubleFunction<ReplayMetric> figures) {
    return target.share().isPresent()
        ? 1 - figures.applyAsDouble(ReplayMetric.ANSWERED_WITHIN_THRESHOLD)
        : figures.applyAsDouble(ReplayMetric.MEAN_WAIT_SECONDS);
  }

  /** The least total of wages and bots, of the choices that meet the target if any does. */
  public Optional<Rota> cheapest() {
    return choices.stream()
        .min(
            Comparator.<Rota, Boolean>comparing(rota -> !meets(rota))
                .thenComparingDouble(rota -> rota.cost(wage.orElseThrow()))
                .thenComparingDouble(Rota::spend));
  }

  /** The cheapest if there is a wage, or else the fewest hours, but only if it meets the target. */
  public Optional<Rota> recommended() {
    return cheapest()
        .filter(this::meets)
        .or(
            () ->
                Stream.of(withoutBots, withBots)
                    .filter(this::meets)
                    .min(Comparator.comparingDouble(Rota::agentHours)));
  }

  public boolean meets(Rota rota) {
    return target.isMetBy(rota.result());
  }
}
