package dev.tandem.desk.model;

import com.google.protobuf.Duration;
import com.google.protobuf.util.Durations;
import dev.tandem.api.Name;
import dev.tandem.v1.ServiceLevel;
import java.util.OptionalDouble;

/**
 * How the tasks under one goal fared in a period. Waits that have ended would flatter a queue that
 * is stuck, so the tasks still waiting count too, once they are on average past the target.
 *
 * <p>Goals are judged only here, for the charts and for Snapshot alike. The status page, the
 * commands and the metrics only show the result.
 *
 * @param ended the waits that ended in it
 * @param target the goal at its end
 * @param waiting the tasks in the queues at its end, less those that are passed over
 * @param waitedSeconds the open time that those have waited so far, together
 * @param retargeted whether some of its waits ended under another goal than the last
 */
public record GoalPeriod(
    WaitTally ended, Target target, long waiting, double waitedSeconds, boolean retargeted) {

  /** A type's goal goes by the type's name. This is the desk's, which the other types share. */
  public static final Name SHARED = Name.of("");

  public static final GoalPeriod NONE = new GoalPeriod(WaitTally.NONE, Target.NONE, 0, 0, false);

  private static final double UNSERVED_SECONDS = 15 * 60;

  /** Stands in for the target of tasks that have none. */
  private static final double LONG_SECONDS = 60 * 60;

  /**
   * What is aimed at.
   *
   * @param seconds the target wait or the service level's time, or 0 for neither
   * @param share the service level's share, or 0 without one
   */
  public record Target(double seconds, double share) {
    public static final Target NONE = new Target(0, 0);

    /** Whichever of the two is set. */
    public static Target of(Duration wait, ServiceLevel level) {
      return new Target(
          Durations.toSecondsAsDouble(level.hasWithin() ? level.getWithin() : wait),
          level.getShare());
    }

    /** By what factor a mean wait or a share in time misses it: 1 is exactly on target. */
    public double strain(double figure) {
      return isLevel() ? Math.max((1 - figure) / (1 - share), share / figure) : figure / seconds;
    }

    public boolean isSet() {
      return seconds > 0;
    }

    public boolean isLevel() {
      return share > 0;
    }
  }

  /** The tasks that the service level, or else the mean wait, is measured over. */
  public long tasks(boolean byLevel) {
    long late = isOverdue() && (!byLevel || target.isLevel()) ? waiting : 0;
    WaitTally.Level level = ended.level();
    return late + (byLevel ? level.reachedAgent() + level.abandonedLate() : ended.tasks());
  }

  /** The share in time or the mean wait in seconds. Absent when there were no waits to go by. */
  public OptionalDouble value(boolean byLevel) {
    long tasks = tasks(byLevel);
    // A failed offer takes back a wait, perhaps from the period before.
    if (byLevel) {
      long inTime = ended.level().inTime();
      return tasks <= 0 || inTime < 0 || inTime > tasks
          ? OptionalDouble.empty()
          : OptionalDouble.of((double) inTime / (double) tasks);
    }
    if (ended.tasks() < 0 || ended.allSeconds() < 0 || tasks == 0) {
      return OptionalDouble.empty();
    }
    double mean = ended.tasks() == 0 ? 0 : ended.allSeconds() / (double) ended.tasks();
    double waited = ended.allSeconds() + (isOverdue() ? waitedSeconds : 0);
    return OptionalDouble.of(Math.max(mean, waited / (double) tasks));
  }

  /** Whether there is a target, and a figure on the wrong side of it. */
  public boolean isMissed() {
    return target.isLevel()
        ? value(true).orElse(1) < target.share()
        : target.isSet() && value(false).orElse(0) > target.seconds();
  }

  public boolean isOverdue() {
    return waitedSoFar() > (target.isSet() ? target.seconds() : LONG_SECONDS);
  }

  /** Whether tasks have long been waiting at its end, and none reached an agent in it. */
  public boolean isUnserved() {
    return ended.reachedAgent() == 0 && isOverdue() && waitedSoFar() > UNSERVED_SECONDS;
  }

  /** The mean over the tasks that are still waiting, in seconds. */
  public double waitedSoFar() {
    return waiting == 0 ? 0 : waitedSeconds / (double) waiting;
  }

  /** What follows when nothing happens for so much open time. */
  GoalPeriod idle(double seconds) {
    return new GoalPeriod(
        WaitTally.NONE, target, waiting, waitedSeconds + (double) waiting * seconds, false);
  }

  /**
   * This and a later one, as one.
   *
   * @param regrouped whether the goal covers other types by then
   */
  GoalPeriod then(GoalPeriod later, boolean regrouped) {
    boolean moved = ended.tasks() > 0 && (regrouped || !target.equals(later.target));
    return new GoalPeriod(
        ended.plus(later.ended),
        later.target,
        later.waiting,
        later.waitedSeconds,
        retargeted || later.retargeted || moved);
  }
}
