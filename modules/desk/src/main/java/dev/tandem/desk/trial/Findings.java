package dev.tandem.desk.trial;

import dev.tandem.api.Reason;
import dev.tandem.desk.trial.TrialPeriod.Sum;
import dev.tandem.v1.Difference;
import dev.tandem.v1.TrialSide;
import dev.tandem.v1.TrialState;
import java.time.Duration;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * What a trial has found, and whether that can be trusted.
 *
 * <p>It gives no intervals in any of these cases:
 *
 * <ul>
 *   <li>The queue settles too slowly: one task's work plus four mean waits is more than the burn-in
 *       and a twentieth of the period. The wait is the longer of the two sides', or what the goals
 *       allow if a side keeps a memory.
 *   <li>Under a side that keeps no memory, nine tasks in ten find a queue, and twice its length
 *       times its wait is more than that same time. Such a side may be overloaded, and only rescued
 *       by the other.
 *   <li>A side failed to decide over 5% of its tasks, or over 5% came when half of the budget was
 *       gone.
 * </ul>
 *
 * @param workSeconds the hands-on time of an average task
 * @param steeredWait the mean wait that a side may be steering for, or 0. Alone it could build up
 *     that backlog, even if the other side now keeps clearing it.
 * @param waiting the tasks in the queues now
 * @param waitedSeconds how long those have waited so far, together
 * @param dearestAttempt the most that a bot is expected to charge for one
 */
public record Findings(
    Contrast contrast,
    Duration period,
    Duration burnIn,
    double workSeconds,
    double steeredWait,
    long waiting,
    double waitedSeconds,
    double dearestAttempt) {
  /** A queue is taken to forget a switch after one task's work and this many mean waits. */
  private static final double WAITS_TO_SETTLE = 4;

  /** The share of a period, past its burn-in, that may be unsettled without harm. */
  private static final double MAY_BE_UNSETTLED = 0.05;

  /** If this share of a side's tasks find a queue, it may be more than its people can clear. */
  private static final double SATURATED = 0.9;

  /** The share of a side's tasks that may have been decided by something else. */
  private static final double MAY_BE_HINDERED = 0.05;

  /** The figures, and the verdict on them unless a problem is known or found. */
  public TrialState.Builder state(Conclusion verdict, Optional<String> known) {
    String problem = known.orElseGet(() -> problem(verdict));
    UnaryOperator<Difference> shown =
        it -> problem.isEmpty() ? it : it.toBuilder().clearLower().clearUpper().build();
    TrialState.Builder state =
        TrialState.newBuilder().setPolicy(side(true)).setControl(side(false)).setProblem(problem);
    contrast.of(Sum.SPEND, Sum.TASKS, dearestAttempt).map(shown).ifPresent(state::setSpendPerTask);
    contrast
        .of(Sum.WAIT_SECONDS, Sum.REACHED, Math.max(1, workSeconds))
        .map(shown)
        .ifPresent(state::setWaitSeconds);
    contrast.of(Sum.ABANDONED, Sum.TASKS, 1).map(shown).ifPresent(state::setAbandonedShare);
    contrast.of(Sum.DISSATISFIED, Sum.RATED, 1).map(shown).ifPresent(state::setDissatisfiedShare);
    return state.setVerdict(problem.isEmpty() ? verdict.on(state) : problem);
  }

  private TrialSide side(boolean ofPolicy) {
    return TrialSide.newBuilder()
        .setPeriods(contrast.periods(ofPolicy, Sum.COUNTED))
        .setTasks((long) contrast.total(ofPolicy, Sum.COUNTED))
        .build();
  }

  private String problem(Conclusion verdict) {
    return hindrance(true, verdict.policy())
        .or(() -> hindrance(false, verdict.control()))
        .or(() -> saturation(true, verdict.policy()))
        .or(() -> saturation(false, verdict.control()))
        .or(this::slowness)
        .orElse("");
  }

  private Optional<String> hindrance(boolean ofPolicy, String name) {
    double tasks = contrast.total(ofPolicy, Sum.ARRIVED);
    double undecided = contrast.total(ofPolicy, Sum.UNDECIDED) / tasks;
    double pinched = contrast.total(ofPolicy, Sum.PINCHED) / tasks;
    if (undecided > MAY_BE_HINDERED) {
      return Optional.of(
          ("The trial cannot tell, because %s did not decide %d%% of its tasks: it failed or was"
                  + " missing, or it needs a usual_bot that they did not have. Mend that, and start"
                  + " the trial again.")
              .formatted(name, Math.round(100 * undecided)));
    }
    return pinched > MAY_BE_HINDERED
        ? Optional.of(
            "The trial cannot tell, because both sides draw on one budget, and over half of it gets"
                + " used. One may then go short of what the other has spent. Raise or remove the"
                + " budget, and start the trial again.")
        : Optional.empty();
  }

  /**
   * Unless a side steers, a queue that never empties wanders for twice its length times its wait.
   * The other side cuts that short, so the waits that are seen understate it.
   */
  private Optional<String> saturation(boolean ofPolicy, String name) {
    double periods = (double) side(ofPolicy).getPeriods();
    double length = contrast.total(ofPolicy, Sum.WAIT_SECONDS) / (periods * seconds(period));
    boolean saturated =
        isMeasured()
            && !contrast.isSteered(ofPolicy)
            && contrast.total(ofPolicy, Sum.FOUND_QUEUE)
                > SATURATED * contrast.total(ofPolicy, Sum.TASKS)
            && 2 * length * meanWait(ofPolicy) > allowedSettling();
    return saturated
        ? Optional.of(
            ("The trial cannot tell, because the queue settles too slowly under %s: it hardly ever"
                    + " empties, so with no help from the other side it might grow far longer.")
                .formatted(name))
        : Optional.empty();
  }

  private Optional<String> slowness() {
    double seen = isMeasured() ? Math.max(meanWait(true), meanWait(false)) : 0;
    double settling =
        (isMeasured() ? workSeconds : 0) + WAITS_TO_SETTLE * Math.max(steeredWait, seen);
    if (settling <= allowedSettling()) {
      return Optional.empty();
    }
    return Optional.of(
        Reason.of(
                "The trial cannot tell, because the queue settles too slowly for its period: "
                    + (steeredWait > seen
                        ? "the backlog that the desk's goals allow"
                        : "its backlog")
                    + " takes about {} minutes to settle, and so spills into the other side's turn."
                    + " Start again with a period of at least {} h and a burn-in of a quarter of that.",
                Math.ceil(settling / 60),
                Math.ceil(4 * settling / 3600))
            .toString());
  }

  private boolean isMeasured() {
    return side(true).getPeriods() + side(false).getPeriods() >= Contrast.FEWEST_PERIODS;
  }

  private double allowedSettling() {
    return seconds(burnIn) + MAY_BE_UNSETTLED * seconds(period);
  }

  /** Waits that never end must show too, but one forgotten task must not outweigh all the rest. */
  private double meanWait(boolean ofPolicy) {
    double unfinished = Math.min(waitedSeconds, (double) waiting * seconds(period));
    double seconds =
        contrast.total(ofPolicy, Sum.WAIT_SECONDS)
            + contrast.total(ofPolicy, Sum.ABANDONED_SECONDS)
            + unfinished / 2;
    double tasks =
        contrast.total(ofPolicy, Sum.REACHED)
            + contrast.total(ofPolicy, Sum.ABANDONED)
            + (double) waiting / 2;
    return seconds / Math.max(1, tasks);
  }

  private static double seconds(Duration time) {
    return (double) time.toMillis() / 1000;
  }
}
