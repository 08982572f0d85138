package dev.tandem.cli.operator;

import dev.tandem.cli.Table;
import dev.tandem.contract.Snapshots;
import dev.tandem.contract.TrialFigure;
import dev.tandem.contract.text.PolicySpec;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Trial;
import dev.tandem.v1.TrialSide;
import dev.tandem.v1.TrialState;
import java.util.LinkedHashMap;
import java.util.Map;

/** Describes a desk's trial to a person. */
final class TrialDisplay {
  private TrialDisplay() {}

  static void print(SnapshotResponse snapshot, boolean running, Terminal terminal) {
    Desk desk = snapshot.getDesk();
    TrialState trial = snapshot.getTrial();
    terminal.line(trial.getVerdict());
    if (trial.hasSpendPerTask()) {
      terminal.gap();
      terminal.table(measures(trial));
      terminal.line(
          "A difference is the policy's figure less the control's, adjusted for the hour, the"
              + " weekday and the traffic.");
      terminal.line("It may be chance unless its whole interval is on one side of zero.");
    }
    terminal.gap();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Policy", side(desk.getPolicy(), trial.getPolicy()));
    facts.put("Control", side(desk.getTrial().getControl(), trial.getControl()));
    facts.put("Periods", periods(desk.getTrial()));
    facts.put(
        "Started",
        (trial.hasStartedAt()
                ? Snapshots.localTime(desk, trial.getStartedAt())
                : "with the next task")
            + (trial.getStartedBy().isEmpty() ? "" : ", by " + trial.getStartedBy()));
    if (running && trial.hasStartedAt()) {
      facts.put("In charge", trial.getControlInCharge() ? "the control" : "the policy");
    }
    terminal.facts(facts);
  }

  static String periods(Trial trial) {
    return "%s, with %s left out after a switch"
        .formatted(Formats.duration(trial.getPeriod()), Formats.duration(trial.getBurnIn()));
  }

  private static Table measures(TrialState trial) {
    Table table = new Table("Measure", "Policy", "Control", "Difference", "95% interval");
    for (TrialFigure it : TrialFigure.of(trial)) {
      if (it.known()) {
        String interval = it.figures().hasLower() ? it.interval() : "cannot tell";
        table.add(it.name(), it.ofPolicy(), it.ofControl(), it.difference(), interval);
      } else {
        table.add(it.name(), Formats.NONE, Formats.NONE, Formats.NONE, "no figures yet");
      }
    }
    return table;
  }

  private static String side(PolicyChoice policy, TrialSide counted) {
    return "%s, with %s in %s counted"
        .formatted(
            PolicySpec.format(policy),
            Formats.count(counted.getTasks(), "task"),
            Formats.count(counted.getPeriods(), "period"));
  }
}
