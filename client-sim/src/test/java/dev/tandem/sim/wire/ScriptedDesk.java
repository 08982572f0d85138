package dev.tandem.sim.wire;

import dev.tandem.v1.Call;
import dev.tandem.v1.CallResult;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Stands in for the server. */
public final class ScriptedDesk {
  private ScriptedDesk() {}

  /** Plays a run to its end, answers each Decide as told, and gives every call that it made. */
  public static List<Call> play(
      SimulationRun<?> run, Function<DecideRequest, DecideResponse> script) {
    RunGroup group = new RunGroup();
    group.add(run, "desk");
    List<Call> calls = new ArrayList<>();
    for (List<Call> batch = group.nextBatch(); !batch.isEmpty(); batch = group.nextBatch()) {
      for (Call call : batch) {
        CallResult.Builder result = CallResult.newBuilder();
        if (call.hasDecide()) {
          result.setDecide(script.apply(call.getDecide()));
        }
        group.answer(List.of(result.build()));
        calls.add(call);
      }
    }
    return calls;
  }
}
