package dev.tandem.server.status;

import static dev.tandem.files.Numerals.count;
import static dev.tandem.files.Numerals.duration;
import static dev.tandem.files.Numerals.exactPercent;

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

  /** Plain when there is no one target to judge by. */
  Tone tone() {
    if (period.isUnserved()) {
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
    return byLevel
        ? Figures.level(value().getAsDouble(), period.target().share())
        : duration(value().getAsDouble());
  }

  String against() {
    if (target().isEmpty()) {
      return "no target";
    }
    return (period.retargeted() ? "target changed to " : "target ") + describe(period.target());
  }

  static String describe(GoalPeriod.Target target) {
    return (target.isLevel() ? exactPercent(target.share()) + " in " : "")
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
