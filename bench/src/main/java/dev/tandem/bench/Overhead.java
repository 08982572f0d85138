package dev.tandem.bench;

import dev.tandem.bench.Rounds.Result;
import dev.tandem.bench.load.VirtualUser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** What a decision costs beyond the gRPC call that carries it: the server beside a no-op. */
record Overhead(Rounds rounds, BenchResults results, BenchServer noOp, BenchServer tandem) {
  private static final Supplier<VirtualUser> ANYWHERE = VirtualUser.on("no_op_baseline");

  static void measure(Path data, Rounds rounds, BenchResults results) {
    try (BenchServer noOp = BenchServer.noOp();
        BenchServer tandem = BenchServer.onSqlite(data)) {
      Overhead overhead = new Overhead(rounds, results, noOp, tandem);
      overhead.unary();
      overhead.exchange();
    }
    Security security = Security.create(data);
    try (BenchServer noOp = BenchServer.noOp(security);
        BenchServer tandem = BenchServer.onSqlite(data.resolve("tls"), security)) {
      new Overhead(rounds, results, noOp, tandem).secured();
    }
  }

  private void unary() {
    DeskUsers memory = new DeskUsers("unary_memory", true);
    DeskUsers durable = new DeskUsers("unary_durable", false);
    List<Result> all =
        rounds.alternate(
            noOp.unaryLoad(ANYWHERE), tandem.unaryLoad(memory), tandem.unaryLoad(durable));
    Result baseline = all.get(0);
    memory.compare(all.get(1), baseline);
    tandem.deleteDesk(memory.desk);
    durable.compare(all.get(2), baseline);
    baseline
        .cpuMicros()
        .flatMap(cpu -> all.get(2).cpuMicros().map(cpu::over))
        .ifPresent(
            ratio ->
                results.addRatio("ratios", "cpu_per_call_durable", ratio, all.get(2), baseline));
    new Latency(rounds, results, noOp, tandem).measure(durable.desk, all.get(2).rate().median());
    tandem.deleteDesk(durable.desk);
  }

  private void exchange() {
    DeskUsers memory = new DeskUsers("exchange_memory", true);
    List<Result> all = rounds.alternate(noOp.batchLoad(ANYWHERE), tandem.batchLoad(memory));
    memory.compare(all.get(1), all.get(0));
  }

  private void secured() {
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

    private void check() {
      long tasks = users.stream().mapToLong(VirtualUser::tasks).sum();
      tandem.checkTasks(desk, tasks);
      results.add(
          desk,
          "share_to_bot",
          (double) users.stream().mapToLong(VirtualUser::toBot).sum() / tasks);
    }
  }
}
