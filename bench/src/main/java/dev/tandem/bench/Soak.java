package dev.tandem.bench;

import dev.tandem.bench.load.OpenLoop;
import dev.tandem.bench.load.VirtualUser;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import org.HdrHistogram.Histogram;

/** A steady load on one durable desk, with its heap, store and latency measured each minute. */
final class Soak {
  private static final int CALLS_PER_SECOND = 2_000;

  private Soak() {}

  static void measure(Path data, Duration time, BenchResults results) {
    try (BenchServer target = BenchServer.onSqlite(data)) {
      String desk = target.createDesk("soak", false);
      OpenLoop load =
          new OpenLoop(BenchServer.STEADY_SENDERS, () -> target.unary(VirtualUser.on(desk)));
      Histogram served = new Histogram(3);
      long refused = 0;
      for (long minute = 1, left = time.toSeconds(); left > 0; minute++, left -= 60) {
        OpenLoop.Stats stats = new OpenLoop.Stats();
        load.run(CALLS_PER_SECOND, Duration.ofSeconds(Math.min(left, 60)), stats);
        served.add(stats.servedLatency);
        refused += stats.refused.sum();
        results.add(
            "soak_p99_ms", "minute_" + minute, stats.servedLatency.getValueAtPercentile(99) / 1e6);
        File[] files = Objects.requireNonNull(data.toFile().listFiles());
        results.add("soak_heap_mb", "minute_" + minute, target.liveHeapMb());
        results.add(
            "soak_store_mb",
            "minute_" + minute,
            Arrays.stream(files).mapToLong(File::length).sum() / 1e6);
      }
      results.add("soak", "served", (double) served.getTotalCount());
      results.add("soak", "refused", (double) refused);
      results.add("soak", "p99_ms", served.getValueAtPercentile(99) / 1e6);
    }
  }
}
