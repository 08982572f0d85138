package dev.tandem.sim.desks;

import java.util.List;

/**
 * One policy's scores, over the desks whose target is reachable.
 *
 * @param spendRatio the geometric mean, or NaN if there is no such desk
 */
public record Tally(long reachable, long onTarget, double spendRatio) {
  public static Tally of(List<Score> scores) {
    List<Score> counted = scores.stream().filter(Score::reachable).toList();
    return new Tally(
        counted.size(),
        counted.stream().filter(Score::onTarget).count(),
        Math.exp(
            counted.stream()
                .mapToDouble(score -> Math.log(score.spendRatio()))
                .average()
                .orElse(Double.NaN)));
  }
}
