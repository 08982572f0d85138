package dev.tandem.sim.replay;

import com.google.common.math.Quantiles;
import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.contract.OpenClock;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.setup.DeskSetup;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.PredictionState;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What became of each call in one run, by its index in the log. */
public final class CallRecords {
  enum Disposition {
    OPEN,
    RESOLVED_BY_BOT,
    ANSWERED,
    HUNG_UP,
    /** A log has it, but not its wait. */
    UNTIMED
  }

  final Disposition[] dispositions;
  final boolean[] sentToBot;
  final double[] costs;
  final double[] waitSeconds;

  /** The agents' time on calls, as a share of their time on duty. */
  double utilisation;

  long policyFaults;

  /** The attempts that followed another, and those of them that resolved their call. */
  long secondAttempts;

  long secondSuccesses;

  PredictionState predictions = PredictionState.getDefaultInstance();

  CallRecords(int calls) {
    dispositions = new Disposition[calls];
    Arrays.fill(dispositions, Disposition.OPEN);
    sentToBot = new boolean[calls];
    costs = new double[calls];
    waitSeconds = new double[calls];
  }

  /**
   * What a log says became of its calls. Its bots' outcomes and costs count only if it shows them
   * at work, since they may otherwise come from trying a bot afterwards.
   */
  static CallRecords of(Workload workload, List<LoggedCall> calls, OpenClock clock) {
    CallRecords records = new CallRecords(calls.size());
    records.utilisation = Double.NaN;
    boolean hadBots = workload.log().resolvedByBots() > 0;
    // The waits of a few, such as those who hung up, are not the desk's. Nor are the averages
    // of a report by intervals.
    boolean timed =
        workload.log().provenance().interval().isEmpty()
            && 2 * calls.stream().filter(LoggedCall::hasAnswerTime).count()
                > calls.stream().filter(call -> !call.abandoned() && !call.byBot()).count();
    DeskSetup setup = new DeskSetup(workload.types());
    for (int i = 0; i < calls.size(); i++) {
      LoggedCall call = calls.get(i);
      records.waitSeconds[i] =
          timed && call.waited() != LoggedCall.UNKNOWN
              ? clock.between(call.arrival() * 1_000_000, call.start() * 1_000_000) / 1e9
              : Double.NaN;
      if (call.byBot() || call.abandoned()) {
        records.dispositions[i] = call.byBot() ? Disposition.RESOLVED_BY_BOT : Disposition.HUNG_UP;
      } else {
        records.dispositions[i] =
            Double.isNaN(records.waitSeconds[i]) ? Disposition.UNTIMED : Disposition.ANSWERED;
      }
      if (hadBots) {
        records.sentToBot[i] = !call.resolvedBy().isEmpty();
        records.costs[i] =
            spend(call, workload.types().get(setup.type(call.type().toString())).bots());
      }
    }
    return records;
  }

  private static double spend(LoggedCall call, List<Instance.Bot> bots) {
    double spend = 0;
    for (Instance.Bot bot : bots) {
      Boolean resolved = call.resolvedBy().get(Name.of(bot.name()));
      if (resolved != null) {
        spend += call.costs().getOrDefault(Name.of(bot.name()), bot.cost());
        spend += resolved ? bot.costPerResolution() : 0;
      }
    }
    return spend;
  }

  void add(CallAttempt attempt) {
    int call = attempt.customer().number();
    boolean resolved = attempt.ending() == BotConduct.Ending.SUCCESS;
    sentToBot[call] = true;
    costs[call] += attempt.cost() + (resolved ? attempt.bot().costPerResolution() : 0);
    if (attempt.before() != null) {
      secondAttempts++;
      secondSuccesses += resolved ? 1 : 0;
    }
  }

  public long policyFaults() {
    return policyFaults;
  }

  /** A metric over some of the calls, or NaN where it has nothing to go on. */
  public double measure(ReplayMetric metric, ImmutableIntArray calls, Duration threshold) {
    double total = calls.length();
    return switch (metric) {
      case TASKS -> total;
      case SPEND -> calls.stream().mapToDouble(call -> costs[call]).sum();
      case MEAN_WAIT_SECONDS ->
          queued(calls).mapToDouble(call -> waitSeconds[call]).average().orElse(Double.NaN);
      case P95_WAIT_SECONDS -> percentile(95, waits(calls));
      case P99_WAIT_SECONDS -> percentile(99, waits(calls));
      case MAX_WAIT_SECONDS -> Arrays.stream(waits(calls)).max().orElse(Double.NaN);
      case ANSWERED_WITHIN_THRESHOLD ->
          count(calls, Disposition.UNTIMED) > 0 && count(calls, Disposition.ANSWERED) == 0
              ? Double.NaN
              : inTime(calls, threshold)
                  / (total
                      - count(calls, Disposition.RESOLVED_BY_BOT)
                      - count(calls, Disposition.UNTIMED));
      case SERVICE_LEVEL ->
          inTime(calls, threshold)
              / (double)
                  queued(calls)
                      .filter(
                          call ->
                              dispositions[call] == Disposition.ANSWERED
                                  || waitSeconds[call] > threshold.toMillis() / 1e3)
                      .count();
      case SENT_TO_BOT_SHARE -> calls.stream().filter(call -> sentToBot[call]).count() / total;
      case RESOLVED_BY_BOT_SHARE -> count(calls, Disposition.RESOLVED_BY_BOT) / total;
      case HUNG_UP_SHARE -> count(calls, Disposition.HUNG_UP) / total;
      case UNSERVED -> count(calls, Disposition.OPEN);
    };
  }

  /** The figure that a target limits: the mean wait, or the share that is late. */
  public double result(Target target, ImmutableIntArray calls) {
    return target.share().isPresent()
        ? 1 - measure(ReplayMetric.SERVICE_LEVEL, calls, target.time())
        : measure(ReplayMetric.MEAN_WAIT_SECONDS, calls, target.time());
  }

  /** Those whose wait has ended, at an agent or by hanging up. */
  private IntStream queued(ImmutableIntArray calls) {
    return calls.stream()
        .filter(call -> !Double.isNaN(waitSeconds[call]))
        .filter(
            call ->
                dispositions[call] == Disposition.ANSWERED
                    || dispositions[call] == Disposition.HUNG_UP);
  }

  private double count(ImmutableIntArray calls, Disposition disposition) {
    return (double) calls.stream().filter(call -> dispositions[call] == disposition).count();
  }

  private double inTime(ImmutableIntArray calls, Duration threshold) {
    return (double)
        Arrays.stream(waits(calls)).filter(wait -> wait <= threshold.toMillis() / 1e3).count();
  }

  private double[] waits(ImmutableIntArray calls) {
    return calls.stream()
        .filter(call -> dispositions[call] == Disposition.ANSWERED)
        .mapToDouble(call -> waitSeconds[call])
        .toArray();
  }

  private static double percentile(int index, double[] waits) {
    // Sorting first keeps the selection linear when most of the waits are equal, at 0.
    Arrays.sort(waits);
    return waits.length == 0
        ? Double.NaN
        : Quantiles.percentiles().index(index).computeInPlace(waits);
  }
}
