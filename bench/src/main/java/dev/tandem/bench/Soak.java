package dev.tandem.bench;

import dev.tandem.bench.load.Cycle;
import dev.tandem.bench.load.OpenLoop;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Twenty minutes of steady load on one durable desk, with its heap and store sized each minute. */
final class Soak {
  private static final int MINUTES = 20;
  private static final int CALLS_PER_SECOND = 2_000;

  private Soak() {}

  static void measure(Path data, Report report) {
    try (Target target = Target.onSqlite(data)) {
      List<String> desk = List.of(target.createDesk("soak", false));
      OpenLoop load = new OpenLoop(Target.STEADY_CALLERS, () -> target.unary(() -> Cycle.on(desk)));
      OpenLoop.Tally tally = new OpenLoop.Tally();
      for (int minute = 1; minute <= MINUTES; minute++) {
        load.run(CALLS_PER_SECOND, Duration.ofMinutes(1), tally);
        File[] files = Objects.requireNonNull(data.toFile().listFiles());
        report.add("soak_heap_mb", "minute_" + minute, target.liveHeapMb());
        report.add(
            "soak_store_mb",
            "minute_" + minute,
            Arrays.stream(files).mapToLong(File::length).sum() / 1e6);
      }
      report.add("soak", "served", tally.served.doubleValue());
      report.add("soak", "refused", tally.refused.doubleValue());
      report.add("soak", "p99_ms", tally.servedLatency.getValueAtPercentile(99) / 1e6);
    }
  }
}
