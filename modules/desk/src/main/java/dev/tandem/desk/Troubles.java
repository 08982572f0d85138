package dev.tandem.desk;

import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_BOTS_FAILING;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_BOT_DOWN;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_BUDGET_LOW;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_BUDGET_SPENT;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_CLOCK_AHEAD;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_OUT_OF_REACH;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_PASSED_OVER;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_POLICY_DOWN;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_POLICY_FAULTS;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_QUEUE_STUCK;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_QUEUE_UNATTENDED;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_SHADOW_DOWN;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_TEXT_UNREAD;

import com.google.protobuf.util.Durations;
import dev.tandem.api.Assessment;
import dev.tandem.api.BudgetView;
import dev.tandem.api.Name;
import dev.tandem.contract.Money;
import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.rules.Dispatcher;
import dev.tandem.desk.rules.GuardedPolicy;
import dev.tandem.desk.state.ClockWatch;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.TypeState;
import dev.tandem.v1.Bot;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.Trouble;
import dev.tandem.v1.TroubleKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one judgement of what is wrong on a desk. The page, the commands and the alerts have no
 * thresholds of their own, and only show it.
 */
final class Troubles {
  private static final Duration FAULT_REMEMBERED = Duration.ofMinutes(10);
  private static final double BUDGET_LOW = 0.9;
  private static final double FAILING_SHARE = 0.05;
  private static final int FEWEST_FAILURES = 5;

  private final DeskState desk;
  private final List<Trouble.Builder> found = new ArrayList<>();

  private Troubles(DeskState desk) {
    this.desk = desk;
  }

  /** Gravest first. Nobody is expected to serve a closed desk, so its queues are not judged. */
  static List<Trouble> of(
      DeskState desk,
      Dispatcher dispatcher,
      long clockLead,
      List<Period> tails,
      List<GoalState> goals,
      Assessment assessment) {
    Troubles troubles = new Troubles(desk);
    troubles.addIf(clockLead > ClockWatch.TOLERANCE, TROUBLE_KIND_CLOCK_AHEAD);
    troubles.judgePlugins(dispatcher);
    troubles.judgeBots(desk.timeline.within(GoalStates.LATELY_HOURS, tails).get(0));
    desk.view.budget().ifPresent(troubles::judgeBudget);
    desk.types.active().stream()
        .filter(type -> type.queue().size() > type.waiting())
        .forEach(type -> troubles.add(TROUBLE_KIND_PASSED_OVER, type.name().toString()));
    if (desk.clock().isOpen(desk.view.now())) {
      desk.types.active().forEach(troubles::judgeQueue);
      goals.forEach(goal -> ClearMiss.of(desk, goal, tails).ifPresent(troubles.found::add));
      // A policy also gives up the moment that a task has nobody to serve it, which may be
      // harmless.
      troubles.addIf(
          assessment.targetOutOfReach()
              && desk.types.active().stream()
                  .noneMatch(type -> type.waiting() > 0 && desk.view.agentsOnDuty(type) == 0),
          TROUBLE_KIND_OUT_OF_REACH);
    }
    return troubles.found.stream()
        .map(Trouble.Builder::build)
        .sorted(Comparator.comparingInt(Trouble::getKindValue))
        .toList();
  }

  private void judgePlugins(Dispatcher dispatcher) {
    judgePolicy(dispatcher.policy(), TROUBLE_KIND_POLICY_DOWN);
    judgePolicy(dispatcher.control(), TROUBLE_KIND_POLICY_DOWN);
    judgePolicy(dispatcher.shadow(), TROUBLE_KIND_SHADOW_DOWN);
    addIf(
        desk.totals.lastFaultAt().stream()
            .anyMatch(at -> desk.now() - at < FAULT_REMEMBERED.toNanos()),
        TROUBLE_KIND_POLICY_FAULTS);
    addIf(
        desk.predictor.isInUse() && !dispatcher.reader().problem().isEmpty(),
        TROUBLE_KIND_TEXT_UNREAD);
  }

  private void judgePolicy(@Nullable GuardedPolicy policy, TroubleKind kind) {
    if (policy != null && !policy.problem().isEmpty()) {
      add(kind, policy.name());
    }
  }

  private void judgeBots(Period lately) {
    for (Bot bot : desk.config().getBotsList()) {
      if (desk.breaker(Name.of(bot.getName())).isDown()) {
        add(TROUBLE_KIND_BOT_DOWN, bot.getName());
      }
    }
    Activity activity = lately.activity();
    long failures = activity.botErrors() + activity.botTimeouts();
    double share = (double) failures / (double) Math.max(failures, activity.toBot());
    // The failures of an outage have been reported as that.
    if (lately.botsDown().isEmpty() && failures >= FEWEST_FAILURES && share > FAILING_SHARE) {
      add(TROUBLE_KIND_BOTS_FAILING, "")
          .setFigure(share)
          .setOver(Durations.fromNanos(desk.now() - lately.start()));
    }
  }

  private void judgeBudget(BudgetView budget) {
    double left = Math.max(0, Money.minus(budget.limit(), budget.spent()));
    if (desk.config().getBotsList().stream()
        .allMatch(bot -> Money.plus(bot.getCost(), bot.getCostPerResolution()) > left)) {
      add(TROUBLE_KIND_BUDGET_SPENT, "");
    } else {
      addIf(budget.spent() > BUDGET_LOW * budget.limit(), TROUBLE_KIND_BUDGET_LOW);
    }
  }

  private void judgeQueue(TypeState type) {
    if (Patience.isExhausted(desk, type)) {
      add(
              desk.view.agentsOnDuty(type) == 0
                  ? TROUBLE_KIND_QUEUE_UNATTENDED
                  : TROUBLE_KIND_QUEUE_STUCK,
              type.name().toString())
          .setOver(Durations.fromSeconds((long) type.stalledSeconds()));
    }
  }

  private void addIf(boolean holds, TroubleKind kind) {
    if (holds) {
      add(kind, "");
    }
  }

  private Trouble.Builder add(TroubleKind kind, String subject) {
    Trouble.Builder trouble = Trouble.newBuilder().setKind(kind).setSubject(subject);
    found.add(trouble);
    return trouble;
  }
}
