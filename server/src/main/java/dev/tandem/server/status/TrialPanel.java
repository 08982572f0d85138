package dev.tandem.server.status;

import static dev.tandem.files.Numerals.count;
import static dev.tandem.files.Numerals.duration;

import com.google.protobuf.util.Durations;
import dev.tandem.contract.Snapshots;
import dev.tandem.contract.TrialFigure;
import dev.tandem.contract.text.PolicySpec;
import dev.tandem.pages.Tone;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Difference;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TrialSide;
import dev.tandem.v1.TrialState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A running trial as the page shows it.
 *
 * @param troubled whether the verdict is a reason not to trust the figures
 * @param measures those for which both sides have figures
 */
record TrialPanel(
    String policy,
    String control,
    boolean troubled,
    String verdict,
    List<Measure> measures,
    String progress) {

  /** Less is always better. */
  record Measure(
      String name,
      Tone tone,
      String difference,
      @Nullable Range range,
      String ofPolicy,
      String ofControl) {}

  /** An interval in words, and its places along a line whose middle is zero. */
  record Range(String words, String from, String at, String to) {}

  /** The longer end of an interval stops this far from zero, as a share of the line. */
  private static final double REACH = 0.46;

  static TrialPanel of(SnapshotResponse snapshot) {
    Desk desk = snapshot.getDesk();
    TrialState trial = snapshot.getTrial();
    return new TrialPanel(
        PolicySpec.format(desk.getPolicy()),
        PolicySpec.format(desk.getTrial().getControl()),
        !trial.getProblem().isEmpty(),
        trial.getVerdict(),
        TrialFigure.of(trial).stream().filter(TrialFigure::known).map(TrialPanel::measure).toList(),
        progress(desk, trial));
  }

  private static Measure measure(TrialFigure measure) {
    Difference figures = measure.figures();
    return new Measure(
        measure.name(),
        figures.getUpper() < 0 ? Tone.GOOD : figures.getLower() > 0 ? Tone.WARNING : Tone.PLAIN,
        measure.difference().replace('-', '−'),
        figures.hasLower() ? range(measure.interval().replace('-', '−'), figures) : null,
        measure.ofPolicy(),
        measure.ofControl());
  }

  private static Range range(String words, Difference figures) {
    double longer = Math.max(-figures.getLower(), figures.getUpper());
    double stretch = longer > 0 ? REACH / longer : 0;
    return new Range(
        words,
        Figures.along(0.5 + stretch * figures.getLower()),
        Figures.along(0.5 + stretch * figures.getEstimate()),
        Figures.along(0.5 + stretch * figures.getUpper()));
  }

  private static String progress(Desk desk, TrialState trial) {
    if (!trial.hasStartedAt()) {
      return "It begins with the next task.";
    }
    return "Since %s, in periods of %s, it has counted %s for the policy and %s for the control. The %s is in charge now."
        .formatted(
            Snapshots.localTime(desk, trial.getStartedAt()),
            duration(Durations.toSecondsAsDouble(desk.getTrial().getPeriod())),
            counted(trial.getPolicy()),
            counted(trial.getControl()),
            trial.getControlInCharge() ? "control" : "policy");
  }

  private static String counted(TrialSide side) {
    return count(side.getTasks(), "task") + " in " + count(side.getPeriods(), "period");
  }
}
