package dev.tandem.desk.model;

import dev.tandem.api.AttemptView;
import dev.tandem.api.BotView;
import dev.tandem.api.Prediction;
import dev.tandem.api.TypeView;
import dev.tandem.api.WaitView;
import dev.tandem.contract.DeskSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a desk has found to have happened, whichever way it was told. Nothing is ever unsaid: a
 * correction is a later event, so a desk's events add up to its figures. The views in an event are
 * live, and valid until the desk's next call.
 */
public sealed interface DeskEvent {
  /** Nanoseconds since the epoch, by the desk's clock. */
  long at();

  /** Decide has sent a task to a bot or to people. */
  record Routed(long at, String task, TypeView type, String policy, Routing routing)
      implements DeskEvent {}

  /** An attempt has begun or ended, or its ending was corrected. The figures are differences. */
  record AttemptChanged(
      long at,
      String task,
      AttemptState state,
      TypeView type,
      BotView bot,
      OptionalDouble score,
      Optional<Prediction> prediction,
      Duration age,
      double exposure,
      int successes,
      double spend)
      implements DeskEvent, AttemptView {}

  /** A task has stopped waiting for an agent. */
  record WaitEnded(
      long at,
      String task,
      Cause cause,
      TypeView type,
      Instant since,
      Optional<Duration> length,
      Duration unstaffed,
      boolean cameUnstaffed,
      boolean isFirst)
      implements DeskEvent, WaitView {

    /** Why a wait ended. */
    public enum Cause {
      SERVED,
      RESOLVED_BY_BOT,
      CANCELLED,
      ABANDONED,
      /** It has not ended after all: this takes back the task's last SERVED. */
      OFFER_FAILED
    }
  }

  /** A person has stopped work on a task. Stated work corrects what was read off the clock. */
  record WorkEnded(long at, String task, TypeView type, Duration work) implements DeskEvent {}

  /** A task is closed. If it already was, this corrects who closed it. */
  record Closed(long at, String task, Stage stage) implements DeskEvent {}

  /** A closed task is open again. */
  record Reopened(long at, String task) implements DeskEvent {}

  /** The customer has given a verdict, which replaces any that they gave before. */
  record Rated(long at, String task, boolean satisfied) implements DeskEvent {}

  /** An operator has replaced the settings. */
  record SettingsChanged(long at, DeskSettings before, DeskSettings after) implements DeskEvent {}
}
