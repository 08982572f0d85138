package dev.tandem.server.metrics;

import dev.tandem.server.calls.DeskReader;
import dev.tandem.server.desks.CommitListener;
import dev.tandem.server.desks.Desks;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmGarbageCollectorMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmMemoryMetrics;
import io.prometheus.metrics.instrumentation.jvm.ProcessMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * One server's metrics. Calls and commits are recorded as they happen; desks are read on demand.
 */
public final class Metrics {
  /** The media type of a {@link #scrape}. */
  public static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final CallMetrics calls = new CallMetrics(registry);
  private final CommitListener commits = new CommitMetrics(registry);

  public CallMetrics calls() {
    return calls;
  }

  public CommitListener commits() {
    return commits;
  }

  /** Adds what is read at each scrape: the desks, readiness, the heap and the JVM. */
  public void watch(DeskReader reader, Desks desks, int mostDesks) {
    registry.register(new DeskMetrics(reader, mostDesks));
    GaugeWithCallback.builder()
        .name("tandem_ready")
        .help("1 while the store takes commits, calls are answered and the server is not stopping.")
        .callback(gauge -> gauge.call(desks.isReady() ? 1 : 0))
        .register(registry);
    GaugeWithCallback.builder()
        .name("tandem_heap_budget_used_ratio")
        .help(
            "How much of its room in the heap the fullest desk has taken. At 1, its new tasks are refused.")
        .callback(gauge -> gauge.call(desks.heap().pressure()))
        .register(registry);
    GaugeWithCallback.builder()
        .name("tandem_desks_loaded")
        .help("Durable desks that are in this server's memory.")
        .callback(gauge -> gauge.call(desks.loaded()))
        .register(registry);
    CounterWithCallback.builder()
        .name("tandem_desk_share_refusals_total")
        .help("Calls refused because their desk had its whole share of memory, time or polls.")
        .labelNames("desk", "resource")
        .callback(
            counter ->
                desks
                    .rationing()
                    .refusals()
                    .forEach(
                        (of, count) ->
                            counter.call(
                                (double) count,
                                of.desk().toString(),
                                of.resource().name().toLowerCase(Locale.ROOT))))
        .register(registry);
    JvmMemoryMetrics.builder().register(registry);
    JvmGarbageCollectorMetrics.builder().register(registry);
    ProcessMetrics.builder().register(registry);
  }

  /** Adds whether the files that a running server reads again can be loaded. */
  public void watchReloads(Supplier<Map<String, Boolean>> secrets, BooleanSupplier plugins) {
    GaugeWithCallback.builder()
        .name("tandem_reload_failing")
        .help("1 while a setting's files cannot be loaded, so that a change to them has no effect.")
        .labelNames("setting")
        .callback(
            gauge -> {
              secrets.get().forEach((setting, failing) -> gauge.call(failing ? 1 : 0, setting));
              gauge.call(plugins.getAsBoolean() ? 1 : 0, "plugins");
            })
        .register(registry);
  }

  /** Everything, in Prometheus's text format. Blocks while it reads the desks. */
  public byte[] scrape() {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(text, registry.scrape());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toByteArray();
  }

  /** Buckets that reach from a call served in memory to one stuck behind a slow disk. */
  static Histogram.Builder durations() {
    return Histogram.builder()
        .withoutExemplars()
        .classicOnly()
        .classicUpperBounds(
            0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5);
  }
}
