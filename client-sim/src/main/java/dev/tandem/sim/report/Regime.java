package dev.tandem.sim.report;

import dev.tandem.sim.calibration.Headcount;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.plan.Rota;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import java.util.List;
import java.util.Optional;

/**
 * One way of running the desk, with its figures for a week.
 *
 * @param name completes "against ..."
 * @param results for each goal, in its {@link Target}'s terms, or NaN if it is not known
 */
record Regime(String name, Optional<Headcount> staff, double spend, List<Double> results) {
  static Regime of(String name, Rota rota) {
    return new Regime(
        name,
        Optional.of(new Headcount(rota.agentHours(), rota.mostAgents())),
        rota.spend(),
        List.of(rota.result()));
  }

  static Regime of(Today today, Workload workload, List<Double> results) {
    return new Regime("today", today.staff(), today.result().spend() / workload.weeks(), results);
  }

  double hours() {
    return staff.map(Headcount::hours).orElse(Double.NaN);
  }
}
