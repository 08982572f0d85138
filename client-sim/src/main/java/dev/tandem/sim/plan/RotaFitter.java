package dev.tandem.sim.plan;

import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableDoubleArray;
import com.google.common.primitives.ImmutableIntArray;
import com.google.common.primitives.Ints;
import dev.tandem.contract.OpenClock;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.HalfHours;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.calibration.DeskModel;
import dev.tandem.sim.replay.PlainQueue;
import dev.tandem.sim.replay.Staffing;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Plays a log against a week's staffing, and adds agents where it falls short. Erlang's formula
 * takes each half hour as steady and every week as alike, so the log's own busy days, and queues
 * that spill from one half hour into the next, can need more than it says.
 */
final class RotaFitter {
  /** Bots and hang-ups are chance, so a rota must pass with room, and under several seeds. */
  private static final int SEEDS = 3;

  private static final double ROOM = 0.95;
  private static final int MOST_ROUNDS = 300;

  /**
   * From this target up, a half hour may leave work to the next, and so need fewer than its own.
   */
  private static final Duration LONG_WAIT = Duration.ofMinutes(10);

  /** A desk that is trimmed to a long wait is near its capacity, where a little more load tells. */
  private static final double ROOM_TO_TRIM = 0.8;

  private static final double BUSIEST = 0.9;

  /**
   * What a run gave.
   *
   * @param blame by half hour of arrival, its part of the result
   */
  private record Run(double result, double hangUps, ImmutableDoubleArray blame) {}

  private final Workload workload;
  private final WeeklyDemand demand;
  private final Target target;
  private final DeskModel model;
  private final long seed;
  private final OpenClock clock;
  private final long origin;
  private final int[] halfHours;

  RotaFitter(Workload workload, WeeklyDemand demand, Target target, DeskModel model, long seed) {
    this.workload = workload;
    this.demand = demand;
    this.target = target;
    this.model = model;
    this.seed = seed;
    clock = OpenClock.of(workload.calendar());
    CallLog log = workload.log();
    origin = log.local(log.firstArrival()).truncatedTo(ChronoUnit.HOURS).toInstant().toEpochMilli();
    halfHours =
        new int[(int) ((log.lastArrival() - origin) / HalfHours.MILLIS) + 2 * HalfHours.A_WEEK];
    Arrays.setAll(halfHours, i -> HalfHours.of(log.local(origin + i * HalfHours.MILLIS)));
  }

  /**
   * The rota that meets the target on the log, or comes as close as it can.
   *
   * @param loads the agents' worth of work in each half hour
   */
  Rota complete(int[] byFormula, double[] loads, IntFunction<Automation> automation, double spend) {
    boolean lucky =
        model.patience().isPresent()
            || Arrays.stream(demand.open)
                .anyMatch(half -> automation.apply(half).resolved().stream().sum() > 0);
    double limit = target.limit() * (lucky ? ROOM : 1);
    List<int[]> queued =
        IntStream.range(0, lucky ? SEEDS : 1)
            .mapToObj(run -> queued(automation, seed + run))
            .toList();
    int[] agents = byFormula.clone();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Run worst = worst(play(agents, queued));
      if (worst.result() <= limit
          || !reinforce(agents, byFormula, worst.blame().toArray(), worst.result() - limit)) {
        break;
      }
    }
    if (target.time().compareTo(LONG_WAIT) >= 0) {
      agents =
          trimmed(
              agents,
              loads,
              fewer -> worst(play(fewer, queued)).result() <= ROOM_TO_TRIM * target.limit());
    }
    List<Run> runs = play(agents, queued);
    return new Rota(
        ImmutableIntArray.copyOf(agents),
        ImmutableIntArray.copyOf(byFormula),
        staffing(agents),
        Optional.empty(),
        spend,
        runs.stream().mapToDouble(Run::result).average().orElseThrow(),
        runs.stream().mapToDouble(Run::hangUps).average().orElseThrow());
  }

  /**
   * Takes agents from the half hours with the most to spare, in batches that halve when one fails.
   * Agents finish their call after their shift, so the paid hours are kept above the work.
   */
  private int[] trimmed(int[] agents, double[] loads, Predicate<int[]> passes) {
    double fewest = Arrays.stream(loads).sum() / BUSIEST;
    int[] best = agents;
    for (int batch = demand.open.length; batch > 0; ) {
      int[] fewer = best.clone();
      List<Integer> idlest =
          Arrays.stream(demand.open)
              .filter(half -> fewer[half] > 1)
              .boxed()
              .sorted(Comparator.comparingDouble(half -> loads[half] - fewer[half]))
              .limit(batch)
              .toList();
      idlest.forEach(half -> fewer[half]--);
      if (!idlest.isEmpty() && Arrays.stream(fewer).sum() >= fewest && passes.test(fewer)) {
        best = fewer;
      } else {
        batch /= 2;
      }
    }
    return best;
  }

  private static Run worst(List<Run> runs) {
    return Collections.max(runs, Comparator.comparingDouble(Run::result));
  }

  /**
   * Adds an agent to each of the worst half hours, until their blame makes up the excess. One that
   * has had some already counts for less, so that a single freak day does not staff every week.
   */
  private boolean reinforce(int[] agents, int[] byFormula, double[] blame, double excess) {
    List<Integer> worstFirst =
        IntStream.range(0, blame.length)
            .filter(half -> blame[half] > 0)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    half -> -blame[half] / (1 + agents[half] - byFormula[half])))
            .toList();
    BitSet raised = new BitSet();
    double covered = 0;
    for (int half : worstFirst) {
      // Work that outlasts the half hour needs its agent for longer.
      for (int later = 0; later < demand.reach; later++) {
        int next = (half + later) % HalfHours.A_WEEK;
        raised.set(next, raised.get(next) || later == 0 || workload.open().isOpen(next));
      }
      covered += blame[half];
      if (covered >= excess) {
        break;
      }
    }
    raised.stream().forEach(half -> agents[half]++);
    return !raised.isEmpty();
  }

  /** The calls that the bots leave to people. */
  private int[] queued(IntFunction<Automation> automation, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return IntStream.range(0, demand.types.length)
        .filter(
            call ->
                random.nextDouble()
                    >= automation
                        .apply(demand.servedIn(demand.arrivals[call]))
                        .resolved()
                        .get(demand.types[call]))
        .toArray();
  }

  private List<Run> play(int[] agents, List<int[]> queued) {
    PlainQueue queue = new PlainQueue(staffing(agents), model.patience());
    return IntStream.range(0, queued.size())
        .mapToObj(run -> play(queue, queued.get(run), ~(seed + run)))
        .toList();
  }

  private Run play(PlainQueue queue, int[] queued, long seed) {
    List<LoggedCall> calls = Lists.transform(Ints.asList(queued), workload.log().calls()::get);
    PlainQueue.WaitEnd[] ends = queue.play(calls, seed);
    long hangUps = Arrays.stream(ends).filter(PlainQueue.WaitEnd::hungUp).count();
    boolean byLevel = target.share().isPresent();
    double each = 1.0 / Math.max(1, queued.length);
    double hungUpShare = (double) hangUps / Math.max(1, queued.length);
    double ring = model.overhead().ring().toMillis() / 1e3;
    double[] blame = new double[HalfHours.A_WEEK];
    for (int i = 0; i < queued.length; i++) {
      long millis = millisQueued(calls.get(i).arrival(), ends[i]);
      boolean late =
          ends[i].hungUp() || millis > target.time().minus(model.overhead().ring()).toMillis();
      int half = demand.arrivals[queued[i]];
      // Nobody is put on duty in hours that were declared closed.
      blame[workload.open().isDeclared() ? demand.servedIn(half) : half] +=
          each * (!byLevel ? millis / 1e3 : late ? 1 : 0);
    }
    return new Run(
        Arrays.stream(blame).sum() + (byLevel ? 0 : ring * (1 - hungUpShare)),
        hungUpShare,
        ImmutableDoubleArray.copyOf(blame));
  }

  /** Open time in the queue, as a replay counts it, before any ringing. */
  private long millisQueued(long arrival, PlainQueue.WaitEnd end) {
    long left = end.time() - (end.hungUp() ? 0 : model.overhead().ring().toMillis());
    return clock.between(arrival * 1_000_000, left * 1_000_000) / 1_000_000;
  }

  private Staffing staffing(int[] agents) {
    List<Staffing.Level> levels = new ArrayList<>();
    for (int i = 0; i < halfHours.length; i++) {
      if (i == 0 || agents[halfHours[i]] != agents[halfHours[i - 1]]) {
        levels.add(new Staffing.Level(origin + i * HalfHours.MILLIS, agents[halfHours[i]]));
      }
    }
    return Staffing.alike("the planned shifts", levels).with(model.overhead());
  }
}
