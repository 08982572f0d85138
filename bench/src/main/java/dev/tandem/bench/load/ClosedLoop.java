package dev.tandem.bench.load;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;

/** Keeps every sender busy: each makes its next call as soon as its last is answered. */
public final class ClosedLoop {
  private static final Duration LONGEST_COUNT = Duration.ofMinutes(30);

  private ClosedLoop() {}

  /** Runs for a time, and gives the calls served per second. */
  public static double callsPerSecond(List<? extends Sender> senders, Duration time) {
    long start = System.nanoTime();
    long served = serve(senders, Long.MAX_VALUE, time);
    return served * 1e9 / (double) (System.nanoTime() - start);
  }

  /** Runs until at least this many calls are served. */
  public static void serve(List<? extends Sender> senders, long calls) {
    run(senders, LONGEST_COUNT, count -> count < calls);
  }

  /** Runs until this many calls are served or the time is up, and gives the number served. */
  public static long serve(List<? extends Sender> senders, long calls, Duration time) {
    long start = System.nanoTime();
    return run(senders, time, count -> count < calls && System.nanoTime() - start < time.toNanos());
  }

  private static long run(List<? extends Sender> senders, Duration limit, LongPredicate goOn) {
    PendingCalls pending = new PendingCalls();
    AtomicLong total = new AtomicLong();
    for (Sender sender : senders) {
      pending.started();
      sender.call(
          new Sender.Listener() {
            @Override
            public void answered(int served, int refused) {
              if (goOn.test(total.addAndGet(served)) && !pending.hasFailed()) {
                sender.call(this);
              } else {
                pending.finished();
              }
            }

            @Override
            public void failed(Throwable why) {
              pending.fail(why);
            }
          });
    }
    pending.await(limit.toSeconds());
    return total.get();
  }
}
