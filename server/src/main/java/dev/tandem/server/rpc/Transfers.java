package dev.tandem.server.rpc;

import com.google.protobuf.ByteString;
import dev.tandem.contract.Refusal;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

/**
 * Keeps the exports and imports under way within one share of the heap. Their files are made and
 * read one at a time, on a thread of their own. One whose client has stalled is ended when another
 * needs its room.
 *
 * <p>This object's lock guards the streams too, since any of them may end another.
 */
public final class Transfers {
  static final Duration PATIENCE = Duration.ofSeconds(10);

  private final long limit;
  private final Executor thread;
  private final LongSupplier nanoTime;
  private final Set<Transfer> holders = new HashSet<>();

  public Transfers(long limit, Executor thread, LongSupplier nanoTime) {
    this.limit = limit;
    this.thread = thread;
    this.nanoTime = nanoTime;
  }

  /** One call, and the part of its file that the server holds. */
  final class Transfer {
    private final StreamObserver<?> client;
    private ByteString bytes = ByteString.EMPTY;
    private long movedAt;
    private boolean waitsForClient = true;
    private boolean over;

    Transfer(StreamObserver<?> client) {
      this.client = client;
    }

    ByteString bytes() {
      synchronized (Transfers.this) {
        return bytes;
      }
    }

    boolean isOver() {
      synchronized (Transfers.this) {
        return over;
      }
    }

    /** Holds these in place of what it held, and waits for the client again. */
    void hold(ByteString next) {
      synchronized (Transfers.this) {
        if (!over) {
          bytes = next;
          movedAt = nanoTime.getAsLong();
          waitsForClient = true;
          holders.add(this);
        }
      }
    }

    /** Throws a {@link Refusal} unless so many more bytes fit, once the stalled have been ended. */
    void requireRoom(long more) {
      synchronized (Transfers.this) {
        if (bytes.size() + more > limit) {
          throw refusal("this server's heap allows an import of " + (limit >> 20) + " MB");
        }
        if (held() + more > limit) {
          List.copyOf(holders).stream()
              .filter(other -> other != this && other.hasStalled())
              .forEach(other -> other.fail(refusal("stopped moving, and its room was needed")));
        }
        if (held() + more > limit) {
          throw refusal("other exports and imports are using the room for it; retry after them");
        }
      }
    }

    /** Does the server's part of the work in its turn, unless the call is over by then. */
    void inTurn(Runnable work) {
      synchronized (Transfers.this) {
        waitsForClient = false;
      }
      thread.execute(
          () -> {
            try {
              if (!isOver()) {
                work.run();
              }
            } catch (RuntimeException e) {
              fail(e instanceof CompletionException && e.getCause() != null ? e.getCause() : e);
            }
          });
    }

    void fail(Throwable why) {
      end(() -> client.onError(Replies.error(why)));
    }

    /** Gives the room back, and has the last word unless something else has had it. */
    void end(Runnable lastWord) {
      synchronized (Transfers.this) {
        if (!over) {
          over = true;
          bytes = ByteString.EMPTY;
          holders.remove(this);
          lastWord.run();
        }
      }
    }

    private boolean hasStalled() {
      return waitsForClient && nanoTime.getAsLong() - movedAt > PATIENCE.toNanos();
    }
  }

  private long held() {
    return holders.stream().mapToLong(transfer -> transfer.bytes.size()).sum();
  }

  private static Refusal refusal(String why) {
    return new Refusal(Refusal.Kind.OVER_LIMIT, "data", why);
  }
}
