package dev.tandem.bench;

import dev.tandem.bench.Rounds.Result;
import dev.tandem.bench.load.ClosedLoop;
import dev.tandem.bench.load.Sender;
import dev.tandem.bench.load.VirtualUser;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** One huge desk, and very many desks, each beside one small desk on a server of its own. */
final class Scale {
  private static final int WAITING = 1_000_000;
  static final int DESKS = 10_000;

  /** With less, a server would start to refuse new tasks. */
  static final int HEAP_GB = 2;

  private Scale() {}

  static void measure(Path data, Rounds rounds, BenchResults results) {
    try (BenchServer small = BenchServer.onSqlite(data.resolve("small"), HEAP_GB)) {
      Load baseline = small.unaryLoad(VirtualUser.on(small.createDesk("small", false)));
      try (BenchServer large = BenchServer.onSqlite(data.resolve("deep"), HEAP_GB)) {
        String desk = large.createDesk("deep", false);
        pileUp(large, desk, WAITING);
        results.add("deep_queue", "waiting_at_start", (double) large.waiting(desk));
        results.add("deep_queue", "heap_mb", large.liveHeapMb());
        compare("deep_queue", baseline, large.unaryLoad(VirtualUser.on(desk)), rounds, results);
        results.add("deep_queue", "waiting_at_end", (double) large.waiting(desk));
      }
      for (boolean ephemeral : List.of(false, true)) {
        String section = ephemeral ? "many_ephemeral" : "many_durable";
        String alone = small.createDesk(section, ephemeral);
        try (BenchServer wide = BenchServer.onSqlite(data.resolve(section), HEAP_GB)) {
          String[] desks = new String[DESKS];
          Arrays.setAll(desks, i -> wide.createDesk("desk-" + i, ephemeral));
          compare(
              section,
              small.unaryLoad(VirtualUser.on(alone)),
              wide.unaryLoad(VirtualUser.on(desks)),
              rounds,
              results);
          results.add(section, "heap_mb", wide.liveHeapMb());
        }
      }
    }
  }

  private static void pileUp(BenchServer target, String desk, long waiting) {
    List<Sender> senders = target.batchLoad(VirtualUser.pilingUpOn(desk)).senders();
    for (long missing = waiting; missing > 0; missing = waiting - target.waiting(desk)) {
      ClosedLoop.serve(senders, missing);
    }
  }

  private static void compare(
      String section, Load small, Load large, Rounds rounds, BenchResults results) {
    List<Result> all = rounds.alternate(small, large);
    results.add(section, "", all.get(1));
    results.add(section, "small_desk_", all.get(0));
    Series slowdown = all.get(0).rate().over(all.get(1).rate());
    results.addRatio(section, "times_slower", slowdown, all.get(0), all.get(1));
  }
}
