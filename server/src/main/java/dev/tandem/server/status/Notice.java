package dev.tandem.server.status;

import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyState;
import dev.tandem.v1.SnapshotResponse;
import java.util.ArrayList;
import java.util.List;

/** Something about a desk that its owner should read before the figures. */
record Notice(Tone tone, String headline, String detail) {
  /** The desk's notices, gravest first. */
  static List<Notice> about(SnapshotResponse desk) {
    List<Notice> notices = new ArrayList<>();
    PolicyState policy = desk.getPolicy();
    if (!policy.getProblem().isEmpty()) {
      String headline = "The policy cannot run, so tasks go to people, oldest first.";
      notices.add(new Notice(Tone.BAD, headline, policy.getProblem()));
    }
    if (policy.getTargetOutOfReach()) {
      String detail = "The present staff, bots and budget cannot meet it.";
      notices.add(new Notice(Tone.WARNING, "The target wait is out of reach.", detail));
    }
    if (isOutOfBudget(desk)) {
      notices.add(new Notice(Tone.WARNING, "The budget is used up.", "New tasks go to people."));
    }
    long faults = desk.getTotals().getPolicyFaults();
    if (faults > 0) {
      String headline = "The policy has failed " + Figures.count(faults, "time") + ".";
      notices.add(new Notice(Tone.WARNING, headline, "The server's log says why."));
    }
    if (!desk.getShadow().getProblem().isEmpty()) {
      String headline = "The shadow policy cannot run.";
      notices.add(new Notice(Tone.WARNING, headline, desk.getShadow().getProblem()));
    }
    policy.getNotesList().forEach(note -> notices.add(new Notice(Tone.PLAIN, "", note)));
    return notices;
  }

  /** Whether not even the cheapest bot can be paid for. */
  static boolean isOutOfBudget(SnapshotResponse snapshot) {
    Desk desk = snapshot.getDesk();
    double left = desk.getBudget().getLimit() - snapshot.getBudget().getSpent();
    return snapshot.hasBudget()
        && desk.getBotsList().stream().allMatch(bot -> bot.getCost() > left);
  }
}
