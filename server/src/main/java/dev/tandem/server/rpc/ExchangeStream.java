package dev.tandem.server.rpc;

import dev.tandem.contract.Refusal;
import dev.tandem.server.access.Grant;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExchangeResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One Exchange. It reads the next batch only once the last is answered and the client is taking
 * responses, so a client that stops reading stops being read from, and holds one batch at most.
 */
final class ExchangeStream implements StreamObserver<ExchangeRequest> {

  private final ServerCallStreamObserver<ExchangeResponse> client;
  private final Supplier<Grant> caller;
  private final Batches batches;
  private final Set<ExchangeStream> open;

  // Guarded by this: requests arrive on the event loop, and batches may finish on another thread.
  private @Nullable Batch running;
  private boolean reading;
  private boolean clientDone;
  private boolean stopping;
  private boolean over;

  ExchangeStream(
      ServerCallStreamObserver<ExchangeResponse> client,
      Supplier<Grant> caller,
      Batches batches,
      Set<ExchangeStream> open) {
    this.open = open;
    this.client = client;
    this.caller = caller;
    this.batches = batches;
  }

  void start() {
    client.disableAutoRequest();
    client.setOnReadyHandler(this::proceed);
    client.setOnCancelHandler(this::abandon);
    open.add(this);
    proceed();
  }

  synchronized void stop() {
    stopping = true;
    proceed();
  }

  @Override
  public void onNext(ExchangeRequest request) {
    Batch batch = new Batch(request, caller, this::respond);
    synchronized (this) {
      if (over) {
        return;
      }
      reading = false;
      running = batch;
    }
    batches.start(batch);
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
      abandon();
      client.onCompleted();
    } else if (stopping) {
      end(
          new Refusal(
              Refusal.Kind.UNAVAILABLE,
              "the server is stopping; send the unanswered batches again"));
    } else if (!reading && client.isReady()) {
      reading = true;
      client.request(1);
    }
  }

  private synchronized void end(Refusal why) {
    if (!over) {
      abandon();
      client.onError(Replies.error(why));
    }
  }

  private synchronized void abandon() {
    over = true;
    open.remove(this);
    if (running != null) {
      running.cancelPolls();
    }
  }
}
