package dev.tandem.server.rpc;

import dev.tandem.desk.Refusal;
import dev.tandem.server.access.Grant;
import dev.tandem.server.desks.Desks;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExchangeResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One Exchange. It reads the next batch only once the last is answered and the client is taking
 * responses, so a client that stops reading stops being read from, and holds one batch at most.
 */
final class ExchangeStream implements StreamObserver<ExchangeRequest> {
  /** From this size a batch is worth a hop to another thread, which frees the event loop. */
  private static final int LARGE_BATCH = 32;

  private final ServerCallStreamObserver<ExchangeResponse> client;
  private final Supplier<Grant> caller;
  private final Desks desks;
  private final DeskCalls calls;
  private final Executor batchThreads;

  // Guarded by this: requests arrive on the event loop, and batches may finish on another thread.
  private @Nullable Batch running;
  private boolean reading;
  private boolean clientDone;
  private boolean over;

  private ExchangeStream(
      ServerCallStreamObserver<ExchangeResponse> client,
      Supplier<Grant> caller,
      Desks desks,
      DeskCalls calls,
      Executor batchThreads) {
    this.client = client;
    this.caller = caller;
    this.desks = desks;
    this.calls = calls;
    this.batchThreads = batchThreads;
  }

  static ExchangeStream open(
      ServerCallStreamObserver<ExchangeResponse> client,
      Supplier<Grant> caller,
      Desks desks,
      DeskCalls calls,
      Executor batchThreads) {
    ExchangeStream stream = new ExchangeStream(client, caller, desks, calls, batchThreads);
    client.disableAutoRequest();
    client.setOnReadyHandler(stream::proceed);
    client.setOnCancelHandler(stream::abandon);
    stream.proceed();
    return stream;
  }

  @Override
  public void onNext(ExchangeRequest request) {
    Grant grant;
    try {
      grant = caller.get();
    } catch (Refusal withdrawn) {
      abandon();
      client.onError(Replies.status(withdrawn).asRuntimeException());
      return;
    }
    Batch batch = new Batch(request, grant, desks, this::respond);
    synchronized (this) {
      reading = false;
      running = batch;
    }
    if (request.getCallsCount() < LARGE_BATCH) {
      batch.run(calls);
    } else {
      batchThreads.execute(() -> batch.run(calls));
    }
  }

  @Override
  public synchronized void onCompleted() {
    clientDone = true;
    proceed();
  }

  @Override
  public void onError(Throwable cancelled) {
    abandon();
  }

  private synchronized void respond(ExchangeResponse response) {
    running = null;
    if (!over) {
      client.onNext(response);
      proceed();
    }
  }

  private synchronized void proceed() {
    if (over || running != null) {
      return;
    }
    if (clientDone) {
      over = true;
      client.onCompleted();
    } else if (!reading && client.isReady()) {
      reading = true;
      client.request(1);
    }
  }

  private synchronized void abandon() {
    over = true;
    if (running != null) {
      running.cancelPolls();
    }
  }
}
