package dev.tandem.bench;

import dev.tandem.bench.Rounds.Rates;
import dev.tandem.bench.load.Caller;
import dev.tandem.bench.load.ClosedLoop;
import dev.tandem.bench.load.Cycle;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** One huge desk, and very many desks, each beside one small desk on a server of its own. */
final class Scale {
  private static final int WAITING = 1_000_000;
  private static final int DESKS = 10_000;

  private Scale() {}

  static void measure(Path data, Rounds rounds, Report report) {
    try (Target small = Target.onSqlite(data.resolve("small"))) {
      List<String> one = List.of(small.createDesk("small", false));
      List<Caller> baseline = small.unaryCallers(() -> Cycle.on(one));
      try (Target large = Target.onSqlite(data.resolve("deep"))) {
        String desk = large.createDesk("deep", false);
        pileUp(large, desk, WAITING);
        report.add("deep_queue", "waiting_at_start", (double) large.waiting(desk));
        report.add("deep_queue", "heap_mb", large.liveHeapMb());
        compare(
            "deep_queue",
            baseline,
            large.unaryCallers(() -> Cycle.on(List.of(desk))),
            rounds,
            report);
        report.add("deep_queue", "waiting_at_end", (double) large.waiting(desk));
      }
      for (boolean ephemeral : List.of(false, true)) {
        String section = ephemeral ? "many_ephemeral" : "many_durable";
        List<String> alone = List.of(small.createDesk(section, ephemeral));
        try (Target wide = Target.onSqlite(data.resolve(section))) {
          List<String> desks =
              IntStream.range(0, DESKS)
                  .mapToObj(i -> wide.createDesk("desk-" + i, ephemeral))
                  .toList();
          compare(
              section,
              small.unaryCallers(() -> Cycle.on(alone)),
              wide.unaryCallers(() -> Cycle.on(desks)),
              rounds,
              report);
          report.add(section, "heap_mb", wide.liveHeapMb());
        }
      }
    }
  }

  private static void pileUp(Target target, String desk, long waiting) {
    List<Caller> callers = target.batchCallers(() -> Cycle.pilingUpOn(desk));
    for (long missing = waiting; missing > 0; missing = waiting - target.waiting(desk)) {
      ClosedLoop.serve(callers, missing);
    }
  }

  private static void compare(
      String section, List<Caller> small, List<Caller> large, Rounds rounds, Report report) {
    List<Rates> rates = rounds.alternate(List.of(small, large));
    report.add(section, "calls_per_second", rates.get(1).median());
    report.add(section, "small_desk_calls_per_second", rates.get(0).median());
    report.add(section, "times_slower", rates.get(0).over(rates.get(1)).median());
  }
}
