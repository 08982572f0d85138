package dev.tandem.sim.plan;

import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.sim.replay.Staffing;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.setup.Target;
import java.util.Optional;

/**
 * The staff for each half hour of a week, and what they achieved on the log.
 *
 * @param byFormula what Erlang's formula asked for, before the log showed where more are needed
 * @param staffing the same agents, over the days of the log
 * @param policy whose replay gave the figures; with none, they are those of fixed shares
 * @param spend on bots in the week
 * @param result in the terms of the {@link Target}
 * @param hangUps the share of the callers who queued
 */
public record Rota(
    ImmutableIntArray agents,
    ImmutableIntArray byFormula,
    Staffing staffing,
    Optional<PolicyVariant> policy,
    double spend,
    double result,
    double hangUps) {
  /** The same staff, with what a policy achieved with them. */
  Rota under(PolicyVariant policy, double spend, double result, double hangUps) {
    return new Rota(agents, byFormula, staffing, Optional.of(policy), spend, result, hangUps);
  }

  public double agentHours() {
    return agents.stream().sum() / 2.0;
  }

  public int mostAgents() {
    return agents.stream().max().orElse(0);
  }

  /** Wages and bots for the week. */
  public double cost(double hourlyWage) {
    return agentHours() * hourlyWage + spend;
  }
}
