package dev.tandem.sim.replay;

import dev.tandem.logs.log.LoggedCall;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;

/**
 * A replay with one team, no bot and no server: first come, first served. It gives the waits that
 * {@link ReplayRun} would, quickly enough to be run hundreds of times in a search.
 */
public record PlainQueue(Staffing staffing, Optional<Duration> patience) {
  /** When a call's wait ended, and how. */
  public record WaitEnd(long time, boolean hungUp) {}

  /** A call that is still waiting when the last agent has gone is taken to be answered then. */
  public WaitEnd[] play(List<LoggedCall> calls, long seed) {
    List<Staffing.Level> levels = staffing.teams().get(0).levels();
    long ring = staffing.overhead().ring().toMillis();
    long overhead = staffing.overhead().total().toMillis();
    double patienceMillis =
        patience.map(mean -> (double) mean.toMillis()).orElse(Double.POSITIVE_INFINITY);
    SplittableRandom random = new SplittableRandom(seed);
    Queue<Long> busyUntil = new PriorityQueue<>();
    WaitEnd[] ends = new WaitEnd[calls.size()];
    long now = Long.MIN_VALUE;
    int nextLevel = 0;
    for (int i = 0; i < ends.length; i++) {
      LoggedCall call = calls.get(i);
      for (long next = Math.max(now, call.arrival()); next != Long.MAX_VALUE; ) {
        now = next;
        while (!busyUntil.isEmpty() && busyUntil.element() <= now) {
          busyUntil.remove();
        }
        while (nextLevel < levels.size() && levels.get(nextLevel).from() <= now) {
          nextLevel++;
        }
        if (nextLevel > 0 && busyUntil.size() < levels.get(nextLevel - 1).agents()) {
          break;
        }
        next =
            Math.min(
                busyUntil.isEmpty() ? Long.MAX_VALUE : busyUntil.element(),
                nextLevel < levels.size() ? levels.get(nextLevel).from() : Long.MAX_VALUE);
      }
      double stays = patienceMillis * random.nextExponential();
      if (now - call.arrival() > stays) {
        ends[i] = new WaitEnd(call.arrival() + (long) Math.ceil(stays), true);
      } else {
        ends[i] = new WaitEnd(now + ring, false);
        busyUntil.add(now + call.handle() + overhead);
      }
    }
    return ends;
  }
}
