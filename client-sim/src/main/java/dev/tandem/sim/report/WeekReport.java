package dev.tandem.sim.report;

import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tone;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.plan.Outlook;
import dev.tandem.sim.plan.Rota;
import dev.tandem.sim.plan.WeekPlan;
import dev.tandem.sim.replay.CallStats;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.setup.Luck;
import dev.tandem.sim.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What to make of a week's plan: which shifts to take, and what they save.
 *
 * @param byLuck the recommended shifts and policy with other bots, or nothing
 */
public record WeekReport(Preamble preamble, WeekPlan plan, Today today, Map<Luck, Rota> byLuck) {
  Answer answer() {
    Proposal proposal = proposal();
    List<Notice> notices = new ArrayList<>();
    Rota worse = byLuck.get(Luck.WORSE);
    if (worse != null && !plan.meets(worse)) {
      notices.add(Proposal.FRAGILE);
    }
    if (shown().policy().isEmpty() && !shown().equals(plan.withoutBots())) {
      notices.add(
          new Notice(
              Tone.WARNING,
              "These shifts were not replayed.",
              "The figures are those of sending the bots fixed shares of the calls. The real policy will give others."));
    }
    if (preamble.model().patience().isPresent() && plan.target().share().isPresent()) {
      notices.add(
          new Notice(
              Tone.PLAIN,
              "Every caller who hangs up counts as late.",
              "A replay and a live desk leave out those who go within %s, and so show a higher share."
                  .formatted(plan.target().length())));
    }
    notices.add(Proposal.assumed(workload()));
    return preamble.answer(banner(proposal), proposal.tiles(), notices);
  }

  Table table() {
    CallStats calls = today.result().overall();
    return rotas()
        .table(
            now(),
            calls.mean(ReplayMetric.HUNG_UP_SHARE)
                / (1 - calls.mean(ReplayMetric.RESOLVED_BY_BOT_SHARE)));
  }

  /**
   * The recommended shifts under each luck, and the least staff that a new plan would then need.
   */
  Captioned sensitivity(List<Outlook> outlooks) {
    List<DataRecord> rows = new ArrayList<>();
    for (Outlook outlook : outlooks) {
      DataRecord row = new DataRecord().with("If the bots succeed", outlook.luck().toString());
      Rota rota = byLuck.get(outlook.luck());
      if (rota != null) {
        row.with("Goal", plan.meets(rota) ? "met" : "missed")
            .with(plan.target().measure(), plan.target().describe(rota.result()))
            .with("Bots", preamble.prices().total(rota.spend()));
      }
      double fewest = outlook.week().orElseThrow().withBots().agentHours();
      rows.add(row.with("Fewest agent hours", Numerals.rough(fewest)));
    }
    return new Captioned(
        byLuck.isEmpty()
            ? "Each row is a new plan, with other rates for the bots."
            : "Each row has the same shifts and policy as the answer, but for the last column, which is of a new plan.",
        DataRecord.table(rows));
  }

  /** Scripts rely on these names. */
  DataRecord addTo(DataRecord json) {
    return proposal()
        .addTo(json, today)
        .with("week", rotas().data())
        .with("recommended", recommended().map(RotaReport.Named::key));
  }

  Optional<GoLiveFile> goLive() {
    return recommended()
        .map(
            named ->
                new GoLiveFile(
                    workload().withOverhead(preamble.model().overhead().total()),
                    plan.target(),
                    Map.of(),
                    rotas().policy(named.rota()),
                    true,
                    Optional.empty(),
                    Optional.empty(),
                    1));
  }

  RotaReport rotas() {
    return new RotaReport(plan, workload(), preamble.prices());
  }

  Regime now() {
    double result = WeekPlan.result(plan.target(), today.result().overall()::mean);
    return Regime.of(today, workload(), List.of(result));
  }

  private Notice banner(Proposal proposal) {
    Optional<RotaReport.Named> named = rotas().recommended();
    if (named.isEmpty()) {
      return new Notice(
          Tone.BAD,
          "The goal is missed, so do not go live with this.",
          "No staffing was found that would %s on this log.".formatted(plan.target().aim()));
    }
    Rota rota = named.get().rota();
    String shifts =
        "To %s, take the shifts in %s.csv".formatted(plan.target().aim(), named.get().file());
    String hours = Numerals.rough(rota.agentHours());
    if (rota.equals(plan.withoutBots())) {
      String why =
          plan.wage().isPresent()
              ? "At this wage, people alone are cheapest."
              : "The bots would save no staff.";
      return proposal.verdict(
          Tone.GOOD, "Staff %s agent hours with no bots".formatted(hours), shifts + ". " + why);
    }
    return proposal.verdict(
        Tone.GOOD,
        "Staff %s agent hours with the bots".formatted(hours),
        "%s and the policy %s. Planned the same way, people alone take %s hours and reach %s."
            .formatted(
                shifts,
                rotas().policy(rota).spec(),
                Numerals.rough(plan.withoutBots().agentHours()),
                plan.target().describe(plan.withoutBots().result())));
  }

  private Proposal proposal() {
    Regime now = now();
    return new Proposal(
        Map.of(plan.target().measure(), plan.target()),
        Regime.of("people alone", shown()),
        now,
        now.staff().isPresent() ? now : Regime.of("people alone", plan.withoutBots()),
        preamble.prices(),
        workload().period());
  }

  /** The rota whose figures lead, even if it misses the target. */
  private Rota shown() {
    return plan.recommended().orElse(plan.withoutBots());
  }

  private Optional<RotaReport.Named> recommended() {
    return rotas().recommended().filter(named -> preamble.model().advises());
  }

  private Workload workload() {
    return preamble.workload();
  }
}
