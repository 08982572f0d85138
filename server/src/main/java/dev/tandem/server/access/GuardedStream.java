package dev.tandem.server.access;

import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.function.Supplier;

/**
 * A stream that ends once its caller loses the right to it. That is checked before each message
 * from the client. To the handler it looks as if the client had cancelled.
 */
final class GuardedStream<Q, R> extends SimpleForwardingServerCall<Q, R> {
  private final Supplier<Status> verdict;
  private volatile boolean cutOff;

  // Guarded by this: the handler may be writing from a thread of its own.
  private boolean closed;

  GuardedStream(ServerCall<Q, R> call, Supplier<Status> verdict) {
    super(call);
    this.verdict = verdict;
  }

  @Override
  public synchronized void sendHeaders(Metadata headers) {
    if (!closed) {
      super.sendHeaders(headers);
    }
  }

  @Override
  public synchronized void sendMessage(R message) {
    if (!closed) {
      super.sendMessage(message);
    }
  }

  @Override
  public synchronized void close(Status status, Metadata trailers) {
    if (!closed) {
      super.close(status, trailers);
      closed = true;
    }
  }

  @Override
  public boolean isCancelled() {
    return cutOff || super.isCancelled();
  }

  Listener<Q> guard(Listener<Q> handler) {
    return new Listener<>() {
      @Override
      public void onMessage(Q message) {
        check();
        pass(() -> handler.onMessage(message));
      }

      @Override
      public void onReady() {
        pass(handler::onReady);
      }

      @Override
      public void onHalfClose() {
        pass(handler::onHalfClose);
      }

      @Override
      public void onCancel() {
        pass(handler::onCancel);
      }

      @Override
      public void onComplete() {
        pass(handler::onComplete);
      }

      private void check() {
        Status status = verdict.get();
        if (!status.isOk() && !cutOff) {
          cutOff = true;
          close(status, new Metadata());
          handler.onCancel();
        }
      }

      private void pass(Runnable event) {
        if (!cutOff) {
          event.run();
        }
      }
    };
  }
}
