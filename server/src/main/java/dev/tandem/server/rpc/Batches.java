package dev.tandem.server.rpc;

import dev.tandem.contract.FieldChecks;
import dev.tandem.contract.Refusal;
import dev.tandem.server.calls.DeskCalls;
import dev.tandem.server.desks.Desks;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/** Admits a batch's calls to a desk all or not at all, since half of them is worse than none. */
final class Batches {
  private static final int MAX_CALLS = 10_000;

  /** From this size a batch is worth a hop to another thread, which frees the event loop. */
  private static final int LARGE = 16;

  private static final int MAX_CALLS_AWAITING_A_THREAD = 200_000;

  private final Desks desks;
  private final DeskCalls calls;
  private final Executor threads;
  private final AtomicInteger awaitingThread = new AtomicInteger();

  Batches(Desks desks, DeskCalls calls, Executor threads) {
    this.desks = desks;
    this.calls = calls;
    this.threads = threads;
  }

  void start(Batch batch) {
    int size = batch.size();
    try {
      FieldChecks.count("calls", size, MAX_CALLS);

      if (awaitingThread.get() > MAX_CALLS_AWAITING_A_THREAD) {
        throw new Refusal(
            Refusal.Kind.OVER_LIMIT, "the server is overloaded; retry after a short wait");
      }
    } catch (Refusal refusal) {
      batch.refuseAll(refusal);
      return;
    }
    if (size < LARGE) {
      batch.run(desks, calls);
      return;
    }
    awaitingThread.addAndGet(size);
    threads.execute(
        () -> {
          awaitingThread.addAndGet(-size);
          batch.run(desks, calls);
        });
  }
}
