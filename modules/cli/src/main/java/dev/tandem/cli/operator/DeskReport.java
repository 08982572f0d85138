package dev.tandem.cli.operator;

import com.google.protobuf.util.Durations;
import dev.tandem.cli.Table;
import dev.tandem.contract.Snapshots;
import dev.tandem.contract.Warning;
import dev.tandem.v1.BudgetState;
import dev.tandem.v1.ShadowState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Totals;
import dev.tandem.v1.TypeState;
import java.util.LinkedHashMap;
import java.util.Map;

/** Describes a desk to a person. */
final class DeskReport {
  private DeskReport() {}

  static void state(SnapshotResponse snapshot, Terminal terminal) {
    for (Warning warning : Warning.of(snapshot.getTroublesList())) {
      terminal.line("Warning: " + warning.headline() + " " + warning.detail(snapshot));
    }
    if (snapshot.getTroublesCount() > 0) {
      terminal.gap();
    }
    terminal.facts(SettingsDisplay.of(snapshot.getDesk()));
    terminal.gap();
    terminal.facts(activity(snapshot));
    snapshot.getPolicy().getNotesList().forEach(terminal::line);
    if (snapshot.getTypesCount() > 0) {
      terminal.gap();
      terminal.table(queues(snapshot));
      WaitReport.tables(snapshot, terminal);
      BotReport.tables(snapshot, terminal);
    }
  }

  private static Map<String, String> activity(SnapshotResponse snapshot) {
    Totals totals = snapshot.getTotals();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Tasks",
        "%s decided: %s to a bot, %s to a person"
            .formatted(snapshot.getTasks(), totals.getRoutedToBot(), totals.getRoutedToHuman()));
    facts.put(
        "Closed",
        "%s by a bot, %s by an agent, %s cancelled"
            .formatted(totals.getClosedByBot(), totals.getClosedByAgent(), totals.getCancelled()));
    facts.put(
        "Timed out",
        totals.getBotTimeouts() + totals.getAssignmentTimeouts() == 0
            ? ""
            : "%s with a bot, %s with an agent"
                .formatted(totals.getBotTimeouts(), totals.getAssignmentTimeouts()));
    facts.put(
        "Rated",
        totals.getRated() == 0
            ? ""
            : "%s, of which %s dissatisfied"
                .formatted(totals.getRated(), totals.getDissatisfied()));
    facts.put("Bot errors", totals.getBotErrors() == 0 ? "" : "" + totals.getBotErrors());
    facts.put(
        "Now",
        snapshot.hasOpensAt()
            ? "closed until " + Snapshots.localTime(snapshot.getDesk(), snapshot.getOpensAt())
            : "");
    facts.put("Agents on duty", agents(snapshot));
    WaitReport.addFacts(snapshot, facts);
    facts.put(
        "Spend",
        Formats.number(snapshot.getSpend()) + (snapshot.hasBudget() ? window(snapshot) : ""));
    facts.put("Shadow", snapshot.hasShadow() ? shadow(snapshot.getShadow()) : "");
    facts.put("Trial so far", snapshot.getTrial().getVerdict());
    facts.put("Policy faults", totals.getPolicyFaults() == 0 ? "" : "" + totals.getPolicyFaults());
    return facts;
  }

  private static String agents(SnapshotResponse snapshot) {
    long people = snapshot.getPeopleOnDuty();
    return people == snapshot.getAgentsOnDuty()
        ? Long.toString(people)
        : "%s seats, %s %s"
            .formatted(snapshot.getAgentsOnDuty(), people, people == 1 ? "person" : "people");
  }

  private static String window(SnapshotResponse snapshot) {
    BudgetState budget = snapshot.getBudget();
    return ", of which "
        + Formats.number(budget.getSpent())
        + " counts against the budget"
        + (budget.hasRenewsAt()
            ? " until " + Snapshots.localTime(snapshot.getDesk(), budget.getRenewsAt())
            : "");
  }

  private static String shadow(ShadowState shadow) {
    return "differs on %s of %s routings and %s of %s assignments%s"
        .formatted(
            shadow.getRoutingsDiffering(),
            shadow.getRoutings(),
            shadow.getAssignmentsDiffering(),
            shadow.getAssignments(),
            shadow.getFaults() == 0 ? "" : "; faults: " + shadow.getFaults());
  }

  private static Table queues(SnapshotResponse snapshot) {
    Table table =
        new Table(
            "Type", "Tasks", "With bot", "Waiting", "In service", "On hold", "Oldest", "Mean work");
    double slotNanos = (double) Durations.toNanos(snapshot.getDesk().getSlot());
    for (TypeState type : snapshot.getTypesList()) {
      double slots = type.getServiceAttempts() / (double) type.getServiceCompletions();
      table.add(
          type.getName(),
          type.getTasks(),
          type.getWithBot(),
          type.getWaiting(),
          type.getInService(),
          type.getOnHold(),
          type.hasOldestWait() ? Formats.duration(type.getOldestWait()) : Formats.NONE,
          type.getServiceCompletions() == 0
              ? Formats.NONE
              : Formats.duration(Durations.fromNanos(Math.round(slots * slotNanos))));
    }
    return table;
  }
}
