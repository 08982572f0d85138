package dev.tandem.server.status;

import dev.tandem.contract.Money;
import dev.tandem.contract.Snapshots;
import dev.tandem.desk.model.Period;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tone;
import dev.tandem.server.wire.OpenTasks;
import dev.tandem.v1.BotHealth;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyState;
import dev.tandem.v1.SnapshotResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the owner of a desk should read before its figures. */
final class DeskNotices {
  private static final int TYPES_NAMED = 5;
  private static final int TASKS_NAMED = 20;

  private DeskNotices() {}

  /** The desk's notices, gravest first. */
  static List<Notice> about(SnapshotResponse desk, List<ShownGoal> goals, Period lately) {
    List<Notice> notices = new ArrayList<>();
    PolicyState policy = desk.getPolicy();
    if (desk.hasClockAhead()) {
      String headline = "The desk's clock is %s ahead of this server's.";
      String detail =
          "It stands still, so nothing times out and the budget does not renew. If the server's clock is right, run 'tandem desk reset-clock'.";
      String lead = Figures.duration((double) desk.getClockAhead().getSeconds());
      notices.add(new Notice(Tone.BAD, headline.formatted(lead), detail));
    }
    if (!policy.getProblem().isEmpty()) {
      String headline = "The policy cannot run, so tasks go to people, oldest first.";
      notices.add(new Notice(Tone.BAD, headline, policy.getProblem()));
    }
    desk.getBotsList().stream()
        .filter(BotHealth::getDown)
        .forEach(bot -> notices.add(down(desk.getDesk(), bot)));
    List<String> unserved = Snapshots.unserved(desk);
    if (!unserved.isEmpty()) {
      notices.add(unserved(unserved, desk.getAgentsOnDuty()));
    } else if (!desk.hasOpensAt()) {
      goals.stream()
          .filter(goal -> goal.in(lately).period().isStuck())
          .forEach(goal -> notices.add(stuck(goal, lately)));
    }
    List<String> missed = Snapshots.missedGoals(desk);
    if (!missed.isEmpty()) {
      String headline =
          (missed.size() == 1 ? "The goal of %s is" : "The goals of %s are").formatted(some(missed))
              + " being missed.";
      notices.add(new Notice(Tone.WARNING, headline, "That is over this hour and the one before."));
    }
    if (policy.getTargetOutOfReach()) {
      String detail = "The present staff, bots and budget cannot meet it.";
      notices.add(new Notice(Tone.WARNING, "The target is out of reach.", detail));
    }
    if (isOutOfBudget(desk)) {
      notices.add(new Notice(Tone.WARNING, "The budget is used up.", "New tasks go to people."));
    }
    passedOver(desk).ifPresent(notices::add);
    long faults = desk.getTotals().getPolicyFaults();
    if (faults > 0) {
      String headline = "The policy has failed " + Figures.count(faults, "time") + ".";
      notices.add(new Notice(Tone.WARNING, headline, "The server's log says why."));
    }
    if (!desk.getShadow().getProblem().isEmpty()) {
      String headline = "The shadow policy cannot run.";
      notices.add(new Notice(Tone.WARNING, headline, desk.getShadow().getProblem()));
    }
    if (!desk.getPredictions().getProblem().isEmpty()) {
      String headline = "The text of tickets is not being read.";
      notices.add(new Notice(Tone.WARNING, headline, desk.getPredictions().getProblem()));
    }
    if (desk.hasOpensAt()) {
      String opens = Snapshots.localTime(desk.getDesk(), desk.getOpensAt());
      notices.add(
          new Notice(Tone.PLAIN, "Closed until " + opens + ".", "Waits count open time only."));
    }
    policy.getNotesList().forEach(note -> notices.add(new Notice(Tone.PLAIN, "", note)));
    return notices;
  }

  /** Whether not even the cheapest bot can be paid for. */
  static boolean isOutOfBudget(SnapshotResponse snapshot) {
    Desk desk = snapshot.getDesk();
    double left = Money.minus(desk.getBudget().getLimit(), snapshot.getBudget().getSpent());
    return snapshot.hasBudget()
        && desk.getBotsList().stream()
            .allMatch(
                bot -> Money.plus(bot.getCost(), bot.getCostPerResolution()) > Math.max(0, left));
  }

  private static Notice down(Desk desk, BotHealth bot) {
    return new Notice(
        Tone.BAD,
        "The bot " + bot.getName() + " is down.",
        "Its attempts kept erring or going unanswered. Since %s it gets only a trial now and then, and its next answer brings it back."
            .formatted(Snapshots.localTime(desk, bot.getDownSince())));
  }

  private static Notice unserved(List<String> types, long agents) {
    return new Notice(
        Tone.WARNING,
        "Nobody on duty can serve " + some(types) + ".",
        agents == 0
            ? "Tasks are waiting, and no agent is on duty."
            : "Tasks are waiting, and none of the agents on duty has the skill.");
  }

  private static Notice stuck(ShownGoal goal, Period lately) {
    return new Notice(
        Tone.WARNING,
        "The queue" + (goal.label().isEmpty() ? "" : " of " + goal.label()) + " is stuck.",
        "No task has reached an agent lately, with " + goal.in(lately).backlog() + ".");
  }

  private static Optional<Notice> passedOver(SnapshotResponse desk) {
    long tasks = OpenTasks.of(desk).passedOver();
    if (tasks == 0) {
      return Optional.empty();
    }
    List<String> ids =
        desk.getTypesList().stream()
            .flatMap(type -> type.getPassedOverTasksList().stream())
            .limit(TASKS_NAMED)
            .toList();
    return Optional.of(
        new Notice(
            Tone.WARNING,
            "People keep passing over " + Figures.count(tasks, "task") + ".",
            "Cancel each or send its true status, as its last update was probably lost: %s%s."
                .formatted(
                    String.join(", ", ids),
                    tasks > ids.size()
                        ? " and " + Figures.count(tasks - ids.size()) + " more"
                        : "")));
  }

  private static String some(List<String> types) {
    return String.join(", ", types.subList(0, Math.min(types.size(), TYPES_NAMED)))
        + (types.size() > TYPES_NAMED
            ? " and " + Figures.count(types.size() - TYPES_NAMED, "more type")
            : "");
  }
}
