package dev.tandem.server.status;

import static dev.tandem.server.status.Figures.count;
import static dev.tandem.server.status.Figures.duration;
import static dev.tandem.server.status.Figures.exactPercent;
import static dev.tandem.server.status.Figures.percent;

import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.Period;
import java.util.OptionalDouble;

/**
 * How a period's waits compare with its target. Waits that have ended would flatter a queue that is
 * stuck, so the tasks still waiting count too, once they are on average past the target.
 *
 * @param byLevel whether to measure the service level, rather than the mean wait
 */
record Attainment(Period period, boolean byLevel) {
  /** As in the alert for an unattended queue. */
  private static final double STUCK_SECONDS = 15 * 60;

  /** Stands in for the target of a desk that has none. */
  private static final double LONG_SECONDS = 60 * 60;

  /** The share in time or the mean wait in seconds. Absent when there were no waits to go by. */
  OptionalDouble value() {
    Activity done = period.activity();
    long late = isOverdue() ? period.ending().waiting() : 0;
    if (byLevel) {
      long tasks = done.measured() + (target().isPresent() ? late : 0);
      // A failed offer takes back a wait, perhaps from the period before.
      return tasks <= 0 || done.inTime() < 0 || done.inTime() > tasks
          ? OptionalDouble.empty()
          : OptionalDouble.of(Figures.share(done.inTime(), tasks));
    }
    if (done.reachedAgent() < 0 || done.waitSeconds() < 0 || done.reachedAgent() + late == 0) {
      return OptionalDouble.empty();
    }
    double waited = done.waitSeconds() + (late == 0 ? 0 : period.ending().waitedSeconds());
    double ended = done.reachedAgent() == 0 ? 0 : done.waitSeconds() / (double) done.reachedAgent();
    return OptionalDouble.of(Math.max(ended, waited / (double) (done.reachedAgent() + late)));
  }

  /** The target at the period's end, if it was of this kind. */
  OptionalDouble target() {
    Period.Target target = period.ending().target();
    if (target.seconds() == 0 || byLevel != (target.share() > 0)) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(byLevel ? target.share() : target.seconds());
  }

  /** Whether the tasks still waiting give cause for concern, whatever the others waited. */
  boolean isHeldUp() {
    return isStuck() || (isOverdue() && target().isPresent() && tone() != Tone.GOOD);
  }

  private boolean isOverdue() {
    double target = period.ending().target().seconds();
    return waitedSoFar() > (target > 0 ? target : LONG_SECONDS);
  }

  boolean isStuck() {
    return period.activity().reachedAgent() == 0 && isOverdue() && waitedSoFar() > STUCK_SECONDS;
  }

  /** Plain when there is no one target to judge by. */
  Tone tone() {
    if (isStuck()) {
      return Tone.BAD;
    }
    if (value().isEmpty() || target().isEmpty() || period.retargeted()) {
      return Tone.PLAIN;
    }
    double excess = value().getAsDouble() - target().getAsDouble();
    return (byLevel ? excess >= 0 : excess <= 0) ? Tone.GOOD : Tone.WARNING;
  }

  String figure() {
    if (value().isEmpty()) {
      return Figures.UNKNOWN;
    }
    return byLevel ? percent(value().getAsDouble()) : duration(value().getAsDouble());
  }

  String against() {
    if (target().isEmpty()) {
      return "no target";
    }
    Period.Target target = period.ending().target();
    return (period.retargeted() ? "target changed to " : "target ")
        + (byLevel ? exactPercent(target.share()) + " in " : "")
        + duration(target.seconds());
  }

  /** Says what is still waiting, or nothing if that is not overdue. */
  String backlog() {
    return isOverdue()
        ? "%s still waiting after %s%s"
            .formatted(
                count(period.ending().waiting()),
                duration(waitedSoFar()),
                period.ending().waiting() == 1 ? "" : " on average")
        : "";
  }

  private double waitedSoFar() {
    Period.Standing ending = period.ending();
    return ending.waiting() == 0 ? 0 : ending.waitedSeconds() / (double) ending.waiting();
  }
}
