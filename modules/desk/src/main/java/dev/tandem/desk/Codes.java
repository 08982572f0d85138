package dev.tandem.desk;

import dev.tandem.desk.Task.Attempt;
import dev.tandem.desk.Task.End;
import java.util.List;

/**
 * The stored form of an enum constant is its position here, so these lists grow only at the end.
 */
final class Codes {
  static final List<Stage> STAGES =
      List.of(
          Stage.WITH_BOT,
          Stage.WAITING,
          Stage.IN_SERVICE,
          Stage.CLOSED_BY_BOT,
          Stage.CLOSED_BY_AGENT,
          Stage.CANCELLED);

  static final List<Attempt> ATTEMPTS =
      List.of(
          Attempt.NONE,
          Attempt.PENDING,
          Attempt.OVERDUE,
          Attempt.SUCCEEDED,
          Attempt.FAILED,
          Attempt.WITHDRAWN,
          Attempt.MOOT);

  static final List<End> ENDS = List.of(End.COMPLETED, End.RETURNED, End.LAPSED, End.MOOT);

  static final List<Tally> TALLIES =
      List.of(
          Tally.ROUTED_TO_BOT,
          Tally.ROUTED_TO_HUMAN,
          Tally.CLOSED_BY_BOT,
          Tally.CLOSED_BY_AGENT,
          Tally.CANCELLED,
          Tally.REOPENED,
          Tally.BOT_TIMEOUTS,
          Tally.ASSIGNMENT_TIMEOUTS,
          Tally.POLICY_FAULTS,
          Tally.ASSIGNMENTS,
          Tally.REACHED_AGENT,
          Tally.SHADOW_ROUTINGS,
          Tally.SHADOW_ROUTINGS_DIFFERING,
          Tally.SHADOW_ASSIGNMENTS,
          Tally.SHADOW_ASSIGNMENTS_DIFFERING,
          Tally.SHADOW_FAULTS);

  private Codes() {}
}
