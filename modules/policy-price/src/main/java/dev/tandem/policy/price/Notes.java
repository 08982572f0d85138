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
import java.util.List;
import java.util.Objects;

/** What the policy says about the desk's state. */
final class Notes {
  private static final int NAMES_SHOWN = 10;

  private final Estimates estimates;
  private final DeskView desk;
  private final Price price;
  private final List<String> notes = new ArrayList<>();
  private boolean outOfReach;

  Notes(Estimates estimates) {
    this.estimates = estimates;
    this.desk = estimates.desk();
    this.price = new Price(estimates, null);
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
          Math.rint(Cushion.tasks(estimates, price.staff().people())));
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
    if (price.staff().isAbsent()) {
      notes.add("No agent is on duty, so tasks go to the bots unless their goal can wait.");
    } else if (!unstaffed.isEmpty()) {
      notes.add(
          "No agent on duty can serve "
              + names(unstaffed)
              + ", so those tasks go to the bots unless their goal can wait.");
    }
    if (Staff.worksUnseen(desk)) {
      notes.add(
          "Tasks are being done by people who are not on duty. Their waits are known only if they report their work.");
    }
  }

  private void onPrice() {
    if (price.isCapped()) {
      add(
          "The budget has {} left, and its pace is holding the price down.",
          BudgetPace.remaining(desk));
    }
    if (!price.staff().isAbsent()
        && desk.types().stream().anyMatch(type -> type.serviceCompletions() > 0)) {
      add(
          "With {} waiting, the {} s that an agent needs for the average task are worth {}.",
          price.waiting(),
          estimates.handling(),
          price.amount() * estimates.handling());
    }
  }

  private void add(String template, double... figures) {
    notes.add(Reason.of(template, figures).toString());
  }

  private static String names(List<TypeView> types) {
    return types.stream().limit(NAMES_SHOWN).map(TypeView::name).toList().toString();
  }
}
