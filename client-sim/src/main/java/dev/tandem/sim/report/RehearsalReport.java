package dev.tandem.sim.report;

import dev.tandem.files.Numerals;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.trial.RehearsedTrial;
import dev.tandem.sim.trial.TrialMeasure;
import dev.tandem.sim.trial.TrialPlan;
import dev.tandem.v1.Difference;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What rehearsed trials showed: how long one would take on a log, or how often they were right. */
public record RehearsalReport(TrialPlan plan, List<RehearsedTrial> trials) {
  private static final int WEEKS_IN_YEAR = 52;

  /** For the runs of one log. */
  public void publishDuration(OutputFolder folder, PrintWriter out) {
    List<RehearsedTrial> troubled = only(trial -> !trial.last().getProblem().isEmpty());
    if (2 * troubled.size() > trials.size()) {
      out.println("A trial would not work on this desk. It would say:");
      out.println(troubled.get(0).last().getProblem());
    } else if (only(trial -> trial.spoke(TrialMeasure.SPEND_PER_TASK)).isEmpty()) {
      out.println("This log is too short to say how long a trial would take. It would end with:");
      out.println(trials.get(0).last().getVerdict());
    } else {
      out.printf(
          "A trial of %s against %s would need %s to show the difference in spend.%n",
          plan.policy().spec(), plan.control().spec(), weeks(TrialMeasure.SPEND_PER_TASK, 0.8));
    }
    out.println();
    out.print(DataRecord.table(Arrays.stream(TrialMeasure.values()).map(this::duration).toList()));
    out.printf(
        "%nOver %s of %s. Longer times are worked out from how the intervals narrow.%n",
        Numerals.count(trials.size(), "rehearsal"),
        Numerals.count(Math.rint(trials.get(0).days()), "day"));
    write(folder, out);
  }

  /** For many desks. */
  public void publishReliability(OutputFolder folder, PrintWriter out) {
    out.printf(
        "%s of %s against %s, each looked at daily. %s ended by saying that they cannot tell.%n%n",
        Numerals.count(trials.size(), "trial"),
        plan.policy().spec(),
        plan.control().spec(),
        only(trial -> !trial.last().getProblem().isEmpty()).size());
    Stream<DataRecord> each =
        Arrays.stream(TrialMeasure.values()).map(it -> reliability(label(it), List.of(it)));
    DataRecord all = reliability("All three", List.of(TrialMeasure.values()));
    out.print(DataRecord.table(Stream.concat(each, Stream.of(all)).toList()));
    out.println();
    write(folder, out);
  }

  private DataRecord duration(TrialMeasure measure) {
    return new DataRecord()
        .with("Measure", label(measure))
        .with("Policy alone", figure(measure, trial -> trial.ofPolicy(measure)))
        .with("Control alone", figure(measure, trial -> trial.ofControl(measure)))
        .with("Half tell within", weeks(measure, 0.5))
        .with("Four in five within", weeks(measure, 0.8));
  }

  /** A trial that never gave an interval cannot have been wrong, so it is left out. */
  private DataRecord reliability(String label, List<TrialMeasure> measures) {
    List<RehearsedTrial> spoke = only(trial -> measures.stream().anyMatch(trial::spoke));
    double held =
        (double) spoke.stream().filter(it -> measures.stream().allMatch(it::held)).count();
    double told =
        (double)
            spoke.stream()
                .filter(trial -> measures.stream().anyMatch(it -> trial.toldOn(it).isPresent()))
                .count();
    return new DataRecord()
        .with("Measure", label)
        .with("Gave intervals", spoke.size())
        .with("Always held the truth", Numerals.percent(held / spoke.size()))
        .with("Showed a difference", Numerals.percent(told / spoke.size()));
  }

  private String figure(TrialMeasure measure, ToDoubleFunction<RehearsedTrial> value) {
    double mean = trials.stream().mapToDouble(value).average().orElseThrow();
    return switch (measure) {
      case SPEND_PER_TASK -> Numerals.number(mean);
      case WAIT_SECONDS -> Numerals.seconds(mean);
      case ABANDONED_SHARE -> Numerals.percent(mean);
    };
  }

  private String weeks(TrialMeasure measure, double share) {
    if (only(trial -> trial.last().getProblem().isEmpty() && trial.spoke(measure)).isEmpty()) {
      return "-";
    }
    double[] days = trials.stream().mapToDouble(it -> it.daysToTell(measure)).sorted().toArray();
    // A look comes with the first ticket of its day, which may be some hours late.
    double weeks = Math.ceil(Math.floor(days[(int) Math.ceil(share * days.length) - 1]) / 7);
    return weeks > WEEKS_IN_YEAR ? "over a year" : Numerals.count(Math.max(1, weeks), "week");
  }

  private List<RehearsedTrial> only(Predicate<RehearsedTrial> wanted) {
    return trials.stream().filter(wanted).toList();
  }

  private void write(OutputFolder folder, PrintWriter out) {
    Stream<DataRecord> rows =
        trials.stream()
            .flatMap(trial -> Arrays.stream(TrialMeasure.values()).map(it -> row(trial, it)));
    out.println("Each trial is in " + folder.csv("trials", rows));
  }

  private static DataRecord row(RehearsedTrial trial, TrialMeasure measure) {
    Difference last = measure.in(trial.last());
    return new DataRecord()
        .with("desk", trial.subject())
        .with("run", trial.run())
        .with("measure", DataRecord.nameOf(measure))
        .with("policy_alone", trial.ofPolicy(measure))
        .with("control_alone", trial.ofControl(measure))
        .with("estimate", last.getEstimate())
        .with("lower", last.hasLower() ? last.getLower() : Double.NaN)
        .with("upper", last.hasUpper() ? last.getUpper() : Double.NaN)
        .with("always_held", trial.spoke(measure) ? trial.held(measure) : "")
        .with("told_on_day", Math.floor(trial.toldOn(measure).orElse(Double.NaN)))
        .with("verdict", trial.last().getVerdict());
  }

  private static String label(TrialMeasure measure) {
    return switch (measure) {
      case SPEND_PER_TASK -> "Spend per task";
      case WAIT_SECONDS -> "Wait";
      case ABANDONED_SHARE -> "Hang-ups";
    };
  }
}
