package dev.tandem.contract;

import dev.tandem.v1.Difference;
import dev.tandem.v1.TrialState;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/**
 * One of a trial's measures, in the words of both the status page and the commands.
 *
 * @param known whether both sides have a figure
 * @param scale what the figures are multiplied by
 */
public record TrialFigure(
    String name,
    boolean known,
    Difference figures,
    double scale,
    String unit,
    String differenceUnit) {

  public static List<TrialFigure> of(TrialState trial) {
    return List.of(
        new TrialFigure(
            "Spend per task", trial.hasSpendPerTask(), trial.getSpendPerTask(), 1, "", ""),
        new TrialFigure("Mean wait", trial.hasWaitSeconds(), trial.getWaitSeconds(), 1, " s", " s"),
        share("Hang-ups, of all tasks", trial.hasAbandonedShare(), trial.getAbandonedShare()),
        share("Bad ratings", trial.hasDissatisfiedShare(), trial.getDissatisfiedShare()));
  }

  public String ofPolicy() {
    return figure(figures.getPolicyMean()) + unit;
  }

  public String ofControl() {
    return figure(figures.getControlMean()) + unit;
  }

  public String difference() {
    return signed(figures.getEstimate()) + differenceUnit;
  }

  /** Only for figures that have one. */
  public String interval() {
    return signed(figures.getLower()) + " to " + signed(figures.getUpper()) + differenceUnit;
  }

  private static TrialFigure share(String name, boolean known, Difference figures) {
    return new TrialFigure(name, known, figures, 100, "%", " points");
  }

  private String signed(double value) {
    return (value > 0 ? "+" : "") + figure(value);
  }

  /** By significant digits, so that a bound near zero stays on its side of it. */
  private String figure(double value) {
    return new BigDecimal(scale * value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
