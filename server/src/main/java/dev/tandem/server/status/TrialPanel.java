package dev.tandem.server.status;

import com.google.protobuf.util.Durations;
import dev.tandem.contract.Snapshots;
import dev.tandem.contract.text.PolicySpec;
import dev.tandem.pages.Tone;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Difference;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TrialSide;
import dev.tandem.v1.TrialState;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A running trial as the page shows it.
 *
 * @param troubled whether the verdict is a reason not to trust the figures
 * @param measures empty until both sides have figures
 */
record TrialPanel(
    String policy,
    String control,
    boolean troubled,
    String verdict,
    List<Measure> measures,
    String progress) {

  /**
   * One of the four, of which less is always better.
   *
   * @param difference empty while a side has no figure
   */
  record Measure(
      String name,
      Tone tone,
      String difference,
      @Nullable Range range,
      String ofPolicy,
      String ofControl) {}

  /** An interval in words, and its places along a line whose middle is zero. */
  record Range(String words, String from, String at, String to) {}

  /** What a measure's figures are multiplied by, and what follows a side's and a difference. */
  private record Unit(double scale, String ofSide, String ofDifference) {
    static final Unit MONEY = new Unit(1, "", "");
    static final Unit SECONDS = new Unit(1, " s", " s");
    static final Unit SHARE = new Unit(100, "%", " points");

    /** The longer end of an interval stops this far from zero, as a share of the line. */
    private static final double REACH = 0.46;

    Measure measure(String name, boolean known, Difference figures) {
      if (!known) {
        return new Measure(name, Tone.PLAIN, "", null, "", "");
      }
      return new Measure(
          name,
          figures.getUpper() < 0 ? Tone.GOOD : figures.getLower() > 0 ? Tone.WARNING : Tone.PLAIN,
          signed(figures.getEstimate()) + ofDifference,
          figures.hasLower() ? range(figures) : null,
          figure(figures.getPolicyMean()) + ofSide,
          figure(figures.getControlMean()) + ofSide);
    }

    private Range range(Difference figures) {
      double longer = Math.max(-figures.getLower(), figures.getUpper());
      double stretch = longer > 0 ? REACH / longer : 0;
      return new Range(
          signed(figures.getLower()) + " to " + signed(figures.getUpper()) + ofDifference,
          Figures.along(0.5 + stretch * figures.getLower()),
          Figures.along(0.5 + stretch * figures.getEstimate()),
          Figures.along(0.5 + stretch * figures.getUpper()));
    }

    private String signed(double value) {
      return (value > 0 ? "+" : value < 0 ? "−" : "") + figure(Math.abs(value));
    }

    private String figure(double value) {
      return new BigDecimal(scale * value, new MathContext(3)).stripTrailingZeros().toPlainString();
    }
  }

  static TrialPanel of(SnapshotResponse snapshot) {
    Desk desk = snapshot.getDesk();
    TrialState trial = snapshot.getTrial();
    return new TrialPanel(
        PolicySpec.format(desk.getPolicy()),
        PolicySpec.format(desk.getTrial().getControl()),
        !trial.getProblem().isEmpty(),
        trial.getVerdict(),
        trial.hasSpendPerTask() ? measures(trial) : List.of(),
        progress(desk, trial));
  }

  private static List<Measure> measures(TrialState trial) {
    return List.of(
        Unit.MONEY.measure("Spend per task", trial.hasSpendPerTask(), trial.getSpendPerTask()),
        Unit.SECONDS.measure("Mean wait", trial.hasWaitSeconds(), trial.getWaitSeconds()),
        Unit.SHARE.measure(
            "Hang-ups, of all tasks", trial.hasAbandonedShare(), trial.getAbandonedShare()),
        Unit.SHARE.measure(
            "Bad ratings", trial.hasDissatisfiedShare(), trial.getDissatisfiedShare()));
  }

  private static String progress(Desk desk, TrialState trial) {
    if (!trial.hasStartedAt()) {
      return "It begins with the next task.";
    }
    return "Since %s, in periods of %s, it has counted %s for the policy and %s for the control. The %s is in charge now."
        .formatted(
            Snapshots.localTime(desk, trial.getStartedAt()),
            Figures.duration(Durations.toSecondsAsDouble(desk.getTrial().getPeriod())),
            counted(trial.getPolicy()),
            counted(trial.getControl()),
            trial.getControlInCharge() ? "control" : "policy");
  }

  private static String counted(TrialSide side) {
    return Figures.count(side.getTasks(), "task")
        + " in "
        + Figures.count(side.getPeriods(), "period");
  }
}
