package dev.tandem.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Measures several loads in alternation, so that a machine whose speed drifts slows them alike. */
record Rounds(int count, Duration length) {
  /** A warm-up lasts at most this many times as long as the measurement. */
  private static final int LONGEST_WARM_UP = 3;

  /** A load that improves by less than this is warm. Getting worse is noise. */
  private static final double LEAST_GAIN = 1.05;

  /**
   * What one load achieved.
   *
   * @param rate calls a second
   * @param cpuMicros its server's CPU time per call, unless some round could not tell
   * @param warm whether both had levelled off before the measurement began
   */
  record Result(Series rate, Optional<Series> cpuMicros, boolean warm) {}

  /** A load that can be run for a round. */
  interface Work {
    Sample run(Duration length);
  }

  /**
   * What some calls took.
   *
   * @param cpu their server's, or zero if that is not known
   */
  record Sample(long calls, Duration time, Duration cpu) {
    static final Sample NONE = new Sample(0, Duration.ZERO, Duration.ZERO);

    /** Measures {@code work}, which gives the number of calls that it made. */
    static Sample of(Supplier<Optional<Duration>> serverCpu, LongSupplier work) {
      Optional<Duration> before = serverCpu.get();
      long start = System.nanoTime();
      long calls = work.getAsLong();
      Duration time = Duration.ofNanos(System.nanoTime() - start);
      Optional<Duration> used = before.flatMap(then -> serverCpu.get().map(now -> now.minus(then)));
      return new Sample(calls, time, used.orElse(Duration.ZERO));
    }

    Sample plus(Sample other) {
      return new Sample(calls + other.calls, time.plus(other.time), cpu.plus(other.cpu));
    }

    Optional<Double> cpuMicros() {
      return cpu.isZero()
          ? Optional.empty()
          : Optional.of((double) cpu.toNanos() / 1e3 / (double) calls);
    }
  }

  List<Result> alternate(Work... loads) {
    List<Runner> runners = Stream.of(loads).map(Runner::new).toList();
    for (int round = 0;
        round < LONGEST_WARM_UP * count && !runners.stream().allMatch(Runner::isWarm);
        round++) {
      runners.forEach(Runner::warmUp);
    }
    runners.forEach(Runner::forgetRounds);
    for (int round = 0; round < count; round++) {
      runners.forEach(Runner::runRound);
    }
    return runners.stream().map(Runner::result).toList();
  }

  private final class Runner {
    private final Work load;
    private final List<Double> rates = new ArrayList<>();
    private final List<Double> cpuMicros = new ArrayList<>();
    private boolean warm;

    Runner(Work load) {
      this.load = load;
    }

    boolean isWarm() {
      return warm;
    }

    /** The CPU time includes the compiler's, so it shows a warm-up that the rate alone hides. */
    void warmUp() {
      runRound();
      warm |=
          new Series(rates).trend() < LEAST_GAIN
              && (cpuMicros.isEmpty() || new Series(cpuMicros).trend() > 1 / LEAST_GAIN);
    }

    void forgetRounds() {
      rates.clear();
      cpuMicros.clear();
    }

    void runRound() {
      Sample round = load.run(length);
      rates.add((double) round.calls() * 1e9 / (double) round.time().toNanos());
      round.cpuMicros().ifPresent(cpuMicros::add);
    }

    Result result() {
      return new Result(
          new Series(rates),
          Optional.of(new Series(cpuMicros)).filter(it -> it.each().size() == rates.size()),
          warm);
    }
  }
}
