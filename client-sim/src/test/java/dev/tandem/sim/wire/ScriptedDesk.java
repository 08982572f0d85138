package dev.tandem.sim.wire;

import dev.tandem.v1.Call;
import dev.tandem.v1.CallResult;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.ObserveResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Stands in for the server. */
public final class ScriptedDesk {
  private ScriptedDesk() {}

  /** Plays a run to its end, answers each Decide as told, and gives every call that it made. */
  public static List<Call> play(
      SimulationRun<?> run, Function<DecideRequest, DecideResponse> script) {
    return play(run, script, request -> ObserveResponse.getDefaultInstance());
  }

  /** The same, with answers to each Observe too. */
  public static List<Call> play(
      SimulationRun<?> run,
      Function<DecideRequest, DecideResponse> script,
      Function<ObserveRequest, ObserveResponse> observed) {
    RunGroup group = new RunGroup();
    group.add(run, "desk");
    List<Call> calls = new ArrayList<>();
    for (List<Call> batch = group.nextBatch(); !batch.isEmpty(); batch = group.nextBatch()) {
      for (Call call : batch) {
        CallResult.Builder result = CallResult.newBuilder();
        if (call.hasDecide()) {
          result.setDecide(script.apply(call.getDecide()));
        } else {
          result.setObserve(observed.apply(call.getObserve()));
        }
        group.answer(List.of(result.build()));
        calls.add(call);
      }
    }
    return calls;
  }
}
