package dev.tandem.bench;

import dev.tandem.bench.Rounds.Rates;
import dev.tandem.bench.load.Caller;
import dev.tandem.bench.load.Cycle;
import dev.tandem.bench.load.OpenLoop;
import dev.tandem.cli.UserError;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;

/** What a decision costs beyond the gRPC call that carries it: the server beside a no-op. */
final class Overhead {
  private static final int STEADY_RATE = 2_000;

  private final Rounds rounds;
  private final Report report;
  private final Target noOp;
  private final Target tandem;

  private Overhead(Rounds rounds, Report report, Target noOp, Target tandem) {
    this.rounds = rounds;
    this.report = report;
    this.noOp = noOp;
    this.tandem = tandem;
  }

  static void measure(Path data, Rounds rounds, Report report) {
    try (Target noOp = Target.noOp();
        Target tandem = Target.onSqlite(data)) {
      Overhead overhead = new Overhead(rounds, report, noOp, tandem);
      overhead.unary();
      overhead.latency();
      overhead.exchange();
    }
  }

  private void unary() {
    Clients memory = new Clients("unary_memory", true);
    Clients durable = new Clients("unary_durable", false);
    List<Rates> rates =
        rounds.alternate(
            List.of(
                noOp.unaryCallers(Overhead::anywhere),
                tandem.unaryCallers(memory),
                tandem.unaryCallers(durable)));
    memory.compare(rates.get(1), rates.get(0));
    durable.compare(rates.get(2), rates.get(0));
  }

  private void exchange() {
    Clients memory = new Clients("exchange_memory", true);

    List<List<Caller>> loads =
        List.of(noOp.batchCallers(Overhead::anywhere), tandem.batchCallers(memory));
    List<Rates> rates = rounds.alternate(loads);
    memory.compare(rates.get(1), rates.get(0));
  }

  /** On the desk that the unary rounds filled, so that its checkpoints are of full size. */
  private void latency() {
    OpenLoop baseline = new OpenLoop(Target.STEADY_CALLERS, () -> noOp.unary(Overhead::anywhere));
    OpenLoop durable =
        new OpenLoop(
            Target.STEADY_CALLERS, () -> tandem.unary(() -> Cycle.on(List.of("unary_durable"))));
    Duration length = rounds.length().multipliedBy(2);
    // Calls that come one by one take other paths than a flood does, and those must compile too.
    Duration warmUp = rounds.length().multipliedBy(5);
    List.of(baseline, durable).forEach(load -> load.run(STEADY_RATE, warmUp, new OpenLoop.Tally()));
    OpenLoop.Tally baselineTally = new OpenLoop.Tally();
    OpenLoop.Tally durableTally = new OpenLoop.Tally();
    for (int round = 0; round < rounds.count(); round++) {
      baseline.run(STEADY_RATE, length, baselineTally);
      durable.run(STEADY_RATE, length, durableTally);
    }
    percentiles("no_op", baselineTally.servedLatency);
    percentiles("durable", durableTally.servedLatency);
    report.add("latency", "durable_refused", durableTally.refused.doubleValue());
  }

  private void percentiles(String name, Histogram latency) {
    report.add("latency", name + "_p50_ms", latency.getValueAtPercentile(50) / 1e6);
    report.add("latency", name + "_p99_ms", latency.getValueAtPercentile(99) / 1e6);
    report.add("latency", name + "_max_ms", latency.getMaxValue() / 1e6);
  }

  private static Cycle anywhere() {
    return Cycle.on(List.of("no_op_baseline"));
  }

  /** The clients of one new desk, which is named for its measure. */
  private final class Clients implements Supplier<Cycle> {
    private final String desk;
    private final List<Cycle> cycles = new ArrayList<>();

    Clients(String name, boolean ephemeral) {
      this.desk = tandem.createDesk(name, ephemeral);
    }

    @Override
    public Cycle get() {
      Cycle cycle = Cycle.on(List.of(desk));
      cycles.add(cycle);
      return cycle;
    }

    void compare(Rates own, Rates baseline) {
      Rates ratios = own.over(baseline);
      report.add(desk, "calls_per_second", own.median());
      report.add(desk, "no_op_calls_per_second", baseline.median());
      report.add(desk, "lowest_ratio", Collections.min(ratios.each()));
      report.add(desk, "highest_ratio", Collections.max(ratios.each()));
      check();
      report.add("ratios", desk, ratios.median());
    }

    /** The desk must have done all that its clients were told. */
    private void check() {
      long tasks = cycles.stream().mapToLong(Cycle::tasks).sum();
      long counted = tandem.snapshot(desk).getTasks();
      if (counted != tasks) {
        throw new UserError("desk %s counts %d tasks, not %d".formatted(desk, counted, tasks));
      }
      report.add(
          desk, "share_to_bot", (double) cycles.stream().mapToLong(Cycle::toBot).sum() / tasks);
    }
  }
}
