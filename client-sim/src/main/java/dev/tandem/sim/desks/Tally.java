package dev.tandem.sim.desks;

import dev.tandem.sim.output.PairedDifference;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** One policy's scores, over the desks whose target is reachable. */
public record Tally(List<Score> scores) {
  public Tally {
    scores = scores.stream().filter(Score::reachable).toList();
  }

  public long onTarget() {
    return scores.stream().filter(Score::onTarget).count();
  }

  /** The geometric mean of its spend over a rule's. */
  public PairedDifference against(Function<Score, Score.Against> rule) {
    return asRatio(each(score -> Math.log(rule.apply(score).ratio())));
  }

  /**
   * The same over another policy's, each taken as a share of the stronger rule's for its result.
   */
  public PairedDifference spendOver(Tally other) {
    ToDoubleFunction<Score> log = score -> Math.log(score.fixedBar().ratio());
    return asRatio(less(other, log));
  }

  /** The share of desks that it has on target, less the other's, in points. */
  public PairedDifference onTargetOver(Tally other) {
    return mean(less(other, score -> score.onTarget() ? 100 : 0));
  }

  private double[] less(Tally other, ToDoubleFunction<Score> figure) {
    double[] differences = each(figure);
    for (int i = 0; i < differences.length; i++) {
      differences[i] -= figure.applyAsDouble(other.scores.get(i));
    }
    return differences;
  }

  private double[] each(ToDoubleFunction<Score> figure) {
    return scores.stream().mapToDouble(figure).toArray();
  }

  private static PairedDifference asRatio(double[] logarithms) {
    return mean(logarithms).exp();
  }

  private static PairedDifference mean(double[] differences) {
    return differences.length == 0
        ? new PairedDifference(Double.NaN, Double.NaN, Double.NaN)
        : PairedDifference.of(differences);
  }
}
