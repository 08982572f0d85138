package dev.tandem.bench.load;

import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/**
 * Starts calls on a fixed schedule, whether or not earlier ones are answered. Latency counts from
 * when a call was due, so a stall shows in every call that it delayed, the generator's own too.
 */
public final class OpenLoop {

  private static final long LONGEST_NANOS = Duration.ofMinutes(10).toNanos();

  private final Deque<Caller> idle = new ConcurrentLinkedDeque<>();

  /** When all the callers are busy a call has to wait for one, and the wait counts as latency. */
  public OpenLoop(int callers, Supplier<Caller> newCaller) {
    Stream.generate(newCaller).limit(callers).forEach(idle::add);
  }

  /** What came of one or more runs. Latencies are in nanoseconds. */
  public static final class Tally {
    public final Histogram servedLatency = new ConcurrentHistogram(LONGEST_NANOS, 3);
    public final Histogram refusedLatency = new ConcurrentHistogram(LONGEST_NANOS, 3);
    public final LongAdder served = new LongAdder();
    public final LongAdder refused = new LongAdder();
  }

  /** Starts this many calls or batches a second for a time, and adds the outcome to the tally. */
  public void run(double perSecond, Duration time, Tally tally) {
    Run run = new Run();
    long start = System.nanoTime();
    long count = (long) (perSecond * (double) time.toMillis() / 1e3);
    for (long i = 0; i < count && !run.hasFailed(); i++) {
      long due = start + (long) ((double) i * 1e9 / perSecond);
      for (long early; (early = due - System.nanoTime()) > 0; ) {
        LockSupport.parkNanos(early);
      }
      Caller caller;
      while ((caller = idle.poll()) == null && !run.hasFailed()) {
        LockSupport.parkNanos(100_000);
      }
      if (caller != null) {
        start(caller, due, run, tally);
      }
    }
    run.await(0);
  }

  private void start(Caller caller, long due, Run run, Tally tally) {
    run.started();
    caller.call(
        new Caller.Listener() {
          @Override
          public void answered(int served, int refused) {
            long latency = Math.min(LONGEST_NANOS, System.nanoTime() - due);
            (refused > 0 ? tally.refusedLatency : tally.servedLatency).recordValue(latency);
            tally.served.add(served);
            tally.refused.add(refused);
            idle.addLast(caller);
            run.finished();
          }

          @Override
          public void failed(Throwable why) {
            run.fail(why);
          }
        });
  }
}
