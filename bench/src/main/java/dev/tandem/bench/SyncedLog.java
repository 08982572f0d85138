package dev.tandem.bench;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import com.sun.nio.file.ExtendedOpenOption;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;

/**
 * The least that a durable service must do: write each group of requests, sync once, and only then
 * reply. A group is whatever arrived during the last sync.
 *
 * <p>The file is written in full beforehand and then reused as a ring, so that a sync has no
 * metadata to write. Each group takes whole blocks, so that it can go past the page cache.
 */
final class SyncedLog implements Closeable {
  private static final int BLOCK = 4_096;
  private static final byte[] PADDING = new byte[BLOCK];

  private final FileChannel file;
  private final int fileBytes;
  private final Executor eventLoop;
  private final Semaphore groups = new Semaphore(0);
  private final Runnable wakeWriter = groups::release;

  private Group filling = new Group();
  private Group writing = new Group();
  private long position;

  /** Replies are run on {@code eventLoop}, which should be where the requests arrive. */
  SyncedLog(Path path, int blocks, Executor eventLoop) throws IOException {
    this.fileBytes = blocks * BLOCK;
    this.eventLoop = eventLoop;
    this.file = open(path);
    ByteBuffer zeros = aligned(fileBytes);
    while (zeros.hasRemaining()) {
      file.write(zeros);
    }
    file.force(true);
  }

  /** Adds a request to the next group. */
  synchronized void append(MessageLite request, Runnable reply) {
    if (filling.replies.isEmpty()) {
      // The loop gets to this once it has read all that has arrived, which then shares one sync.
      eventLoop.execute(wakeWriter);
    }
    filling.add(request, reply);
  }

  /** Waits for a group, syncs it and releases its replies. Only one thread may call it. */
  void commit() throws IOException {
    groups.acquireUninterruptibly();
    synchronized (this) {
      Group full = filling;
      filling = writing;
      writing = full;
    }
    ByteBuffer bytes = writing.bytes;
    bytes.put(PADDING, 0, Math.floorMod(-bytes.position(), BLOCK)).flip();
    if (position + bytes.remaining() > fileBytes) {
      position = 0;
    }
    while (bytes.hasRemaining()) {
      position += file.write(bytes, position);
    }
    file.force(false);
    // As one task, they cost the loop one wake-up and one write to the socket.
    List<Runnable> replies = List.copyOf(writing.replies);
    eventLoop.execute(() -> replies.forEach(Runnable::run));
    bytes.clear();
    writing.replies.clear();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private static FileChannel open(Path path) throws IOException {
    try {
      if (BLOCK % Files.getFileStore(path.toAbsolutePath().getParent()).getBlockSize() == 0) {
        return FileChannel.open(path, CREATE, WRITE, ExtendedOpenOption.DIRECT);
      }
    } catch (IOException | UnsupportedOperationException noDirectWrites) {
      // A RAM disk may have none. Any other fault will show again below.
    }
    return FileChannel.open(path, CREATE, WRITE);
  }

  /** At least this many bytes, in whole blocks that begin at a block's boundary in memory. */
  private static ByteBuffer aligned(int bytes) {
    int whole = bytes + Math.floorMod(-bytes, BLOCK);
    return ByteBuffer.allocateDirect(whole + BLOCK).alignedSlice(BLOCK).slice(0, whole);
  }

  private static final class Group {
    private final List<Runnable> replies = new ArrayList<>();
    private ByteBuffer bytes = aligned(BLOCK);

    void add(MessageLite request, Runnable reply) {
      int size = CodedOutputStream.computeMessageSizeNoTag(request);
      if (bytes.remaining() < size) {
        bytes = aligned(2 * (bytes.position() + size)).put(bytes.flip());
      }
      try {
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        out.writeMessageNoTag(request);
        out.flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      replies.add(reply);
    }
  }
}
