package dev.tandem.bench;

import dev.tandem.bench.Latency.Baseline;
import dev.tandem.bench.Rounds.Result;
import dev.tandem.bench.load.VirtualUser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * What a decision costs beyond the gRPC call that carries it, and a durable one beyond a sync: the
 * server beside a no-op, and beside one that syncs its requests.
 */
record Overhead(Rounds rounds, BenchResults results, BenchServer tandem) {
  private static final Supplier<VirtualUser> ANYWHERE = VirtualUser.on("no_op_baseline");

  static void measure(Path data, Rounds rounds, BenchResults results) {
    try (BenchServer noOp = BenchServer.noOp();
        BenchServer synced = BenchServer.synced(data);
        BenchServer tandem = BenchServer.onSqlite(data)) {
      Overhead overhead = new Overhead(rounds, results, tandem);
      overhead.unary(noOp, synced);
      overhead.exchange(noOp);
    }
    Security security = Security.create(data);
    try (BenchServer noOp = BenchServer.noOp(security);
        BenchServer tandem = BenchServer.onSqlite(data.resolve("tls"), security)) {
      new Overhead(rounds, results, tandem).secured(noOp);
    }
  }

  /** Only the two ratios to the synced no-op, for a quick look while tuning. */
  static void measureDurable(Path data, Rounds rounds, BenchResults results) {
    try (BenchServer synced = BenchServer.synced(data);
        BenchServer tandem = BenchServer.onSqlite(data)) {
      new Overhead(rounds, results, tandem).durable(synced);
    }
  }

  private void durable(BenchServer synced) {
    DeskUsers durable = new DeskUsers("unary_durable", false);
    List<Result> all = rounds.alternate(tandem.unaryLoad(durable), synced.unaryLoad(ANYWHERE));
    durable.check();
    results.add(durable.desk, "", all.get(0));
    durable.compareWithSynced(all.get(0), all.get(1));
    new Latency(rounds, results, tandem)
        .measure(durable.desk, all.get(0).rate().median(), List.of(syncedLatency(synced)));
  }

  private static Baseline syncedLatency(BenchServer synced) {
    return new Baseline(synced, "synced", "p99_over_synced");
  }

  private void unary(BenchServer noOp, BenchServer synced) {
    DeskUsers memory = new DeskUsers("unary_memory", true);
    DeskUsers durable = new DeskUsers("unary_durable", false);
    List<Result> all =
        rounds.alternate(
            noOp.unaryLoad(ANYWHERE),
            tandem.unaryLoad(memory),
            tandem.unaryLoad(durable),
            synced.unaryLoad(ANYWHERE));
    Result baseline = all.get(0);
    memory.compare(all.get(1), baseline);
    tandem.deleteDesk(memory.desk);
    durable.compare(all.get(2), baseline);
    durable.compareWithSynced(all.get(2), all.get(3));
    baseline
        .cpuMicros()
        .flatMap(cpu -> all.get(2).cpuMicros().map(cpu::over))
        .ifPresent(
            ratio ->
                results.addRatio("ratios", "cpu_per_call_durable", ratio, all.get(2), baseline));
    new Latency(rounds, results, tandem)
        .measure(
            durable.desk,
            all.get(2).rate().median(),
            List.of(new Baseline(noOp, "no_op", "p99_durable"), syncedLatency(synced)));
    tandem.deleteDesk(durable.desk);
  }

  private void exchange(BenchServer noOp) {
    DeskUsers memory = new DeskUsers("exchange_memory", true);
    List<Result> all = rounds.alternate(noOp.batchLoad(ANYWHERE), tandem.batchLoad(memory));
    memory.compare(all.get(1), all.get(0));
  }

  private void secured(BenchServer noOp) {
    DeskUsers durable = new DeskUsers("tls_durable", false);
    List<Result> all = rounds.alternate(noOp.unaryLoad(ANYWHERE), tandem.unaryLoad(durable));
    durable.compare(all.get(1), all.get(0));
  }

  /** The users of one new desk, which is named for its measure. */
  private final class DeskUsers implements Supplier<VirtualUser> {
    private final String desk;
    private final List<VirtualUser> users = new ArrayList<>();

    DeskUsers(String name, boolean ephemeral) {
      this.desk = tandem.createDesk(name, ephemeral);
    }

    @Override
    public VirtualUser get() {
      VirtualUser user = VirtualUser.on(desk).get();
      users.add(user);
      return user;
    }

    void compare(Result own, Result baseline) {
      check();
      results.compare(desk, own, "no_op", baseline);
    }

    void compareWithSynced(Result own, Result synced) {
      results.add(desk, "synced_", synced);
      results.addRatio(
          "ratios", "durable_over_synced", own.rate().over(synced.rate()), own, synced);
    }

    void check() {
      long tasks = users.stream().mapToLong(VirtualUser::tasks).sum();
      tandem.checkTasks(desk, tasks);
      results.add(
          desk,
          "share_to_bot",
          (double) users.stream().mapToLong(VirtualUser::toBot).sum() / tasks);
    }
  }
}
