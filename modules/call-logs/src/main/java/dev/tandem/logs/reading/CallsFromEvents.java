package dev.tandem.logs.reading;

import static dev.tandem.logs.log.LoggedCall.UNKNOWN;

import dev.tandem.logs.log.Contents;
import dev.tandem.logs.log.LeftOut;
import dev.tandem.logs.log.LoggedCall;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes calls of a log of events. A ticket waits from its first row until one that starts the work,
 * which lasts until one that finishes it. If it is started again after that, as after a transfer to
 * another queue, that is another call. A caller who leaves a queue and at once joins it again, or
 * another, has not hung up.
 */
final class CallsFromEvents {
  private static final long AT_ONCE = Duration.ofMinutes(2).toMillis();

  private CallsFromEvents() {}

  static List<LoggedCall> of(List<ReadRow> entries, LeftOut leftOut) {
    List<LoggedCall> calls = new ArrayList<>();
    for (List<ReadRow> rows : ReadRow.byTicket(entries)) {
      int before = calls.size();
      follow(rows, calls);
      if (calls.size() == before) {
        rows.forEach(
            row ->
                row.leaveOut(
                    leftOut,
                    "the log does not show the work both start and finish",
                    LeftOut.Fault.NO_WORK));
      }
    }
    return calls;
  }

  private static void follow(List<ReadRow> rows, List<LoggedCall> calls) {
    // Later rows may hold what was said after the routing.
    Contents contents = rows.get(0).call().contents();
    LoggedCall queued = null;
    LoggedCall started = null;
    for (int i = 0; i < rows.size(); i++) {
      ReadRow row = rows.get(i);
      LoggedCall now = row.call();

      if (queued == null) {
        queued = now;
      }
      long arrival = queued.arrival();
      if (row.mark() == LogFormat.Mark.STARTED && started == null) {
        started = now;
      } else if (row.mark() == LogFormat.Mark.FINISHED) {
        if (started != null) {
          calls.add(
              started
                  .withTimes(
                      arrival, started.arrival() - arrival, now.arrival() - started.arrival())
                  .withContents(contents));
        }
        queued = null;
        started = null;
      } else if (row.mark() == LogFormat.Mark.ABANDONED && started == null && !goesOn(rows, i)) {
        calls.add(now.withTimes(arrival, now.arrival() - arrival, UNKNOWN).withContents(contents));
        queued = null;
      }
    }
  }

  private static boolean goesOn(List<ReadRow> rows, int left) {
    List<ReadRow> later = rows.subList(left + 1, rows.size());
    return later.stream().anyMatch(row -> row.mark() != null)
        && later.get(0).call().arrival() - rows.get(left).call().arrival() <= AT_ONCE;
  }
}
