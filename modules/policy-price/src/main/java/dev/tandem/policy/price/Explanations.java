package dev.tandem.policy.price;

import dev.tandem.api.Assessment;
import dev.tandem.api.DeskView;
import dev.tandem.api.Reason;
import dev.tandem.api.TypeView;
import java.util.ArrayList;
import java.util.List;

/** What the policy says about its decisions and its state. */
final class Explanations {
  private static final String FIGURES =
      "With {} waiting, the {} s that an agent needs for this task are worth {}. The bot resolves"
          + " about {}% (at best {}%), so an attempt is worth {} and costs {}";

  static final String WORTH_IT = FIGURES + ".";
  static final String TOO_DEAR = FIGURES + ", which is too much.";
  static final String AHEAD_OF_BUDGET =
      FIGURES + ", which is too much while spending is ahead of the budget's pace.";

  private Explanations() {}

  /** Fills one of the three templates above. */
  static Reason weighed(String verdict, Congestion congestion, double handling, Bid bid) {
    return Reason.of(
        verdict,
        congestion.waiting(),
        handling,
        bid.worth(),
        100 * bid.likely(),
        100 * bid.success(),
        bid.saving(),
        bid.cost());
  }

  static Reason probe(Bid bid) {
    return Reason.of(
        "The bot resolves about {}% of these tasks at a cost of {}, which is not the best choice just now. It gets this one as a trial, in case it has improved.",
        100 * bid.likely(), bid.cost());
  }

  static Reason unstaffed(DeskView desk, Bid bid) {
    return Reason.of(
        desk.agentsOnDuty() == 0
            ? "No agent is on duty, so the bot tries first. It resolves about {}% and costs {}."
            : "No agent on duty can serve this type, so the bot tries first. It resolves about {}% and costs {}.",
        100 * bid.likely(),
        bid.record().cost(bid.likely()));
  }

  static Reason unsound(Bid bid) {
    return Reason.of(
        "The bot resolves only about {}% of such tasks, which is not worth the customer's time.",
        100 * bid.likely());
  }

  static Reason noBot(TypeView type, double funds) {
    return type.firstBot().isUp()
        ? Reason.of("The budget has {} left, which pays for no attempt.", funds)
        : Reason.of("Every bot keeps erring or timing out, so the task goes to a person.");
  }

  static Assessment assess(DeskView desk, DeskEstimate estimate) {
    Congestion congestion = Congestion.of(desk, null, estimate.handling());
    Goal goal = Goal.of(desk);
    List<String> notes = new ArrayList<>();
    List<TypeView> unstaffed =
        Congestion.worksUnseen(desk) || !desk.openingHours().isOpen(desk.now())
            ? List.of()
            : desk.types().stream().filter(type -> desk.agentsOnDuty(type) == 0).toList();
    boolean missed =
        goal != null
            && goal.isOutOfReach(
                Seconds.in(desk.waitInProgress()) / Math.max(1, congestion.waiting()));
    if (goal == null) {
      notes.add(
          note(
              "No target is set, so the bots step in to keep about {} tasks' work waiting.",
              Math.rint(Cushion.tasks(desk, congestion.people()))));
    } else if (missed) {
      notes.add(
          note(
              "The target of {} s is out of reach: tasks are late, and the bots already take all that they can or that the budget allows.",
              goal.seconds()));
    }
    if (congestion.isUnstaffed()) {
      notes.add("No agent is on duty, so tasks go to the bots.");
    } else if (!unstaffed.isEmpty()) {
      notes.add(
          "No agent on duty can serve %s, so those tasks go to the bots."
              .formatted(unstaffed.stream().limit(10).map(TypeView::name).toList()));
    }
    if (goal != null) {
      double forgotten = Tuning.LATEST * goal.firstTolerance(congestion.pace(estimate.handling()));
      desk.types().stream()
          .filter(type -> Seconds.in(type.oldestWait()) > forgotten && !unstaffed.contains(type))
          .findFirst()
          .ifPresent(
              type ->
                  notes.add(
                      "A task of '%s' has waited very long. If it is gone from the ticket system, say so: waiting tasks raise the price."
                          .formatted(type.name())));
    }
    if (Congestion.worksUnseen(desk)) {
      notes.add(
          "Tasks are being done by people who are not on duty. Their waits are known only if they report their work.");
    }
    double wanted = PricePolicy.price(desk, estimate, congestion, goal);
    double cap = BudgetPace.cap(desk, estimate);
    if (cap < wanted) {
      notes.add(
          note(
              "The budget has {} left, and its pace is holding the price down.",
              BudgetPace.remaining(desk)));
    }
    if (!congestion.isUnstaffed()
        && desk.types().stream().anyMatch(type -> type.serviceCompletions() > 0)) {
      notes.add(
          note(
              "With {} waiting, the {} s that an agent needs for the average task are worth {}.",
              congestion.waiting(),
              estimate.handling(),
              Math.min(wanted, cap) * estimate.handling()));
    }
    return new Assessment(
        missed || (goal != null && unstaffed.stream().anyMatch(type -> type.waiting() > 0)), notes);
  }

  private static String note(String template, double... figures) {
    return Reason.of(template, figures).toString();
  }
}
