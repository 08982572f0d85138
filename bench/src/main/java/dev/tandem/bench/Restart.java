package dev.tandem.bench;

import dev.tandem.bench.load.ClosedLoop;
import dev.tandem.bench.load.VirtualUser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The time from starting a killed server to its first answer on a stored desk: with very many desks
 * and with one, and after a long history and a short one.
 */
record Restart(Path data, Rounds rounds, BenchResults results) {
  private static final String SECTION = "restart";

  void measure() {
    compare(
        "first_answer_over_empty",
        fill("empty_store", 1, 0),
        fill("with_10k_desks", Scale.DESKS, 100_000));
    compare(
        "times_slower",
        fill("after_100k_calls", 1, 100_000),
        fill("after_10m_calls", 1, 10_000_000));
  }

  private void compare(String ratio, String smallStore, String largeStore) {
    List<Double> smallSeconds = new ArrayList<>();
    List<Double> largeSeconds = new ArrayList<>();
    for (int round = 0; round < rounds.count(); round++) {
      smallSeconds.add(secondsToAnswer(smallStore));
      largeSeconds.add(secondsToAnswer(largeStore));
    }
    Series small = new Series(smallSeconds);
    Series large = new Series(largeSeconds);
    results.add(SECTION, smallStore + "_seconds", small.median());
    results.add(SECTION, largeStore + "_seconds", large.median());
    results.addRatio(SECTION, ratio, large.median() / small.median(), large.over(small).doubts());
  }

  /** Makes a store, and gives its name. */
  private String fill(String store, int desks, long calls) {
    try (BenchServer target = start(store)) {
      String[] names =
          IntStream.range(0, desks)
              .mapToObj(i -> target.createDesk(desk(i), false))
              .toArray(String[]::new);
      if (calls > 0) {
        ClosedLoop.serve(target.batchLoad(VirtualUser.on(names)).senders(), calls);
      }
      target.kill();
    }
    return store;
  }

  /** The call changes the desk, so the server must have read it, and must commit. */
  private double secondsToAnswer(String store) {
    long start = System.nanoTime();
    try (BenchServer target = start(store)) {
      ClosedLoop.serve(List.of(target.unary(VirtualUser.on(desk(0)))), 1);
      double seconds = (System.nanoTime() - start) / 1e9;
      target.kill();
      return seconds;
    }
  }

  private BenchServer start(String store) {
    return BenchServer.onSqlite(data.resolve(store), Scale.HEAP_GB);
  }

  private static String desk(int number) {
    return "desk-" + number;
  }
}
