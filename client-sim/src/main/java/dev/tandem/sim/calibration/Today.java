package dev.tandem.sim.calibration;

import com.google.common.collect.Streams;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.PlainQueue;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ReplayResult;
import dev.tandem.sim.workload.Workload;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The desk as it is, against which a saving is measured.
 *
 * @param staff absent unless the user has given them, or the log's waits bear them out
 * @param result its spend and waits over the whole log; a figure that is not known is NaN
 * @param basis where all this comes from, in words
 */
public record Today(Optional<Headcount> staff, ReplayResult result, String basis) {
  /** As far as the log shows it. */
  public static Today logged(Workload workload, Conditions conditions, DeskModel model) {
    Optional<Headcount> staff = model.loggedStaff().map(it -> Headcount.logged(it, workload));
    return new Today(
        staff,
        Replay.recorded(workload, conditions, workload.log().calls()),
        staff.isPresent()
            ? "Today's hours run from each agent's first call to their last, less closed hours and gaps too long to be chance. Its waits are those that the log records."
            : "Today's staff are not known. That needs a log with both waits and agents: see --column.");
  }

  /** With the staff of these conditions, who the user says are the desk's own. */
  public static Today staffed(
      Workload workload, Conditions conditions, Headcount staff, long seed) {
    CallLog log = workload.log();
    boolean recorded = log.recordedMeanWait().isPresent() || log.resolvedByBots() > 0;
    return new Today(
        Optional.of(staff),
        Replay.recorded(
            workload, conditions, recorded ? log.calls() : played(log, conditions, seed)),
        recorded
            ? "Today has the same staff, and the waits that the log records."
            : "Today has the same staff. The log records no waits, so its own are those of a replay with no bot.");
  }

  private static List<LoggedCall> played(CallLog log, Conditions conditions, long seed) {
    PlainQueue queue = new PlainQueue(conditions.staffing(), conditions.patience());
    return Streams.zip(
            log.calls().stream(),
            Arrays.stream(queue.play(log.calls(), seed)),
            (call, end) ->
                call.withTimes(call.arrival(), end.time() - call.arrival(), call.handle())
                    .withEnding(end.hungUp(), call.agent()))
        .toList();
  }
}
