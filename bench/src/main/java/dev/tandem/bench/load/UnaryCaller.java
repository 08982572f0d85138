package dev.tandem.bench.load;

import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.PolicyServiceGrpc;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs one cycle through plain Decide and Observe. */
public final class UnaryCaller implements Caller {
  private final PolicyServiceGrpc.PolicyServiceStub server;
  private final Cycle cycle;

  public UnaryCaller(Channel channel, Cycle cycle) {
    this.server = PolicyServiceGrpc.newStub(channel);
    this.cycle = cycle;
  }

  @Override
  public void call(Listener listener) {
    DecideRequest decide = cycle.decide();
    if (decide != null) {
      server.decide(decide, checked(cycle::accept, listener));
    } else {
      server.observe(Objects.requireNonNull(cycle.observe()), checked(cycle::accept, listener));
    }
  }

  /** Passes a call's one reply to {@code check}, and the verdict to the listener. */
  public static <T> StreamObserver<T> checked(Consumer<T> check, Listener listener) {
    return new StreamObserver<>() {
      private @Nullable T reply;

      @Override
      public void onNext(T value) {
        reply = value;
      }

      @Override
      public void onCompleted() {
        try {
          check.accept(Objects.requireNonNull(reply));
        } catch (RuntimeException wrong) {
          listener.failed(wrong);
          return;
        }
        listener.answered(1, 0);
      }

      @Override
      public void onError(Throwable failure) {
        if (Status.fromThrowable(failure).getCode() == Status.Code.RESOURCE_EXHAUSTED) {
          listener.answered(0, 1);
        } else {
          listener.failed(failure);
        }
      }
    };
  }
}
