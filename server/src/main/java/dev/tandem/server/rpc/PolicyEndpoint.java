package dev.tandem.server.rpc;

import static dev.tandem.server.access.AccessInterceptor.caller;

import dev.tandem.desk.model.DecideResult;
import dev.tandem.server.calls.DeskCalls;
import dev.tandem.server.desks.Desks;
import dev.tandem.server.wire.DecideCall;
import dev.tandem.server.wire.ObserveCall;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExchangeResponse;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.ObserveResponse;
import dev.tandem.v1.PolicyServiceGrpc;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.SnapshotResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** PolicyService. Its handlers run on the event loop, and none of them blocks. */
public final class PolicyEndpoint extends PolicyServiceGrpc.PolicyServiceImplBase {
  private final Set<ExchangeStream> exchanges = ConcurrentHashMap.newKeySet();
  private final DeskCalls calls;
  private final Batches batches;
  private volatile boolean stopping;

  public PolicyEndpoint(Desks desks, DeskCalls calls, Executor batchThreads) {

    this.calls = calls;
    this.batches = new Batches(desks, calls, batchThreads);
  }

  @Override
  public void decide(DecideRequest request, StreamObserver<DecideResponse> client) {
    Replies.send(
        client,
        () -> {
          var call = (ServerCallStreamObserver<DecideResponse>) client;
          CompletableFuture<DecideResult> decision =
              calls.decide(caller(), call::isCancelled, request);
          if (!request.hasTask()) {
            // An agent who has hung up must not be given work.
            call.setOnCancelHandler(() -> decision.cancel(false));
          }
          return decision;
        },
        DecideCall::write);
  }

  @Override
  public void observe(ObserveRequest request, StreamObserver<ObserveResponse> client) {
    Replies.send(client, () -> calls.observe(caller().get(), request), ObserveCall::write);
  }

  @Override
  public void snapshot(SnapshotRequest request, StreamObserver<SnapshotResponse> client) {
    Replies.send(client, () -> calls.snapshot(caller().get(), request), Function.identity());
  }

  @Override
  public StreamObserver<ExchangeRequest> exchange(StreamObserver<ExchangeResponse> client) {
    var stream =
        new ExchangeStream(
            (ServerCallStreamObserver<ExchangeResponse>) client, caller(), batches, exchanges);
    stream.start();
    if (stopping) {
      stream.stop();
    }
    return stream;
  }

  /** A client need never close its Exchange, so each is ended between two batches. */
  public void endExchanges() {
    stopping = true;
    exchanges.forEach(ExchangeStream::stop);
  }
}
