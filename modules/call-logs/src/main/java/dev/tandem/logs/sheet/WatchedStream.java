package dev.tandem.logs.sheet;

import java.io.IOException;
import java.io.InputStream;

/** A stream that reports how much is read from it. */
abstract class WatchedStream extends InputStream {
  private final InputStream in;

  WatchedStream(InputStream in) {
    this.in = in;
  }

  /** Called after each read, with 0 at the end of the stream. */
  abstract void saw(int bytes) throws IOException;

  @Override
  public final int read() throws IOException {
    int next = in.read();
    saw(next < 0 ? 0 : 1);
    return next;
  }

  @Override
  public final int read(byte[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    if (count != 0) {
      saw(Math.max(0, count));
    }
    return count;
  }

  @Override
  public final void close() throws IOException {
    in.close();
  }
}
