package dev.tandem.server.metrics;

import dev.tandem.v1.DecideRequest;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import io.prometheus.metrics.model.snapshots.Unit;

/** Times a unary call, however it ends, unless it is a poll: those are slow on purpose. */
final class UnaryStopwatch implements Stopwatch {
  private final DistributionDataPoint duration;
  private final long start = System.nanoTime();
  private boolean timed;

  UnaryStopwatch(DistributionDataPoint duration) {
    this.duration = duration;
  }

  @Override
  public void received(Object request) {
    timed = !(request instanceof DecideRequest decide && decide.hasPoll());
  }

  @Override
  public void ended() {
    if (timed) {
      duration.observe(Unit.nanosToSeconds(System.nanoTime() - start));
    }
  }
}
