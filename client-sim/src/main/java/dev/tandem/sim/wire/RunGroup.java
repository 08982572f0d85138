package dev.tandem.sim.wire;

import dev.tandem.v1.Call;
import dev.tandem.v1.CallResult;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Predicate;

/** Runs that move in step, so that one round trip serves them all. */
final class RunGroup {
  /** Well within the 10,000 calls and 4 MB of an Exchange request, even with the longest names. */
  private static final int BATCH_CALLS = 2000;

  private record Member(SimulationRun<?> run, RequestBuffer requests) {}

  private final List<Member> members = new ArrayList<>();
  private final Queue<RequestBuffer.Posted> unanswered = new ArrayDeque<>();
  private Predicate<Call> held = call -> false;
  private volatile long tasksSoFar;
  private volatile long answers;

  void add(SimulationRun<?> run, String desk) {
    members.add(new Member(run, new RequestBuffer(desk)));
  }

  /** Keeps back the first call that passes this test, and all that follow it. */
  void holdFrom(Predicate<Call> test) {
    held = test;
  }

  /** The next calls to send; none once every run has ended, or is held. */
  List<Call> nextBatch() {
    if (unanswered.isEmpty()) {
      long tasks = 0;
      for (Member member : members) {
        member.run().advance(member.requests());
        member.requests().drainTo(unanswered);
        tasks += member.run().tasksSoFar();
      }
      tasksSoFar = tasks;
    }
    return unanswered.stream()
        .limit(BATCH_CALLS)
        .map(RequestBuffer.Posted::call)
        .takeWhile(held.negate())
        .toList();
  }

  /** Hands the results to the oldest calls that have none yet. */
  void answer(List<CallResult> results) {
    long before = answers;
    results.forEach(result -> unanswered.remove().answer(result));
    answers = before + results.size();
  }

  /** May be read from any thread. */
  long tasksSoFar() {
    return tasksSoFar;
  }

  /** May be read from any thread. */
  long answers() {
    return answers;
  }
}
