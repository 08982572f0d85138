package dev.tandem.bench;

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
  private static final CallResult ASSIGNED =
      CallResult.newBuilder()
          .setDecide(
              DecideResponse.newBuilder()
                  .setAssignment(
                      Assignment.newBuilder()
                          .setId(123_456)
                          .setTaskId("ticket-123-45678")
                          .setType("billing")))
          .build();
  private static final CallResult APPLIED =
      CallResult.newBuilder()
          .setObserve(ObserveResponse.newBuilder().addResults(EventResult.EVENT_RESULT_APPLIED))
          .build();

  @Override
  public void decide(DecideRequest request, StreamObserver<DecideResponse> client) {
    reply(client, answer(request).getDecide());
  }

  @Override
  public void observe(ObserveRequest request, StreamObserver<ObserveResponse> client) {
    reply(client, APPLIED.getObserve());
  }

  @Override
  public StreamObserver<ExchangeRequest> exchange(StreamObserver<ExchangeResponse> client) {
    return new StreamObserver<>() {
      @Override
      public void onNext(ExchangeRequest batch) {
        ExchangeResponse.Builder results = ExchangeResponse.newBuilder();
        for (Call call : batch.getCallsList()) {
          results.addResults(call.hasDecide() ? answer(call.getDecide()) : APPLIED);
        }
        client.onNext(results.build());
      }

      @Override
      public void onError(Throwable cancelled) {}

      @Override
      public void onCompleted() {
        client.onCompleted();
      }
    };
  }

  static <T> void reply(StreamObserver<T> client, T response) {
    client.onNext(response);
    client.onCompleted();
  }

  private static CallResult answer(DecideRequest request) {
    if (!request.hasTask()) {
      return ASSIGNED;
    }
    return Math.floorMod(request.getTask().getId().hashCode(), 5) < 3 ? TO_BOT : TO_HUMAN;
  }

  private static CallResult routed(Routing.Builder routing) {
    return CallResult.newBuilder()
        .setDecide(DecideResponse.newBuilder().setRouting(routing.setReason(REASON)))
        .build();
  }
}
