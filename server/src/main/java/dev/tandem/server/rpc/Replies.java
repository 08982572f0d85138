package dev.tandem.server.rpc;

import static java.lang.System.Logger.Level.ERROR;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Any;
import com.google.rpc.BadRequest;
import dev.tandem.contract.Refusal;
import dev.tandem.v1.CallError;
import dev.tandem.v1.CallResult;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.StreamObserver;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Turns a future's value into a response, and its failure into a status. */
public final class Replies {
  private static final System.Logger LOG = System.getLogger(Replies.class.getName());

  /** A status travels in a header, and clients refuse large headers. */
  private static final int MAX_TEXT_BYTES = 700;

  private Replies() {}

  /** Answers a unary call with whatever comes of {@code call}, which may also throw. */
  static <T, R> void send(
      StreamObserver<R> client, Supplier<CompletableFuture<T>> call, Function<T, R> write) {
    when(
        call,
        value -> {
          R response;
          try {
            response = write.apply(value);
          } catch (RuntimeException bug) {
            client.onError(error(bug));
            return;
          }
          client.onNext(response);
          client.onCompleted();
        },
        failure -> client.onError(error(failure)));
  }

  /** Starts {@code call}, and later runs exactly one of the two consumers. */
  static <T> void when(
      Supplier<CompletableFuture<T>> call, Consumer<T> onValue, Consumer<Throwable> onFailure) {
    CompletableFuture<T> future;
    try {
      future = call.get();
    } catch (RuntimeException e) {
      onFailure.accept(e);
      return;
    }
    var unused =
        future.handle(
            (value, failure) -> {
              if (failure != null) {
                onFailure.accept(
                    failure instanceof CompletionException && failure.getCause() != null
                        ? failure.getCause()
                        : failure);
              } else {
                onValue.accept(value);
              }
              return null;
            });
  }

  /** A failure as the end of a call. A refusal's field goes in the standard {@code BadRequest}. */
  public static StatusRuntimeException error(Throwable failure) {
    Status status = status(failure);
    if (!(failure instanceof Refusal refusal) || refusal.field().isEmpty()) {
      return status.asRuntimeException();
    }
    BadRequest.Builder detail = BadRequest.newBuilder();
    detail
        .addFieldViolationsBuilder()
        .setField(brief(refusal.field()))
        .setDescription(brief(refusal.problem()));
    return StatusProto.toStatusRuntimeException(
        StatusProto.fromStatusAndTrailers(status, null).toBuilder()
            .addDetails(Any.pack(detail.build()))
            .build());
  }

  /** A failure as the result of one call in a batch. */
  static CallResult result(Throwable failure) {
    Status status = status(failure);
    return CallResult.newBuilder()
        .setError(
            CallError.newBuilder()
                .setCode(status.getCode().value())
                .setMessage(String.valueOf(status.getDescription()))
                .setField(failure instanceof Refusal refusal ? refusal.field() : ""))
        .build();
  }

  private static Status status(Throwable failure) {
    if (failure instanceof CancellationException) {
      return Status.CANCELLED;
    }
    if (!(failure instanceof Refusal refusal)) {
      LOG.log(ERROR, "A call failed", failure);
      return Status.INTERNAL.withDescription("the server failed; its log has the cause");
    }
    Status status =
        switch (refusal.kind()) {
          case INVALID -> Status.INVALID_ARGUMENT;
          case NOT_FOUND -> Status.NOT_FOUND;
          case EXISTS -> Status.ALREADY_EXISTS;
          case WRONG_STATE -> Status.FAILED_PRECONDITION;
          case STALE -> Status.ABORTED;
          case OVER_LIMIT -> Status.RESOURCE_EXHAUSTED;
          case UNKNOWN_CALLER -> Status.UNAUTHENTICATED;
          case DENIED -> Status.PERMISSION_DENIED;
          case ABANDONED -> Status.CANCELLED;
          case UNAVAILABLE -> Status.UNAVAILABLE;
        };
    return status.withDescription(brief(String.valueOf(refusal.getMessage())));
  }

  private static String brief(String text) {
    CharBuffer rest = CharBuffer.wrap(text);
    var unused = UTF_8.newEncoder().encode(rest, ByteBuffer.allocate(MAX_TEXT_BYTES), true);
    return rest.hasRemaining() ? text.substring(0, rest.position()) + "..." : text;
  }
}
