package dev.tandem.server.status;

import static dev.tandem.server.status.Figures.count;
import static dev.tandem.server.status.Figures.duration;
import static dev.tandem.server.status.Figures.exactPercent;
import static dev.tandem.server.status.Figures.percent;

import dev.tandem.desk.model.GoalPeriod;
import dev.tandem.pages.Tone;
import java.util.OptionalDouble;

/**
 * How the waits under one goal compare with its target, in the page's words and colours.
 *
 * @param byLevel whether to measure the service level, rather than the mean wait
 */
record Attainment(GoalPeriod period, boolean byLevel) {

  OptionalDouble value() {
    return period.value(byLevel);
  }

  /** The target at the period's end, if it was of this kind. */
  OptionalDouble target() {
    GoalPeriod.Target target = period.target();
    if (!target.isSet() || byLevel != target.isLevel()) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(byLevel ? target.share() : target.seconds());
  }

  /** Whether the tasks still waiting give cause for concern, whatever the others waited. */
  boolean isHeldUp() {
    return period.isStuck() || (period.isOverdue() && target().isPresent() && tone() != Tone.GOOD);
  }

  /** Plain when there is no one target to judge by. */
  Tone tone() {
    if (period.isStuck()) {
      return Tone.BAD;
    }
    if (value().isEmpty() || target().isEmpty() || period.retargeted()) {
      return Tone.PLAIN;
    }
    return period.isMissed() ? Tone.WARNING : Tone.GOOD;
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
    GoalPeriod.Target target = period.target();
    return (period.retargeted() ? "target changed to " : "target ")
        + (byLevel ? exactPercent(target.share()) + " in " : "")
        + duration(target.seconds());
  }

  /** Says what is still waiting, or nothing if that is not overdue. */
  String backlog() {
    return period.isOverdue()
        ? "%s still waiting after %s%s"
            .formatted(
                count(period.waiting()),
                duration(period.waitedSoFar()),
                period.waiting() == 1 ? "" : " on average")
        : "";
  }
}
