package dev.tandem.server.rpc;

import dev.tandem.desk.Decision;
import dev.tandem.desk.Refusal;
import dev.tandem.server.access.Grant;
import dev.tandem.server.desks.Desks;
import dev.tandem.server.wire.DecideCall;
import dev.tandem.server.wire.Fields;
import dev.tandem.server.wire.ObserveCall;
import dev.tandem.v1.Call;
import dev.tandem.v1.CallError;
import dev.tandem.v1.CallResult;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExchangeResponse;
import io.grpc.Status;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The calls of one Exchange request, and their results as they come in. */
final class Batch {
  private static final int MAX_CALLS = 10_000;

  private final ExchangeRequest request;
  private final Consumer<ExchangeResponse> whenDone;
  private final CallResult[] results;
  private final AtomicInteger unanswered;
  private final Queue<CompletableFuture<?>> polls = new ConcurrentLinkedQueue<>();

  Batch(ExchangeRequest request, Consumer<ExchangeResponse> whenDone) {
    this.request = request;
    this.whenDone = whenDone;
    this.results = new CallResult[request.getCallsCount()];
    this.unanswered = new AtomicInteger(results.length);
  }

  void run(Grant caller, Desks desks, DeskCalls calls) {
    try {
      // Whole or not at all: half of a batch that depends on its order is worse than none.
      Fields.count("calls", results.length, MAX_CALLS);
      desks.requireHeadroom();
    } catch (Refusal refusal) {
      Arrays.fill(results, error(Replies.status(refusal)));
      finish();
      return;
    }
    if (results.length == 0) {
      finish();
    }
    for (int i = 0; i < results.length; i++) {
      start(i, request.getCalls(i), caller, calls);
    }
  }

  void cancelPolls() {
    polls.forEach(poll -> poll.cancel(false));
  }

  private void start(int index, Call call, Grant caller, DeskCalls calls) {
    Consumer<Status> refuse = status -> answer(index, error(status));
    switch (call.getKindCase()) {
      case DECIDE ->
          Replies.when(
              () -> decide(call.getDecide(), caller, calls),
              it -> answer(index, CallResult.newBuilder().setDecide(DecideCall.write(it)).build()),
              refuse);
      case OBSERVE ->
          Replies.when(
              () -> calls.observe(caller, call.getObserve()),
              it ->
                  answer(index, CallResult.newBuilder().setObserve(ObserveCall.write(it)).build()),
              refuse);
      case KIND_NOT_SET ->
          refuse.accept(
              Replies.status(Refusal.invalid("calls[" + index + "].kind", "is required")));
    }
  }

  private CompletableFuture<Decision> decide(DecideRequest decide, Grant caller, DeskCalls calls) {
    CompletableFuture<Decision> decision = calls.decide(caller, decide);
    if (decide.hasPoll()) {
      polls.add(decision);
    }
    return decision;
  }

  private void answer(int index, CallResult result) {
    results[index] = result;
    if (unanswered.decrementAndGet() == 0) {
      finish();
    }
  }

  private void finish() {
    whenDone.accept(ExchangeResponse.newBuilder().addAllResults(Arrays.asList(results)).build());
  }

  private static CallResult error(Status status) {
    return CallResult.newBuilder()
        .setError(
            CallError.newBuilder()
                .setCode(status.getCode().value())
                .setMessage(String.valueOf(status.getDescription())))
        .build();
  }
}
