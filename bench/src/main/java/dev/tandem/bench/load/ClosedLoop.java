package dev.tandem.bench.load;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;

/** Keeps every caller busy: each makes its next call as soon as its last is answered. */
public final class ClosedLoop {
  private static final Duration LONGEST_COUNT = Duration.ofMinutes(30);

  private ClosedLoop() {}

  /** Runs for a time, and gives the calls served per second. */
  public static double callsPerSecond(List<? extends Caller> callers, Duration time) {
    long start = System.nanoTime();
    long served = run(callers, time, count -> System.nanoTime() - start < time.toNanos());
    return served * 1e9 / (double) (System.nanoTime() - start);
  }

  /** Runs until at least this many calls are served. */
  public static void serve(List<? extends Caller> callers, long calls) {
    run(callers, LONGEST_COUNT, count -> count < calls);
  }

  private static long run(List<? extends Caller> callers, Duration limit, LongPredicate goOn) {
    Run run = new Run();
    AtomicLong total = new AtomicLong();
    for (Caller caller : callers) {
      run.started();
      caller.call(
          new Caller.Listener() {
            @Override
            public void answered(int served, int refused) {
              if (goOn.test(total.addAndGet(served)) && !run.hasFailed()) {
                caller.call(this);
              } else {
                run.finished();
              }
            }

            @Override
            public void failed(Throwable why) {
              run.fail(why);
            }
          });
    }
    run.await(limit.toSeconds());
    return total.get();
  }
}
