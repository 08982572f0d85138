package dev.tandem.bench;

import dev.tandem.bench.load.OpenLoop;
import dev.tandem.bench.load.VirtualUser;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.HdrHistogram.Histogram;

/** How long calls to a durable desk take at a tenth of its capacity, beside its baselines. */
record Latency(Rounds rounds, BenchResults results, BenchServer tandem) {
  private static final String SECTION = "latency";
  private static final double SHARE_OF_CAPACITY = 0.1;
  private static final int CHECKPOINTS = 2;

  /** To take in its checkpoints, the window may grow to this many times its usual length. */
  private static final int LONGEST_WINDOW = 4;

  /** A server to compare with, and the names of its figures and of the ratio to it. */
  record Baseline(BenchServer server, String name, String ratio) {}

  /**
   * Goes on until two checkpoints have been completed, or for the longest window. The desk should
   * be full already, so that its checkpoints are of full size.
   */
  void measure(String desk, double capacity, List<Baseline> baselines) {
    double rate = SHARE_OF_CAPACITY * capacity;
    List<Side> others = baselines.stream().map(it -> new Side(it.server(), desk, rate)).toList();
    Side durable = new Side(tandem, desk, rate);
    long before = tandem.checkpoints();
    long checkpoints = 0;
    for (int round = 0;
        round < rounds.count() * (checkpoints < CHECKPOINTS ? LONGEST_WINDOW : 1);
        round++) {
      others.forEach(Side::runRound);
      durable.runRound();
      checkpoints = tandem.checkpoints() - before;
    }
    results.add(SECTION, "calls_per_second", rate);
    results.add(SECTION, "seconds", (double) durable.all.getTotalCount() / rate);
    results.add(SECTION, "checkpoints", (double) checkpoints);
    durable.report("durable");
    results.add(SECTION, "durable_refused", (double) durable.refused);
    for (int i = 0; i < baselines.size(); i++) {
      others.get(i).report(baselines.get(i).name());
      addRatio(baselines.get(i).ratio(), durable, others.get(i), checkpoints);
    }
  }

  /** Over the whole window, since a median of rounds would leave out those with a checkpoint. */
  private void addRatio(String name, Side durable, Side baseline, long checkpoints) {
    List<String> doubts =
        new ArrayList<>(new Series(durable.p99s).over(new Series(baseline.p99s)).doubts());
    if (checkpoints < CHECKPOINTS) {
      doubts.add("its window held fewer than " + CHECKPOINTS + " checkpoints");
    }
    results.addRatio("ratios", name, p99(durable.all) / p99(baseline.all), doubts);
  }

  private static double p99(Histogram latency) {
    return (double) latency.getValueAtPercentile(99);
  }

  private final class Side {
    private final OpenLoop load;
    private final double rate;
    private final Histogram all = new Histogram(3);
    private final List<Double> p99s = new ArrayList<>();
    private long refused;

    Side(BenchServer server, String desk, double rate) {
      this.load =
          new OpenLoop(BenchServer.STEADY_SENDERS, () -> server.unary(VirtualUser.on(desk)));
      this.rate = rate;
      // Calls that come one by one take other paths than a flood does, and those must compile too.
      run(rounds.length().multipliedBy(5));
    }

    void runRound() {
      OpenLoop.Stats stats = run(rounds.length().multipliedBy(2));
      all.add(stats.servedLatency);
      p99s.add(p99(stats.servedLatency));
      refused += stats.refused.sum();
    }

    void report(String name) {
      results.add(SECTION, name + "_p50_ms", (double) all.getValueAtPercentile(50) / 1e6);
      results.add(SECTION, name + "_p99_ms", p99(all) / 1e6);
      results.add(SECTION, name + "_max_ms", (double) all.getMaxValue() / 1e6);
    }

    private OpenLoop.Stats run(Duration length) {
      OpenLoop.Stats stats = new OpenLoop.Stats();
      load.run(rate, length, stats);
      return stats;
    }
  }
}
