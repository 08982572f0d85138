package dev.tandem.server.desks;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Whether a shard's turns are getting anywhere. A database that answers a probe proves little:
 * turns may still be stuck, or fail one after another. The shard writes this, and any thread reads
 * it.
 */
final class TurnProgress {
  private static final long PATIENCE_NANOS = Duration.ofSeconds(10).toNanos();

  private final LongSupplier nanoTime;
  private volatile boolean trying;
  private volatile long tryingSince;
  private long failedAt;

  TurnProgress(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.failedAt = nanoTime.getAsLong() - PATIENCE_NANOS;
  }

  void turnBegins() {
    if (!trying) {
      tryingSince = nanoTime.getAsLong();
      trying = true;
    }
  }

  /** Only this ends a run of failures at once: a turn that has only read proves nothing. */
  void turnWrote() {
    failedAt = nanoTime.getAsLong() - PATIENCE_NANOS;
    trying = false;
  }

  void turnFailed() {
    failedAt = nanoTime.getAsLong();
  }

  /** A server that is not ready gets no calls, so failures must also be forgotten without one. */
  void betweenTurns() {
    if (trying && nanoTime.getAsLong() - failedAt > PATIENCE_NANOS / 2) {
      trying = false;
    }
  }

  boolean isStalled() {
    return trying && nanoTime.getAsLong() - tryingSince > PATIENCE_NANOS;
  }
}
