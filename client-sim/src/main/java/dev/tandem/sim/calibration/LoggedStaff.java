package dev.tandem.sim.calibration;

import com.google.common.math.Quantiles;
import com.google.common.primitives.Doubles;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.replay.CallOverhead;
import dev.tandem.sim.replay.PlainQueue;
import dev.tandem.sim.replay.Staffing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The agents that a log shows, with what it does not show fitted to its waits: how long an idle
 * agent stays on duty, and what a call takes of them beyond its handle time. The fit uses every
 * other day, and is judged on the rest.
 *
 * @param longestPause a longer gap between an agent's calls is time off duty
 */
record LoggedStaff(Staffing staffing, Duration longestPause, Optional<Calibration> calibration) {
  /** With fewer waits on either side, a fit would follow chance. */
  private static final int FEWEST_TO_FIT = 100;

  private static final Duration SHORTEST_PAUSE = Duration.ofMinutes(15);
  private static final Duration LONGEST_PAUSE = Duration.ofHours(4);

  /** An idle agent's gap is this many times the median one less than once in a hundred. */
  private static final int MEDIANS_IN_A_PAUSE = 7;

  /** A wait that nine calls in ten exceed is ringing if it is below this, and else a backlog. */
  private static final double LONGEST_RING = 15;

  /** A longer pause presumes less of the log, so it wins unless it fits this much worse. */
  private static final double WORSE = 1.1;

  static LoggedStaff fit(CallLog log, Calibrator.Given given) {
    List<Duration> pauses = given.longestPause().map(List::of).orElseGet(() -> pauses(log));
    Sample all = new Sample(log, day -> true);
    Sample fitted = new Sample(log, day -> day.toEpochDay() % 2 == 0);
    Sample judged = new Sample(log, day -> day.toEpochDay() % 2 != 0);
    boolean splits =
        Math.min(fitted.recordedWaits().count(), judged.recordedWaits().count()) >= FEWEST_TO_FIT;
    CallOverhead overhead =
        new CallOverhead(
            given.ring().orElseGet(() -> ring(splits ? fitted : all)),
            given.wrapUp().orElse(Duration.ZERO));
    if (!splits) {
      Staffing staffing = Staffing.asLogged(log, pauses.get(0), overhead.ring()).with(overhead);
      PlainQueue queue = new PlainQueue(staffing, given.patienceOf(log.calls()));
      return new LoggedStaff(
          staffing,
          pauses.get(0),
          Calibrator.compare(
              all,
              queue,
              given.seed(),
              "the agents that the log shows, and no wrap-up, which the log is too short to show"));
    }

    Optional<Duration> patience = given.patienceOf(fitted.calls());
    Function<Staffing, Sample.Match> replay =
        staffing -> fitted.replay(new PlainQueue(staffing, patience), given.seed());
    List<Staffing> fits = new ArrayList<>();
    for (Duration pause : pauses) {
      Staffing staffing = Staffing.asLogged(log, pause, overhead.ring()).with(overhead);
      fits.add(
          given.wrapUp().isPresent()
              ? staffing
              : withWrapUp(staffing, replay, fitted.recordedMean(), log.meanHandleSeconds()));
    }
    double[] errors =
        fits.stream().mapToDouble(staffing -> replay.apply(staffing).hourlyError()).toArray();
    double least = Doubles.min(errors);
    int best =
        IntStream.range(0, errors.length).filter(i -> errors[i] <= WORSE * least).max().orElse(0);
    return new LoggedStaff(
        fits.get(best),
        pauses.get(best),
        Calibrator.compare(
            judged,
            new PlainQueue(fits.get(best), patience),
            given.seed(),
            "the agents that the log shows, on the %s left out of the fit"
                .formatted(Numerals.count((double) judged.days(), "day"))));
  }

  /**
   * The agents as far as their calls prove them to have been there. A quiet desk's waits fit any
   * longer pause just as well, which would count breaks as wages that could be saved.
   */
  static Staffing surelyOnDuty(CallLog log, Calibrator.Given given) {
    return Staffing.asLogged(
        log, given.longestPause().orElseGet(() -> pauses(log).get(0)), Duration.ZERO);
  }

  /** The pauses to try, from the shortest that an agent on duty would seldom have by chance. */
  private static List<Duration> pauses(CallLog log) {
    List<Long> gaps = new ArrayList<>();
    for (List<LoggedCall> calls : log.byAgent()) {
      for (int i = 1; i < calls.size(); i++) {
        gaps.add(
            Math.max(
                0, calls.get(i).start() - calls.get(i - 1).start() - calls.get(i - 1).handle()));
      }
    }
    gaps.removeIf(gap -> gap > LONGEST_PAUSE.toMillis());
    double usual = gaps.isEmpty() ? LONGEST_PAUSE.toMillis() : Quantiles.median().compute(gaps);
    return Stream.iterate(
            SHORTEST_PAUSE,
            pause -> pause.compareTo(LONGEST_PAUSE) <= 0,
            pause -> pause.multipliedBy(2))
        .filter(
            pause -> pause.toMillis() >= MEDIANS_IN_A_PAUSE * usual || pause.equals(LONGEST_PAUSE))
        .toList();
  }

  private static Duration ring(Sample sample) {
    double[] waits = sample.recordedWaits().sorted().toArray();
    double quickest = waits.length == 0 ? 0 : waits[waits.length / 10];
    return Duration.ofSeconds(quickest < LONGEST_RING ? (long) quickest : 0);
  }

  /**
   * The least wrap-up, in whole seconds, that gives nearly the recorded wait. One that is longer
   * than the calls themselves would be standing in for something else.
   */
  private static Staffing withWrapUp(
      Staffing staffing,
      Function<Staffing, Sample.Match> replay,
      double recorded,
      double meanHandle) {
    LongFunction<Staffing> with =
        seconds ->
            staffing.with(
                new CallOverhead(staffing.overhead().ring(), Duration.ofSeconds(seconds)));
    double nearly = recorded - Math.max(0.5, recorded / 100);
    long tooShort = -1;
    long enough = (long) meanHandle;
    while (enough - tooShort > 1) {
      long middle = (tooShort + enough) / 2;
      if (replay.apply(with.apply(middle)).meanWait() < nearly) {
        tooShort = middle;
      } else {
        enough = middle;
      }
    }
    return with.apply(enough);
  }
}
