package dev.tandem.bench;

import dev.tandem.bench.Rounds.Result;
import dev.tandem.bench.Rounds.Sample;
import dev.tandem.bench.load.ClosedLoop;
import dev.tandem.bench.load.DecideSender;
import dev.tandem.v1.Bot;
import dev.tandem.v1.BotPredictions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The server's CPU time for a Decide with text, over that for one without. */
record TextCost(Rounds rounds, BenchResults results, BenchServer server) {
  /** Enough to outlast many ticks of the CPU clock, and few enough for any heap. */
  private static final int DECIDES_BETWEEN_OUTCOMES = 10_000;

  /** Text costs most on a task that goes to a bot, since the desk must then keep its hashes. */
  private static final Bot FREE_BOT = Bot.newBuilder().setName("bot").setCost(0).build();

  static void measure(Path data, Rounds rounds, BenchResults results) {
    try (BenchServer server = BenchServer.onSqlite(data)) {
      TextCost cost = new TextCost(rounds, results, server);
      cost.compare("text_memory", true);
      cost.compare("text_durable", false);
    }
  }

  private void compare(String section, boolean ephemeral) {
    Decides without = new Decides(server.createDesk("no_" + section, ephemeral, FREE_BOT), false);
    Decides with = new Decides(server.createDesk(section, ephemeral, FREE_BOT), true);
    List<Result> all = rounds.alternate(without, with);
    Result baseline = all.get(0);
    Result own = all.get(1);
    with.report(section, "", own);
    without.report(section, "no_text_", baseline);

    List<String> doubts = new ArrayList<>();
    if (server.snapshot(with.desk).getPredictions().getBotsList().stream()
        .noneMatch(BotPredictions::getHelping)) {
      doubts.add("the desk had not yet learned from the text");
    }
    own.cpuMicros()
        .flatMap(cpu -> baseline.cpuMicros().map(cpu::over))
        .ifPresent(
            ratio -> {
              doubts.addAll(BenchResults.doubts(ratio, own, baseline));
              results.addRatio("ratios", "cpu_" + section, ratio.median(), doubts);
            });
    server.deleteDesk(with.desk);
    server.deleteDesk(without.desk);
  }

  /** Stretches of Decides, which are measured, and between them their outcomes, which are not. */
  private final class Decides implements Rounds.Work {
    private final String desk;
    private final List<DecideSender> senders;
    private final List<Double> outcomeMicros = new ArrayList<>();

    Decides(String desk, boolean withText) {
      this.desk = desk;
      this.senders =
          IntStream.range(0, BenchServer.IN_FLIGHT)
              .mapToObj(number -> server.decider(desk, number, withText))
              .toList();
    }

    @Override
    public Sample run(Duration length) {
      Sample decides = Sample.NONE;
      Sample outcomes = Sample.NONE;
      while (decides.time().compareTo(length) < 0) {
        Duration left = length.minus(decides.time());
        Sample stretch =
            Sample.of(server::cpu, () -> ClosedLoop.serve(senders, DECIDES_BETWEEN_OUTCOMES, left));
        decides = decides.plus(stretch);
        outcomes = outcomes.plus(Sample.of(server::cpu, () -> reportOutcomes(stretch.calls())));
      }
      outcomes.cpuMicros().ifPresent(outcomeMicros::add);
      return decides;
    }

    private long reportOutcomes(long tasks) {
      senders.forEach(DecideSender::reportOutcomes);
      return tasks;
    }

    void report(String section, String prefix, Result result) {
      long tasks = senders.stream().mapToLong(DecideSender::tasks).sum();
      server.checkTasks(desk, tasks);
      results.add(section, prefix, result);
      results.add(
          section,
          prefix + "share_to_bot",
          (double) senders.stream().mapToLong(DecideSender::toBot).sum() / tasks);
      if (!outcomeMicros.isEmpty()) {
        int warmUp = Math.max(0, outcomeMicros.size() - rounds.count());
        Series measured = new Series(outcomeMicros.subList(warmUp, outcomeMicros.size()));
        results.add(section, prefix + "outcomes_cpu_us_per_task", measured.median());
      }
    }
  }
}
