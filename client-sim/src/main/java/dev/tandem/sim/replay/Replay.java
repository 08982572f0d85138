package dev.tandem.sim.replay;

import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.sim.log.Call;
import dev.tandem.sim.log.CallLog;
import dev.tandem.sim.log.Workload;
import dev.tandem.sim.trial.Average;
import dev.tandem.sim.trial.Contender;
import dev.tandem.sim.trial.Roster;
import dev.tandem.sim.trial.Trials;
import dev.tandem.sim.wire.Run;
import dev.tandem.sim.wire.Runner;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Policies compared on one log. The performances are in the order of the contenders. */
public record Replay(
    Workload workload, Conditions conditions, Trials trials, List<Performance> performances) {
  public static Replay run(Runner runner, Workload workload, Conditions conditions, Trials trials) {
    CallLog log = workload.log();
    Roster roster = new Roster(workload.instance(0));
    ImmutableIntArray all = group(log, 1, call -> 0).get(0);
    List<ImmutableIntArray> types =
        group(log, roster.types().size(), call -> roster.type(call.type().toString()));
    List<ImmutableIntArray> hours = group(log, 24, call -> log.local(call.arrival()).getHour());
    List<Performance> performances =
        trials.contenders().stream()
            .map(
                contender ->
                    new Performance(
                        contender,
                        new Tally(all),
                        types.stream().map(Tally::new).toList(),
                        hours.stream().map(Tally::new).toList(),
                        new Average(),
                        new Average()))
            .toList();
    runner.run(
        "replay",
        trials.jobs(
            (contender, seeds) -> new ReplayRun(workload, conditions, contender, seeds),
            performances.stream()
                .<Consumer<Fates>>map(
                    performance -> fates -> performance.add(fates, conditions.threshold()))
                .toList()),
        log.calls().size());
    return new Replay(workload, conditions, trials, performances);
  }

  /** One run, for a caller that plays it itself and wants only the traffic. */
  public static Run<?> traffic(
      Workload workload, Conditions conditions, Contender contender, Trials.Seeds seeds) {
    return new ReplayRun(workload, conditions, contender, seeds);
  }

  /** The places in the log of the calls of each group. */
  private static List<ImmutableIntArray> group(
      CallLog log, int groups, ToIntFunction<Call> groupOf) {
    List<ImmutableIntArray.Builder> members =
        Stream.generate(ImmutableIntArray::builder).limit(groups).toList();
    for (int place = 0; place < log.calls().size(); place++) {
      members.get(groupOf.applyAsInt(log.calls().get(place))).add(place);
    }
    return members.stream().map(ImmutableIntArray.Builder::build).toList();
  }
}
