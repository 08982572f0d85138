package dev.tandem.desk.model;

import dev.tandem.api.Name;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * A stretch of a desk's history. Times are nanoseconds since the epoch.
 *
 * @param resolved by type, the tasks that were sent to a bot in it and that the bot has closed
 * @param botsDown those that were out of use for some of it
 * @param budgetRate at its end, a renewing budget's limit over the open seconds that it must last,
 *     or 0
 * @param goals the waits of each type that had a goal, and under {@link GoalPeriod#SHARED} the rest
 */
public record Period(
    long start,
    long end,
    Activity activity,
    Map<Name, Long> resolved,
    Set<Name> botsDown,
    double budgetRate,
    Map<Name, GoalPeriod> goals) {

  public static final Period NONE =
      new Period(0, 0, Activity.NONE, Map.of(), Set.of(), 0, Map.of());

  public Period {
    resolved = Map.copyOf(resolved);
    botsDown = Set.copyOf(botsDown);
    goals = Map.copyOf(goals);
  }

  public GoalPeriod goal(Name name) {
    return goals.getOrDefault(name, GoalPeriod.NONE);
  }

  /** Whether it ended with tasks in the queues. */
  public boolean leftWaiting() {
    return goals.values().stream().anyMatch(goal -> goal.waiting() > 0);
  }

  /** A period after this one in which nothing happened, for so many open seconds. */
  public Period idle(long from, long to, double seconds) {
    Map<Name, GoalPeriod> after = new HashMap<>();
    goals.forEach((name, goal) -> after.put(name, goal.idle(seconds)));
    return new Period(from, to, Activity.NONE, Map.of(), Set.of(), budgetRate, after);
  }

  /** This period and a later one, as one. A goal that has been taken away is dropped. */
  public Period then(Period later) {
    Set<Name> down = new HashSet<>(botsDown);
    down.addAll(later.botsDown);
    boolean regrouped = !goals.keySet().equals(later.goals.keySet());
    Map<Name, GoalPeriod> joined = new HashMap<>();
    later.goals.forEach(
        (name, next) ->
            joined.put(name, goal(name).then(next, regrouped && name.equals(GoalPeriod.SHARED))));
    return new Period(
        start,
        later.end,
        activity.plus(later.activity),
        resolvedWith(later.resolved),
        down,
        later.budgetRate,
        joined);
  }

  /** With what has since become known of its tasks. */
  public Period amended(Activity more, Map<Name, Long> moreResolved) {
    return new Period(
        start, end, activity.plus(more), resolvedWith(moreResolved), botsDown, budgetRate, goals);
  }

  private Map<Name, Long> resolvedWith(Map<Name, Long> more) {
    Map<Name, Long> sum = new HashMap<>(resolved);
    more.forEach((type, tasks) -> sum.merge(type, tasks, Long::sum));
    sum.values().removeIf(tasks -> tasks == 0);
    return sum;
  }
}
