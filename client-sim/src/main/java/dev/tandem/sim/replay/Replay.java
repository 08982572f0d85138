package dev.tandem.sim.replay;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.api.Name;
import dev.tandem.contract.OpenClock;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.output.Average;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.Luck;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.wire.Runner;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.Desk;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Policies compared on one log. The results are in the order of the variants. */
public record Replay(
    Workload workload, Conditions conditions, Lineup lineup, List<ReplayResult> results) {
  /** The fewest runs whose intervals are narrow enough to show a clear winner. */
  public static final int RUNS_TO_RANK = 3;

  public static Replay run(Runner runner, Workload workload, Conditions conditions, Lineup lineup) {
    List<ReplayResult> results = blank(workload, conditions, lineup.variants());
    runner.run(
        "replay",
        lineup.jobs(
            (variant, seeds) -> start(workload, conditions, variant, seeds),
            results,
            ReplayResult::add),
        workload.log().calls().size());
    return new Replay(workload, conditions, lineup, results);
  }

  /** The log's calls with the waits that they have, measured as a policy's run would be. */
  public static ReplayResult recorded(
      Workload workload, Conditions conditions, List<LoggedCall> calls) {
    ReplayResult result = blank(workload, conditions, PolicyVariant.expand("Today")).get(0);
    result.add(CallRecords.of(workload, calls, OpenClock.of(conditions.hours())));
    return result;
  }

  private static List<ReplayResult> blank(
      Workload workload, Conditions conditions, List<PolicyVariant> variants) {
    CallLog log = workload.log();
    Duration threshold = conditions.threshold();
    CallStats.Group all = group(log, List.of("all"), call -> "all", key -> threshold).get(0);
    CallStats.Group otherTypes =
        group(
                log,
                List.of(false, true),
                call -> conditions.typeGoals().containsKey(call.type()),
                key -> threshold)
            .get(0);
    List<CallStats.Group> types =
        group(
            log,
            Lists.transform(workload.types(), type -> Name.of(type.name())),
            LoggedCall::type,
            conditions::thresholdOf);
    List<CallStats.Group> hours =
        group(
            log,
            IntStream.range(0, 24).boxed().toList(),
            call -> log.local(call.arrival()).getHour(),
            key -> threshold);
    return variants.stream()
        .map(
            variant ->
                new ReplayResult(
                    variant,
                    new CallStats(all),
                    new CallStats(otherTypes),
                    types.stream().map(CallStats::new).toList(),
                    hours.stream().map(CallStats::new).toList(),
                    new Average(),
                    new Average(),
                    new BotStats()))
        .toList();
  }

  /** One run, on a desk that is told the log's opening hours if they were declared. */
  public static ReplayRun start(
      Workload workload, Conditions conditions, PolicyVariant variant, Lineup.Seeds seeds) {
    Consumer<Desk.Builder> declare =
        workload.open().isDeclared() ? desk -> desk.setCalendar(conditions.hours()) : desk -> {};
    return new ReplayRun(
        workload, conditions, variant.tunedFor(workload.log().calls().size()), seeds, declare);
  }

  /**
   * The first few runs again, with bots that are worse and better than assumed. There is none if no
   * policy used a bot, or the log says how every attempt would have gone.
   */
  public Map<Luck, Replay> withOtherLuck(Runner runner) {
    if (results.stream()
            .allMatch(result -> result.overall().mean(ReplayMetric.SENT_TO_BOT_SHARE) == 0)
        || !workload.assumesOutcomes()) {
      return Map.of();
    }
    Lineup few =
        new Lineup(lineup.variants(), Math.min(lineup.runs(), RUNS_TO_RANK), lineup.seed());
    return Maps.toMap(
        List.of(Luck.values()),
        luck ->
            luck == Luck.ASSUMED
                ? this
                : run(runner, workload.withSuccessTimes(luck.factor()), conditions, few));
  }

  /** A group for each key, even if no call has it. */
  private static <K> List<CallStats.Group> group(
      CallLog log, List<K> keys, Function<LoggedCall, K> keyOf, Function<K, Duration> threshold) {
    Map<K, ImmutableIntArray.Builder> members =
        Maps.toMap(keys, key -> ImmutableIntArray.builder());
    for (int index = 0; index < log.calls().size(); index++) {
      Objects.requireNonNull(members.get(keyOf.apply(log.calls().get(index)))).add(index);
    }
    return members.entrySet().stream()
        .map(
            member ->
                new CallStats.Group(
                    member.getKey().toString(),
                    member.getValue().build(),
                    threshold.apply(member.getKey())))
        .toList();
  }
}
