package dev.tandem.bench;

import com.google.protobuf.MessageLite;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.Call;
import dev.tandem.v1.CallResult;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExchangeResponse;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.ObserveResponse;
import dev.tandem.v1.PolicyServiceGrpc;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import io.grpc.stub.StreamObserver;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The baseline: it parses each request and sends a ready-made reply of a realistic size. Three
 * tasks in five go to the bot, about as on the real desk, so both get the same mix of calls.
 */
final class NoOpService extends PolicyServiceGrpc.PolicyServiceImplBase {
  private static final String REASON =
      "The bot resolves about 82% of these tasks, which saves 1.64 s of work worth 1.23; an attempt"
          + " costs 1, and 37.5 s of work is waiting.";

  private static final CallResult TO_BOT =
      routed(Routing.newBuilder().setRoute(Route.ROUTE_BOT).setBot("bot").setEffort(1));
  private static final CallResult TO_HUMAN =
      routed(Routing.newBuilder().setRoute(Route.ROUTE_HUMAN));

  /** Of three tasks in a row, one is bridged. */
  private static final List<CallResult> ASSIGNED =
      IntStream.range(0, 3).mapToObj(i -> assigned("ticket-123-4567" + i)).toList();

  /** By the number of events. A user sends no more than two at once. */
  private static final List<CallResult> APPLIED =
      IntStream.rangeClosed(0, 2).mapToObj(NoOpService::applied).toList();

  private final BiConsumer<MessageLite, Runnable> keeper;

  /** The keeper gets each request with the sending of its reply, and must run those in order. */
  NoOpService(BiConsumer<MessageLite, Runnable> keeper) {
    this.keeper = keeper;
  }

  @Override
  public void decide(DecideRequest request, StreamObserver<DecideResponse> client) {
    keeper.accept(request, () -> reply(client, answer(request).getDecide()));
  }

  @Override
  public void observe(ObserveRequest request, StreamObserver<ObserveResponse> client) {
    keeper.accept(request, () -> reply(client, answer(request).getObserve()));
  }

  @Override
  public StreamObserver<ExchangeRequest> exchange(StreamObserver<ExchangeResponse> client) {
    return new StreamObserver<>() {
      @Override
      public void onNext(ExchangeRequest batch) {
        ExchangeResponse.Builder results = ExchangeResponse.newBuilder();
        for (Call call : batch.getCallsList()) {
          results.addResults(
              call.hasDecide() ? answer(call.getDecide()) : answer(call.getObserve()));
        }
        keeper.accept(batch, () -> client.onNext(results.build()));
      }

      @Override
      public void onError(Throwable cancelled) {}

      @Override
      public void onCompleted() {
        // It must not overtake a reply that is being kept.
        keeper.accept(ExchangeRequest.getDefaultInstance(), client::onCompleted);
      }
    };
  }

  static <T> void reply(StreamObserver<T> client, T response) {
    client.onNext(response);
    client.onCompleted();
  }

  private static CallResult answer(DecideRequest request) {
    if (!request.hasTask()) {
      return ASSIGNED.get(ThreadLocalRandom.current().nextInt(ASSIGNED.size()));
    }
    return Math.floorMod(request.getTask().getId().hashCode(), 5) < 3 ? TO_BOT : TO_HUMAN;
  }

  private static CallResult answer(ObserveRequest request) {
    return APPLIED.get(request.getEventsCount());
  }

  private static CallResult applied(int events) {
    List<EventResult> results = Collections.nCopies(events, EventResult.EVENT_RESULT_APPLIED);
    return CallResult.newBuilder()
        .setObserve(ObserveResponse.newBuilder().addAllResults(results))
        .build();
  }

  private static CallResult assigned(String task) {
    Assignment.Builder work =
        Assignment.newBuilder().setId(123_456).setTaskId(task).setType("billing");
    return CallResult.newBuilder()
        .setDecide(DecideResponse.newBuilder().setAssignment(work))
        .build();
  }

  private static CallResult routed(Routing.Builder routing) {
    return CallResult.newBuilder()
        .setDecide(DecideResponse.newBuilder().setRouting(routing.setReason(REASON)))
        .build();
  }
}
