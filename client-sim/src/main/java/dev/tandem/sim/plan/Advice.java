package dev.tandem.sim.plan;

import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.setup.Prices;
import dev.tandem.v1.Plan;
import dev.tandem.v1.TypePlan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A plan in plain words. */
public record Advice(Plan plan, Period period, Prices prices) {
  /** What amounts are given per. A scenario has no hours, only slots in which one task arrives. */
  public enum Period {
    HOUR,
    SLOT
  }

  private static final String AVERAGE_NOT_PEAKS =
      "This plans for the average load, not for peaks, and keeps the agents busy all the time"
          + " before it pays for a bot. Short waits need more: 'tandem plan LOG' with --target-wait or"
          + " --service-level says how many in each half hour.";

  /** What to do, what it costs, and what other staffing would change. */
  public List<String> findings() {
    List<String> findings = new ArrayList<>();
    String desk =
        Numerals.count(plan.getAgents(), "agent")
            + (period == Period.HOUR
                ? " and " + Numerals.number(plan.getTasksPerHour()) + " tasks an hour"
                : "");
    if (!plan.getFeasible()) {
      findings.add(
          "With %s, the desk cannot cope: even with the best bot on every task it is %s agents short."
              .formatted(desk, Numerals.number(plan.getLeastAgents() - plan.getAgents())));
    } else if (plan.getTypesList().stream().allMatch(type -> automated(type) == 0)) {
      findings.add(
          "With %s, people can carry the average load and no bot is needed.".formatted(desk));
    } else {
      findings.add(
          "With %s, the cheapest plan spends %s a task on bots%s."
              .formatted(
                  desk,
                  prices.price(plan.getSpendPerTask()),
                  period == Period.HOUR
                      ? ", or " + perPeriod(plan.getSpendPerTask() * plan.getTasksPerHour())
                      : ""));
    }
    findings.add(leastStaff());
    if (plan.getFeasible()) {
      double saving = plan.getNextAgentSavesPerHour();
      findings.add(
          "One more agent would save %s.".formatted(saving > 0 ? perPeriod(saving) : "nothing"));
    }
    return findings;
  }

  /** The one finding that is arithmetic on the load, and no advice. */
  public String leastStaff() {
    return "The least staff that can cope is %s with the bots at full use (a load of %s), and %s with no bots (%s)."
        .formatted(
            Planner.wholeAgents(plan.getLeastAgents()),
            Numerals.fixed(plan.getLeastAgents(), 2),
            Planner.wholeAgents(plan.getAgentsWithoutBots()),
            Numerals.fixed(plan.getAgentsWithoutBots(), 2));
  }

  /** What to do with each type. It has no rows if the desk cannot cope. */
  public Table table() {
    Table table = new Table("Type", "Send to", "Agents kept busy", "Price of a queued task");
    for (TypePlan type : plan.getTypesList()) {
      table.add(
          type.getName(),
          destinations(type),
          Numerals.fixed(type.getAgents(), 2),
          prices.price(type.getTaskPrice()));
    }
    return table;
  }

  /** What the plan assumes. */
  public List<String> caveats() {
    return Stream.concat(Stream.of(AVERAGE_NOT_PEAKS), plan.getNotesList().stream()).toList();
  }

  /** The plan under the names that the contract gives its fields. */
  public DataRecord data() {
    return new DataRecord()
        .with("feasible", plan.getFeasible())
        .with("agents", plan.getAgents())
        .with("tasks_per_hour", plan.getTasksPerHour())
        .with("spend_per_task", ifFeasible(plan.getSpendPerTask()))
        .with("capacity_price", ifFeasible(plan.getCapacityPrice()))
        .with("least_agents", plan.getLeastAgents())
        .with("agents_without_bots", plan.getAgentsWithoutBots())
        .with("next_agent_saves_per_hour", ifFeasible(plan.getNextAgentSavesPerHour()))
        .with("types", plan.getTypesList().stream().map(Advice::data))
        .with("notes", caveats());
  }

  private static DataRecord data(TypePlan type) {
    DataRecord shares = new DataRecord();
    type.getBotSharesMap().forEach(shares::with);
    return new DataRecord()
        .with("name", type.getName())
        .with("bot_shares", shares)
        .with("agents", type.getAgents())
        .with("task_price", type.getTaskPrice());
  }

  private double ifFeasible(double figure) {
    return plan.getFeasible() ? figure : Double.NaN;
  }

  private String perPeriod(double perHour) {
    return period == Period.HOUR
        ? prices.price(perHour) + " an hour"
        : prices.price(perHour / plan.getTasksPerHour()) + " a slot";
  }

  private static String destinations(TypePlan type) {
    double direct = 1 - automated(type);
    if (direct == 1) {
      return "people";
    }
    String bots =
        type.getBotSharesMap().entrySet().stream()
            .filter(share -> share.getValue() > 0)
            .map(share -> share.getKey() + " " + Numerals.percent(share.getValue()))
            .collect(Collectors.joining(", "));
    return direct < 1e-9 ? bots : bots + ", people " + Numerals.percent(direct);
  }

  private static double automated(TypePlan type) {
    return type.getBotSharesMap().values().stream().mapToDouble(share -> share).sum();
  }
}
