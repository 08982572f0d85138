package dev.tandem.sim.replay;

import dev.tandem.sim.trial.Average;
import dev.tandem.sim.trial.Contender;
import java.time.Duration;
import java.util.List;

/**
 * How one policy did on a log.
 *
 * @param byType in the order of the workload's types
 * @param byHour by the local hour of arrival, from 0 to 23
 * @param utilisation the agents' time on calls, as a share of their time on duty
 * @param policyFaults how often in a run the policy threw or answered illegally
 */
public record Performance(
    Contender contender,
    Tally overall,
    List<Tally> byType,
    List<Tally> byHour,
    Average utilisation,
    Average policyFaults) {

  public String spec() {
    return contender.spec();
  }

  public double spend() {
    return overall.mean(Indicator.SPEND);
  }

  /** In seconds; 0 if no call reached an agent. */
  public double meanWait() {
    double wait = overall.mean(Indicator.MEAN_WAIT_SECONDS);
    return Double.isNaN(wait) ? 0 : wait;
  }

  void add(Fates fates, Duration threshold) {
    overall.add(fates, threshold);
    byType.forEach(tally -> tally.add(fates, threshold));
    byHour.forEach(tally -> tally.add(fates, threshold));
    utilisation.add(fates.utilisation);
    policyFaults.add((double) fates.policyFaults);
  }
}
