package dev.tandem.server.status;

import static com.google.protobuf.util.Durations.toSecondsAsDouble;
import static dev.tandem.files.Numerals.count;
import static dev.tandem.files.Numerals.duration;
import static dev.tandem.files.Numerals.exactPercent;
import static dev.tandem.files.Numerals.money;
import static dev.tandem.files.Numerals.roughPercent;
import static dev.tandem.server.status.Figures.UNKNOWN;
import static dev.tandem.server.status.Figures.along;
import static dev.tandem.server.status.Figures.share;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_BUDGET_LOW;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_BUDGET_SPENT;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_GOAL_MISSED;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_OUT_OF_REACH;

import dev.tandem.contract.Snapshots;
import dev.tandem.contract.text.EnumText;
import dev.tandem.desk.model.Period;
import dev.tandem.pages.Tile;
import dev.tandem.pages.Tone;
import dev.tandem.server.wire.OpenTasks;
import dev.tandem.v1.Budget;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.ShadowState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The headline figures of a desk. */
final class DeskTiles {
  private DeskTiles() {}

  static List<Tile> about(SnapshotResponse desk, List<ShownGoal> goals, Period lately) {
    List<Tile> tiles = new ArrayList<>(List.of(backlog(desk)));
    goals.stream()
        .filter(ShownGoal::isSet)
        .forEach(goal -> tiles.add(goal(desk, goal, goal.in(lately))));
    if (desk.getGoalsCount() == 0) {
      String recent =
          desk.hasRecentWait() ? duration(toSecondsAsDouble(desk.getRecentWait())) : UNKNOWN;
      tiles.add(new Tile("Recent wait", recent, "no target", "", Tone.PLAIN, waits(desk)));
    }
    if (desk.getTotals().getAbandoned() > 0) {
      tiles.add(abandoned(desk.getTotals()));
    }
    tiles.addAll(List.of(spend(desk), routes(desk)));
    if (desk.hasShadow()) {
      tiles.add(shadow(desk.getShadow()));
    }
    return tiles;
  }

  private static Tile backlog(SnapshotResponse desk) {
    OpenTasks open = OpenTasks.of(desk);
    String oldest = open.waiting() == 0 ? "" : "oldest " + duration(open.oldestWaitSeconds());
    String detail =
        "%s with a bot, %s in service%s\n%s on duty"
            .formatted(
                count(open.withBot()),
                count(open.inService()),
                open.onHold() == 0 ? "" : ", " + count(open.onHold()) + " on hold",
                staff(desk));
    Tone tone = DeskNotices.stuckTypes(desk).isEmpty() ? Tone.PLAIN : Tone.BAD;
    return new Tile("Waiting", count(open.waiting()), oldest, "", tone, detail);
  }

  private static String staff(SnapshotResponse desk) {
    long people = desk.getPeopleOnDuty();
    return people == desk.getAgentsOnDuty()
        ? count(people, "agent")
        : "%s %s in %s"
            .formatted(
                count(people),
                people == 1 ? "person" : "people",
                count(desk.getAgentsOnDuty(), "seat"));
  }

  private static Tile goal(SnapshotResponse desk, ShownGoal goal, Attainment lately) {
    GoalState state = goal.state();
    boolean byLevel = state.hasServiceLevel();
    ServiceLevel level = state.getServiceLevel();
    double time = toSecondsAsDouble(byLevel ? level.getWithin() : state.getTargetWait());
    boolean known = state.getRecentTasks() > 0;
    String verdict =
        known
            ? "%s lately, over %s"
                .formatted(
                    state.getMissed() ? "Missed" : "Met", count(state.getRecentTasks(), "task"))
            : "Nothing to measure lately";
    double wait = toSecondsAsDouble(state.getRecentWait());
    return new Tile(
        goal.titled(byLevel ? "Within " + duration(time) : "Mean wait"),
        ShownGoal.lately(state),
        "target " + (byLevel ? exactPercent(level.getShare()) : duration(time)),
        known ? along(byLevel ? state.getRecentLevel() : wait / time) : "",
        tone(desk, state),
        Stream.of(
                state.getStuck() ? "A queue is stuck" : verdict,
                lately.backlog(),
                Snapshots.hasTypeGoals(desk) ? "" : waits(desk))
            .filter(line -> !line.isEmpty())
            .collect(Collectors.joining("\n")));
  }

  /** A miss that is too small for a warning is neither amber nor green. */
  private static Tone tone(SnapshotResponse desk, GoalState goal) {
    if (goal.getStuck()) {
      return Tone.BAD;
    }
    if (DeskNotices.subjects(desk, TROUBLE_KIND_GOAL_MISSED).contains(goal.getType())) {
      return Tone.WARNING;
    }
    boolean met = goal.getRecentTasks() > 0 && !goal.getMissed();
    return met && !DeskNotices.has(desk, TROUBLE_KIND_OUT_OF_REACH) ? Tone.GOOD : Tone.PLAIN;
  }

  private static Tile abandoned(Totals totals) {
    long tasks = totals.getAbandoned() + totals.getReachedAgent();
    double share = share(totals.getAbandoned(), tasks);
    return new Tile(
        "Abandoned",
        roughPercent(share),
        "of " + count(tasks, "task"),
        along(share),
        Tone.PLAIN,
        "%s gave up, after %s on average"
            .formatted(
                count(totals.getAbandoned()),
                duration(totals.getAbandonedSeconds() / (double) totals.getAbandoned())));
  }

  private static String waits(SnapshotResponse desk) {
    if (!desk.hasMeanWait()) {
      return "No task has reached an agent yet";
    }
    return "So far %s on average over %s%s"
        .formatted(
            duration(toSecondsAsDouble(desk.getMeanWait())),
            count(desk.getTotals().getReachedAgent() + desk.getTotals().getAbandoned(), "task"),
            desk.hasP99Wait()
                ? "\n99th percentile " + duration(toSecondsAsDouble(desk.getP99Wait()))
                : "");
  }

  private static Tile spend(SnapshotResponse desk) {
    String perTask =
        desk.getTasks() == 0
            ? "No tasks yet"
            : money(desk.getSpend() / (double) desk.getTasks()) + " a task";
    if (!desk.hasBudget()) {
      return new Tile("Spend", money(desk.getSpend()), "no budget", "", Tone.PLAIN, perTask);
    }
    double spent = desk.getBudget().getSpent();
    double limit = desk.getDesk().getBudget().getLimit();
    return new Tile(
        "Spend",
        money(spent),
        "of " + money(limit),
        along(limit == 0 ? 1 : spent / limit),
        DeskNotices.has(desk, TROUBLE_KIND_BUDGET_SPENT, TROUBLE_KIND_BUDGET_LOW)
            ? Tone.WARNING
            : Tone.GOOD,
        perTask + "\n" + renewal(desk));
  }

  private static String renewal(SnapshotResponse desk) {
    if (!desk.getBudget().hasRenewsAt()) {
      return "The budget never renews";
    }
    Budget budget = desk.getDesk().getBudget();
    return "Renews %s, next on %s"
        .formatted(
            budget.hasPeriod()
                ? "every " + duration(toSecondsAsDouble(budget.getPeriod()))
                : EnumText.format(budget.getRenews().getValueDescriptor()),
            Snapshots.localTime(desk.getDesk(), desk.getBudget().getRenewsAt()));
  }

  private static Tile routes(SnapshotResponse desk) {
    Totals totals = desk.getTotals();
    double toBot = share(totals.getRoutedToBot(), desk.getTasks());
    return new Tile(
        "Sent to a bot",
        desk.getTasks() == 0 ? UNKNOWN : roughPercent(toBot),
        "of " + count(desk.getTasks(), "task"),
        along(toBot),
        Tone.PLAIN,
        "%s closed by bots, %s by agents\n%s, %s"
            .formatted(
                count(totals.getClosedByBot()),
                count(totals.getClosedByAgent()),
                count(totals.getBotTimeouts() + totals.getAssignmentTimeouts(), "timeout"),
                count(totals.getBotErrors(), "bot error")));
  }

  private static Tile shadow(ShadowState shadow) {
    double differing = share(shadow.getRoutingsDiffering(), shadow.getRoutings());
    return new Tile(
        "Shadow differs",
        shadow.getRoutings() == 0 ? UNKNOWN : roughPercent(differing),
        "of " + count(shadow.getRoutings(), "routing"),
        along(differing),
        Tone.PLAIN,
        "And on %s of %s\n%s"
            .formatted(
                count(shadow.getAssignmentsDiffering()),
                count(shadow.getAssignments(), "assignment"),
                count(shadow.getFaults(), "fault")));
  }
}
