package dev.tandem.logs.sheet;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** How much may still be unpacked from one file, over all that is inside it. */
final class Allowance {
  private static final long LEAST = 32L << 20;
  private static final long MOST = 2048L << 20;

  /** Logs shrink to a tenth or a fiftieth. Only the same bytes over and over shrink this far. */
  private static final int MOST_GROWTH = 200;

  /** The allowance is used up. The message says what it was. */
  static final class UsedUp extends IOException {
    private static final long serialVersionUID = 1;

    private UsedUp(String message) {
      super(message);
    }
  }

  private final long limit;
  private final String refusal;
  private long used;

  private Allowance(long limit, String refusal) {
    this.limit = limit;
    this.refusal = refusal.formatted(limit >> 20);
  }

  static Allowance forArchive(long packedBytes) {
    return new Allowance(
        Math.max(LEAST, Math.min(MOST, MOST_GROWTH * packedBytes)),
        "it unpacks to more than %s MB, the limit for a file of its size; if it is a real table, give it as plain CSV");
  }

  static Allowance forPipe() {
    return new Allowance(MOST, "a pipe may carry up to %s MB; save it as a file and give that");
  }

  /** A stream that draws on this allowance. */
  InputStream meter(InputStream in) {
    return new WatchedStream(in) {
      @Override
      void saw(int bytes) throws IOException {
        used += bytes;
        if (used > limit) {
          throw new UsedUp(refusal);
        }
      }
    };
  }

  /**
   * An entry of a zip, metered, and compared with its checksum, which the library leaves undone.
   */
  InputStream meter(ZipFile zip, ZipArchiveEntry entry) throws IOException {
    CRC32 crc = new CRC32();
    return new WatchedStream(new CheckedInputStream(meter(zip.getInputStream(entry)), crc)) {
      @Override
      void saw(int bytes) throws IOException {
        if (bytes == 0 && crc.getValue() != entry.getCrc()) {
          throw new IOException("wrong checksum");
        }
      }
    };
  }
}
