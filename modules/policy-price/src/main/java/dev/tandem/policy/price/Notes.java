package dev.tandem.policy.price;

import dev.tandem.api.Assessment;
import dev.tandem.api.DeskView;
import dev.tandem.api.Reason;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.basis.Seconds;
import dev.tandem.policy.price.control.BudgetPace;
import dev.tandem.policy.price.control.Cushion;
import dev.tandem.policy.price.control.Goal;
import dev.tandem.policy.price.control.GoalController;
import dev.tandem.policy.price.control.Price;
import dev.tandem.policy.price.estimate.Estimates;
import dev.tandem.policy.price.estimate.Staff;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** What the policy says about the desk's state. */
final class Notes {
  private static final int NAMES_SHOWN = 10;

  private final Estimates estimates;
  private final DeskView desk;
  private final Staff staff;
  private final List<String> notes = new ArrayList<>();
  private boolean outOfReach;

  Notes(Estimates estimates) {
    this.estimates = estimates;
    this.desk = estimates.desk();
    this.staff = Staff.of(desk, null);
  }

  Assessment assess() {
    onGoals();
    onStaff();
    onPrice();
    return new Assessment(outOfReach, notes);
  }

  private void onGoals() {
    Goal shared = Goal.ofDesk(desk);
    List<TypeView> sharing = desk.types().stream().filter(it -> Goal.ownedBy(it) == null).toList();
    List<TypeView> owners = desk.types().stream().filter(it -> Goal.ownedBy(it) != null).toList();
    if (shared == null && (owners.isEmpty() || !sharing.isEmpty())) {
      add(
          (owners.isEmpty() ? "No target is set" : "Some types have no target")
              + ", so the bots step in to keep about {} tasks' work waiting.",
          Math.rint(Cushion.tasks(estimates, staff.people())));
    } else if (shared != null && !sharing.isEmpty() && isOutOfReach(shared, sharing)) {
      outOfReach(Reason.of("The target of {} s", shared.seconds()).toString());
    }
    List<TypeView> missed =
        owners.stream()
            .filter(type -> isOutOfReach(Objects.requireNonNull(Goal.ownedBy(type)), List.of(type)))
            .toList();
    if (!missed.isEmpty()) {
      outOfReach("The target of " + names(missed));
    }
  }

  /** In a steady queue, the mean age is half the oldest. */
  private boolean isOutOfReach(Goal goal, List<TypeView> types) {
    double waiting = 0;
    double waited = 0;
    for (TypeView type : types) {
      waiting += type.waiting();
      waited += (type.waiting() + 1) * Seconds.in(type.oldestWait()) / 2;
    }
    return new GoalController(estimates, goal).isOutOfReach(waited / Math.max(1, waiting));
  }

  private void outOfReach(String target) {
    outOfReach = true;
    notes.add(
        target
            + " is out of reach: tasks are late, and the bots already take all that they can or that the budget allows.");
  }

  private void onStaff() {
    List<TypeView> unstaffed =
        Staff.worksUnseen(desk) || !desk.openingHours().isOpen(desk.now())
            ? List.of()
            : desk.types().stream().filter(type -> desk.agentsOnDuty(type) == 0).toList();
    outOfReach |=
        unstaffed.stream().anyMatch(type -> type.waiting() > 0 && Goal.of(desk, type) != null);
    if (staff.isAbsent()) {
      notes.add("No agent is on duty" + fallback("what they may, unless its goal can wait."));
    } else if (!unstaffed.isEmpty()) {
      notes.add(
          "No agent on duty can serve "
              + names(unstaffed)
              + fallback("those that they may, unless their goal can wait."));
    }
    if (Staff.worksUnseen(desk)) {
      notes.add(
          "Tasks are being done by people who are not on duty. Their waits are known only if they report their work.");
    }
  }

  /** Where types have goals of their own, each has its own price. This is of the longest queue. */
  private void onPrice() {
    TypeView longest =
        desk.types().stream().anyMatch(type -> Goal.ownedBy(type) != null)
            ? Collections.max(desk.types(), Comparator.comparingInt(TypeView::waiting))
            : null;
    Price price = new Price(estimates, longest);
    if (price.isCapped() && !areBotsOut()) {
      add(
          "The budget has {} left, and its pace is holding the price down.",
          BudgetPace.remaining(desk));
    }
    if (!price.staff().isAbsent()
        && desk.types().stream().anyMatch(type -> type.serviceCompletions() > 0)) {
      double handling = longest == null ? estimates.handling() : estimates.handling(longest);
      String task = longest == null ? "the average task" : "a task of " + names(List.of(longest));
      notes.add(
          Reason.of("With {} waiting, the {} s that an agent needs for ", price.waiting(), handling)
              + task
              + Reason.of(" are worth {}.", price.amount() * handling));
    }
  }

  private String fallback(String tasks) {
    return areBotsOut() ? ", and no bot can step in." : ", so the bots take " + tasks;
  }

  /** Whether each bot is down, or costs more than the budget has left. */
  private boolean areBotsOut() {
    double left = BudgetPace.remaining(desk);
    return !desk.types().isEmpty()
        && desk.types().stream()
            .flatMap(type -> type.bots().stream())
            .noneMatch(bot -> bot.isUp() && bot.cost() + bot.costPerResolution() <= left);
  }

  private void add(String template, double... figures) {
    notes.add(Reason.of(template, figures).toString());
  }

  private static String names(List<TypeView> types) {
    return types.stream().limit(NAMES_SHOWN).map(TypeView::name).toList().toString();
  }
}
