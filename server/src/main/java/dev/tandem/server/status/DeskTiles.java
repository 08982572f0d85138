package dev.tandem.server.status;

import static com.google.protobuf.util.Durations.toSecondsAsDouble;
import static dev.tandem.server.status.Figures.UNKNOWN;
import static dev.tandem.server.status.Figures.along;
import static dev.tandem.server.status.Figures.count;
import static dev.tandem.server.status.Figures.duration;
import static dev.tandem.server.status.Figures.money;
import static dev.tandem.server.status.Figures.percent;
import static dev.tandem.server.status.Figures.share;

import dev.tandem.contract.Snapshots;
import dev.tandem.contract.text.EnumText;
import dev.tandem.desk.model.Period;
import dev.tandem.pages.Tile;
import dev.tandem.pages.Tone;
import dev.tandem.server.wire.OpenTasks;
import dev.tandem.v1.Budget;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.ServiceLevelState;
import dev.tandem.v1.ShadowState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Totals;
import java.util.ArrayList;
import java.util.List;

/** The headline figures of a desk. */
final class DeskTiles {
  private DeskTiles() {}

  static List<Tile> about(SnapshotResponse desk, List<ShownGoal> goals, Period lately) {
    List<Tile> tiles = new ArrayList<>(List.of(backlog(desk)));
    if (Snapshots.hasTypeGoals(desk)) {
      goals.stream()
          .filter(ShownGoal::isSet)
          .forEach(goal -> tiles.add(goal(goal, goal.in(lately))));
    } else {
      Tile waits = desk.getDesk().hasServiceLevel() ? serviceLevel(desk) : waiting(desk);
      tiles.add(heldUp(waits, goals.get(0).in(lately)));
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

  /** The figure is of waits that have ended, so it must not stay green while none do. */
  private static Tile heldUp(Tile waits, Attainment lately) {
    return lately.isHeldUp()
        ? new Tile(
            waits.label(),
            waits.value(),
            waits.against(),
            waits.bar(),
            Tone.WARNING,
            lately.backlog() + "\n" + waits.detail())
        : waits;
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
    return new Tile("Waiting", count(open.waiting()), oldest, "", Tone.PLAIN, detail);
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

  /** One of several goals, by the snapshot's own verdict. */
  private static Tile goal(ShownGoal goal, Attainment lately) {
    GoalState state = goal.state();
    boolean byLevel = state.hasServiceLevel();
    ServiceLevel level = state.getServiceLevel();
    double time = toSecondsAsDouble(byLevel ? level.getWithin() : state.getTargetWait());
    String label = goal.titled(byLevel ? "Within " + duration(time) : "Mean wait");
    String against =
        "target " + (byLevel ? Figures.exactPercent(level.getShare()) : duration(time));
    if (state.getRecentTasks() == 0) {
      return new Tile(label, UNKNOWN, against, "", Tone.PLAIN, "Nothing to measure lately");
    }
    double wait = toSecondsAsDouble(state.getRecentWait());
    Tone tone = state.getMissed() ? Tone.WARNING : Tone.GOOD;
    return new Tile(
        label,
        byLevel ? percent(state.getRecentLevel()) : duration(wait),
        against,
        along(byLevel ? state.getRecentLevel() : wait / time),
        state.getStuck() ? Tone.BAD : tone,
        "%s lately, over %s\n%s"
            .formatted(
                state.getMissed() ? "Missed" : "Met",
                count(state.getRecentTasks(), "task"),
                lately.backlog()));
  }

  private static Tile abandoned(Totals totals) {
    long tasks = totals.getAbandoned() + totals.getReachedAgent();
    double share = share(totals.getAbandoned(), tasks);
    return new Tile(
        "Abandoned",
        percent(share),
        "of " + count(tasks, "task"),
        along(share),
        Tone.PLAIN,
        "%s gave up, after %s on average"
            .formatted(
                count(totals.getAbandoned()),
                duration(totals.getAbandonedSeconds() / (double) totals.getAbandoned())));
  }

  private static Tile serviceLevel(SnapshotResponse desk) {
    ServiceLevel goal = desk.getDesk().getServiceLevel();
    ServiceLevelState level = desk.getServiceLevel();
    String label = "Reached an agent within " + duration(toSecondsAsDouble(goal.getWithin()));
    String against = "target " + Figures.exactPercent(goal.getShare());
    if (Snapshots.measured(level) == 0) {
      return new Tile(label, UNKNOWN, against, "", Tone.PLAIN, waits(desk));
    }
    double inTime = share(level.getInTime(), Snapshots.measured(level));
    Tone tone = inTime < goal.getShare() ? Tone.WARNING : Tone.GOOD;
    return new Tile(label, percent(inTime), against, along(inTime), tone, waits(desk));
  }

  private static String waits(SnapshotResponse desk) {
    if (!desk.hasMeanWait()) {
      return "No task has reached an agent yet";
    }
    return "%s on average over %s%s"
        .formatted(
            duration(toSecondsAsDouble(desk.getMeanWait())),
            count(desk.getTotals().getReachedAgent() + desk.getTotals().getAbandoned(), "task"),
            desk.hasP99Wait()
                ? "\n99th percentile " + duration(toSecondsAsDouble(desk.getP99Wait()))
                : "");
  }

  private static Tile waiting(SnapshotResponse desk) {
    double recent = toSecondsAsDouble(desk.getRecentWait());
    String value = desk.hasRecentWait() ? duration(recent) : UNKNOWN;
    String detail = waits(desk);
    if (!desk.getDesk().hasTargetWait()) {
      return new Tile("Recent wait", value, "no target", "", Tone.PLAIN, detail);
    }
    double target = toSecondsAsDouble(desk.getDesk().getTargetWait());
    Tone tone = recent > target ? Tone.WARNING : Tone.GOOD;
    String against = "target " + duration(target);
    return new Tile("Recent wait", value, against, along(recent / target), tone, detail);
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
        DeskNotices.isOutOfBudget(desk) ? Tone.WARNING : Tone.GOOD,
        perTask + "\n" + renewal(desk));
  }

  private static String renewal(SnapshotResponse desk) {
    if (!desk.getBudget().hasRenewsAt()) {
      return "The budget never renews";
    }
    Budget budget = desk.getDesk().getBudget();
    return "Renews %s, next on\n%s"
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
        desk.getTasks() == 0 ? UNKNOWN : percent(toBot),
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
        shadow.getRoutings() == 0 ? UNKNOWN : percent(differing),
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
