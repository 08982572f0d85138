package dev.tandem.server.rpc;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.DecideResult;
import dev.tandem.server.access.Grant;
import dev.tandem.server.calls.DeskCalls;
import dev.tandem.server.desks.DeskRef;
import dev.tandem.server.desks.Desks;
import dev.tandem.server.wire.DecideCall;
import dev.tandem.server.wire.ObserveCall;
import dev.tandem.v1.Call;
import dev.tandem.v1.CallResult;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExchangeResponse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The calls of one Exchange request, and their results as they come in. A stretch of calls to one
 * desk shares one turn at it, so finding, locking and queueing for the desk are paid for once.
 */
final class Batch {

  private final ExchangeRequest request;
  private final Supplier<Grant> caller;
  private final Consumer<ExchangeResponse> whenDone;
  private final CallResult[] results;
  private final AtomicInteger unanswered;
  private final Queue<CompletableFuture<?>> polls = new ConcurrentLinkedQueue<>();

  Batch(ExchangeRequest request, Supplier<Grant> caller, Consumer<ExchangeResponse> whenDone) {
    this.request = request;
    this.caller = caller;

    this.whenDone = whenDone;
    this.results = new CallResult[request.getCallsCount()];
    // One more for the batch itself, so that an empty one finishes too.
    this.unanswered = new AtomicInteger(results.length + 1);
  }

  int size() {
    return results.length;
  }

  void run(Desks desks, DeskCalls calls) {
    // Asked once, so that the calls to one desk are all taken or all refused.
    Map<Name, Boolean> answers = new HashMap<>();
    Predicate<Name> overloaded = name -> answers.computeIfAbsent(name, desks::isOverloaded);
    for (int next = 0; next < results.length; ) {
      next = start(next, desks, calls, overloaded);
    }
    answered(1);
  }

  void refuseAll(Refusal why) {
    refuse(0, results.length, why);
    answered(1);
  }

  void cancelPolls() {
    polls.forEach(poll -> poll.cancel(false));
  }

  /** Starts the poll or the stretch that begins here, and returns the index after it. */
  private int start(int from, Desks desks, DeskCalls calls, Predicate<Name> overloaded) {
    Call first = request.getCalls(from);
    if (first.getKindCase() == Call.KindCase.KIND_NOT_SET) {
      Refusal refusal = Refusal.invalid("calls[" + from + "].kind", "is required");
      refuse(from, from + 1, refusal);
      return from + 1;
    }
    if (first.getDecide().hasPoll()) {
      startPoll(from, () -> calls.decide(caller, () -> false, first.getDecide(), overloaded));
      return from + 1;
    }
    int to = stretchEnd(from);
    Replies.when(
        () -> submit(from, to, desks, calls, overloaded),
        done -> {
          System.arraycopy(done, 0, results, from, done.length);
          answered(done.length);
        },
        failure -> refuse(from, to, failure));
    return to;
  }

  private int stretchEnd(int from) {
    String desk = deskOf(request.getCalls(from));
    int to = from + 1;
    for (; to < results.length; to++) {
      Call call = request.getCalls(to);
      boolean plain = call.hasObserve() || (call.hasDecide() && !call.getDecide().hasPoll());
      if (!plain || !deskOf(call).equals(desk)) {
        break;
      }
    }
    return to;
  }

  private CompletableFuture<CallResult[]> submit(
      int from, int to, Desks desks, DeskCalls calls, Predicate<Name> overloaded) {
    DeskRef ref = calls.admit(caller.get(), deskOf(request.getCalls(from)), overloaded);
    List<Function<Desk, CallResult>> steps = new ArrayList<>(to - from);
    int weight = 0;
    for (int i = from; i < to; i++) {
      steps.add(check(i));
      weight += Math.max(1, request.getCalls(i).getObserve().getEventsCount());
    }
    return desks.use(ref, weight, desk -> perform(steps, desk));
  }

  /** What a call does at its desk. A malformed one has its result already, whatever the desk. */
  private Function<Desk, CallResult> check(int index) {
    Call call = request.getCalls(index);
    try {
      if (call.hasDecide()) {
        DecideCall decide = DecideCall.read(call.getDecide());
        return desk -> result(desk.decide(decide.task(), decide.agent(), decide.time()));
      }
      ObserveCall observe = ObserveCall.read(call.getObserve());
      return desk -> ObserveCall.result(desk.observe(observe.events(), observe.time()));
    } catch (Refusal refusal) {
      CallResult refused = Replies.result(refusal);
      results[index] = refused;
      return desk -> refused;
    }
  }

  private static CallResult[] perform(List<Function<Desk, CallResult>> steps, Desk desk) {
    CallResult[] done = new CallResult[steps.size()];
    for (int i = 0; i < done.length; i++) {
      try {
        done[i] = steps.get(i).apply(desk);
      } catch (Refusal refusal) {
        done[i] = Replies.result(refusal);
      }
    }
    return done;
  }

  private void startPoll(int index, Supplier<CompletableFuture<DecideResult>> poll) {
    Replies.when(
        () -> {
          CompletableFuture<DecideResult> decision = poll.get();
          polls.add(decision);
          return decision;
        },
        decision -> {
          results[index] = result(decision);
          answered(1);
        },
        failure -> refuse(index, index + 1, failure));
  }

  private void refuse(int from, int to, Throwable failure) {
    CallResult error = Replies.result(failure);
    for (int i = from; i < to; i++) {
      results[i] = results[i] == null ? error : results[i];
    }
    answered(to - from);
  }

  private void answered(int calls) {
    if (calls > 0 && unanswered.addAndGet(-calls) == 0) {
      whenDone.accept(ExchangeResponse.newBuilder().addAllResults(Arrays.asList(results)).build());
    }
  }

  private static String deskOf(Call call) {
    return call.hasDecide() ? call.getDecide().getDesk() : call.getObserve().getDesk();
  }

  private static CallResult result(DecideResult decision) {
    return CallResult.newBuilder().setDecide(DecideCall.write(decision)).build();
  }
}
