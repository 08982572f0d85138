package dev.tandem.server.metrics;

import dev.tandem.server.desks.CommitListener;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.Unit;

/** How often, how full and how slow this server's commits are. */
final class CommitMetrics implements CommitListener {
  private final DistributionDataPoint duration;
  private final CounterDataPoint committedCalls;
  private final CounterDataPoint checkpoints;
  private final CounterDataPoint drops;
  private final CounterDataPoint failures;

  CommitMetrics(PrometheusRegistry registry) {
    duration =
        Metrics.durations()
            .name("tandem_store_commit_duration_seconds")
            .help("Time to write and sync one group of calls.")
            .register(registry);
    committedCalls =
        Counter.builder()
            .withoutExemplars()
            .name("tandem_store_committed_calls_total")
            .help("Calls in the groups that were committed.")
            .register(registry);
    checkpoints =
        Counter.builder()
            .withoutExemplars()
            .name("tandem_store_checkpoints_total")
            .help("Checkpoints of a desk that were completed.")
            .register(registry);
    drops =
        Counter.builder()
            .withoutExemplars()
            .name("tandem_desks_dropped_total")
            .help(
                "Times that a durable desk was dropped from memory, to be loaded when next called.")
            .register(registry);
    failures =
        Counter.builder()
            .withoutExemplars()
            .name("tandem_store_failures_total")
            .help("Groups of calls that were refused because the store failed.")
            .register(registry);
  }

  @Override
  public void committed(int calls, long nanos) {
    duration.observe(Unit.nanosToSeconds(nanos));
    committedCalls.inc(calls);
  }

  @Override
  public void checkpointed() {
    checkpoints.inc();
  }

  @Override
  public void dropped(int desks) {
    drops.inc(desks);
  }

  @Override
  public void failed() {
    failures.inc();
  }
}
