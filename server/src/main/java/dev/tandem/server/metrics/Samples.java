package dev.tandem.server.metrics;

import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The values of one scrape, which come desk by desk and go out family by family. */
final class Samples {
  private static final String COUNTER_SUFFIX = "_total";
  private static final List<Family> MAY_DIP =
      List.of(
          Family.REACHED_AGENT,
          Family.WAITED,
          Family.IN_TIME,
          Family.QUEUE_REACHED_AGENT,
          Family.QUEUE_WAITED,
          Family.QUEUE_IN_TIME);

  private final Map<Family, Map<Labels, Double>> families = new EnumMap<>(Family.class);

  void add(Family family, Labels labels, double value) {
    families.computeIfAbsent(family, unused -> new HashMap<>()).put(labels, value);
  }

  void add(Family family, Labels labels, long count) {
    add(family, labels, (double) count);
  }

  void add(Family family, Labels labels, boolean holds) {
    add(family, labels, holds ? 1 : 0);
  }

  /**
   * A failed offer takes back a wait that was counted. Prometheus would take that small dip for a
   * restart from zero, so a counter stands still until it has made it up.
   */
  void keepCountersUp(Samples earlier) {
    for (Family family : MAY_DIP) {
      Map<Labels, Double> before = earlier.families.getOrDefault(family, Map.of());
      families
          .getOrDefault(family, new HashMap<>())
          .replaceAll(
              (labels, now) -> {
                double was = before.getOrDefault(labels, 0.0);
                return now < was && now >= was / 2 ? was : now;
              });
    }
  }

  MetricSnapshots toSnapshots() {
    MetricSnapshots.Builder snapshots = MetricSnapshots.builder();
    families.forEach(
        (family, values) ->
            snapshots.metricSnapshot(
                family.metricName.endsWith(COUNTER_SUFFIX)
                    ? counter(family, values)
                    : gauge(family, values)));
    return snapshots.build();
  }

  private static MetricSnapshot counter(Family family, Map<Labels, Double> values) {
    var counter =
        CounterSnapshot.builder()
            .name(family.metricName.replace(COUNTER_SUFFIX, ""))
            .help(family.help);
    values.forEach(
        (labels, value) ->
            counter.dataPoint(
                CounterDataPointSnapshot.builder().labels(labels).value(value).build()));
    return counter.build();
  }

  private static MetricSnapshot gauge(Family family, Map<Labels, Double> values) {
    var gauge = GaugeSnapshot.builder().name(family.metricName).help(family.help);
    values.forEach(
        (labels, value) ->
            gauge.dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build()));
    return gauge.build();
  }
}
