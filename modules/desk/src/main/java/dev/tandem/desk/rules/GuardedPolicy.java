package dev.tandem.desk.rules;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TaskView;
import dev.tandem.contract.Money;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Host;
import dev.tandem.desk.model.PolicyTimer;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.state.BotState;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.PolicyRole;
import dev.tandem.desk.state.RoutedTask;
import dev.tandem.desk.state.Spending;
import dev.tandem.desk.state.Task;
import dev.tandem.desk.state.TaskOrder;
import dev.tandem.desk.state.TypeState;
import dev.tandem.v1.PolicyChoice;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A policy behind the checks that bind every plug-in. Whatever it does, the desk gets an answer.
 */
public final class GuardedPolicy {
  private static final Routing MISSING =
      Routing.toHuman(
          Reason.of("The desk's policy is not available, so the task goes to a person."));
  private static final Routing FAULT =
      Routing.toHuman(
          Reason.of("The policy failed or answered illegally, so the task goes to a person."));
  private static final Routing SUSPENDED =
      Routing.toHuman(
          Reason.of("The policy is suspended for being slow, so the task goes to a person."));
  private static final Routing BOT_DOWN =
      Routing.toHuman(
          Reason.of("The bot keeps erring or timing out, so the task goes to a person."));
  private static final Reason CLOSED = Reason.of("The desk is closed, so a bot tries first.");
  private static final String OVER_BUDGET =
      "The budget has {} left and an attempt costs {}, so the task goes to a person.";

  private final DeskState desk;
  private final Host host;
  private final PolicyRole role;
  private final String name;
  private final @Nullable Policy policy;
  private final @Nullable Refusal refusal;
  private final PolicyTimer timer;

  /** Binds a policy. One that cannot be made leaves a {@link #problem} rather than throwing. */
  GuardedPolicy(DeskState desk, Host host, PolicyRole role, PolicyChoice choice) {
    this.desk = desk;
    this.host = host;
    this.role = role;
    this.name = choice.getName();
    Policy made = null;
    Refusal why = null;
    this.timer = host.timer(desk.settings().name(), choice);
    timer.start();
    try {
      made = Objects.requireNonNull(host.policy(choice), "its provider returned null");
    } catch (Refusal e) {
      why = e;
    } catch (Throwable e) {
      why = Refusal.invalid("", "policy '" + name + "' could not be created: " + e);
    } finally {
      timer.stop();
    }
    this.policy = made;
    this.refusal = why;
  }

  public String name() {
    return name;
  }

  boolean isControl() {
    return role == PolicyRole.CONTROL;
  }

  /** Why the policy cannot run, or empty. */
  public String problem() {
    return refusal == null ? timer.suspension() : refusal.problem();
  }

  /** Refuses the settings that chose this policy at {@code path}, if it could not be made. */
  public void requireMade(String path) {
    if (refusal != null) {
      throw refusal.within(path);
    }
  }

  Routing route(TypeState type, TaskView task) {
    Routing otherwise = policy == null ? MISSING : isSuspended() ? SUSPENDED : FAULT;
    Routing routing =
        call(
            role,
            2 * desk.totals.tasksRouted(),
            task,
            otherwise,
            it -> permit(it.route(desk.view, type), type.bots()));
    if (routing.bot() != null
        || !desk.config().getCalendar().getBotWhenClosed()
        || desk.clock().isOpen(desk.view.now())) {
      return routing;
    }
    return type.bots().stream()
        .map(bot -> permit(new Route.ToBot(bot, 1, CLOSED), type.bots()))
        .filter(it -> it.bot() != null)
        .findFirst()
        .orElse(routing);
  }

  Routing routeAgain(Task task, List<BotView> bots) {
    return call(
        role,
        -1 - desk.tasks.tick(),
        RoutedTask.of(task),
        FAULT,
        it -> permit(it.routeAgain(desk.view, task.type(), bots), bots));
  }

  /** Picks one of the tasks, which are of different types. */
  Task choose(List<Task> tasks) {
    if (tasks.size() == 1) {
      return tasks.get(0);
    }
    Task oldest = Collections.min(tasks, TaskOrder::byAge);
    long draw = 2 * desk.totals.get(DeskCounter.ASSIGNMENTS) + 1;
    return call(role, draw, null, oldest, it -> highestPriority(it, tasks, oldest));
  }

  /** A suspended policy misses its lessons, which is no fault of its own. */
  void teach(BiConsumer<Policy, DeskView> lesson) {
    if (!isSuspended()) {
      call(
          role,
          -1,
          null,
          false,
          it -> {
            lesson.accept(it, desk.view);
            return true;
          });
    }
  }

  /** Asks for a snapshot. A failure is logged but not counted, since reading changes nothing. */
  public <T> Optional<T> ask(Function<Policy, Optional<T>> question) {
    return call(PolicyRole.READER, -1, null, Optional.empty(), question);
  }

  /** Every call to the policy goes through here. */
  private <T> T call(
      PolicyRole as,
      long draw,
      @Nullable TaskView task,
      T otherwise,
      Function<Policy, T> question) {
    if (policy == null) {
      return otherwise;
    }
    if (!isSuspended()) {
      desk.view.lendTo(as, draw, task);
      timer.start();
      try {
        return Objects.requireNonNull(question.apply(policy));
      } catch (Throwable fault) {
        host.policyFailed(desk.settings().name(), name, fault);
      } finally {
        timer.stop();
        desk.view.takeBack();
      }
    }
    if (as == PolicyRole.SHADOW) {
      desk.totals.increment(DeskCounter.SHADOW_FAULTS);
    } else if (as != PolicyRole.READER) {
      desk.totals.countPolicyFault(desk.now());
    }
    return otherwise;
  }

  /** Among equals, the oldest. */
  private Task highestPriority(Policy judge, List<Task> tasks, Task oldest) {
    Task best = oldest;
    double highest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < tasks.size(); i++) {
      Task task = tasks.get(i);
      double priority = judge.priority(desk.view, task.type());
      if (Double.isNaN(priority)) {
        throw new IllegalStateException("the priority of " + task.type().name() + " is NaN");
      }
      if (priority > highest || (priority == highest && TaskOrder.byAge(task, best) < 0)) {
        best = task;
        highest = priority;
      }
    }
    return best;
  }

  private Routing permit(Route route, List<BotView> offered) {
    Objects.requireNonNull(route, "the route is null");
    Reason reason = Objects.requireNonNull(route.reason(), "the reason is null");
    if (!(route instanceof Route.ToBot attempt)) {
      return Routing.toHuman(reason);
    }
    BotView bot = attempt.bot();
    if (!(bot instanceof BotState) || !offered.contains(bot)) {
      throw new IllegalStateException("the bot is not one of those on offer");
    }
    if (!(attempt.effort() > 0 && attempt.effort() <= 1)) {
      throw new IllegalStateException("effort " + attempt.effort() + " is not in (0, 1]");
    }
    if (!bot.isUp()) {
      return BOT_DOWN;
    }
    double cost = bot.cost() * attempt.effort() + bot.costPerResolution();
    Spending spending = desk.spending;
    return spending.affords(cost)
        ? new Routing(bot.name(), attempt.effort(), reason, false)
        : Routing.toHuman(
            Reason.of(
                OVER_BUDGET, Math.max(0, Money.minus(spending.limit(), spending.spent())), cost));
  }

  private boolean isSuspended() {
    return !timer.suspension().isEmpty();
  }
}
