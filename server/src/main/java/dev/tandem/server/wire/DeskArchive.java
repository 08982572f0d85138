package dev.tandem.server.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.protobuf.ByteString;
import dev.tandem.contract.Refusal;
import dev.tandem.store.Store;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** An exported desk: "TANDEM", the format, the checkpoint's CRC-32C, then the checkpoint. */
public final class DeskArchive {
  private static final ByteString MAGIC = ByteString.copyFrom("TANDEM", US_ASCII);
  private static final int HEADER_BYTES = MAGIC.size() + Short.BYTES + Integer.BYTES;

  private DeskArchive() {}

  public static ByteString write(ByteString checkpoint) {
    ByteBuffer fields =
        ByteBuffer.allocate(HEADER_BYTES - MAGIC.size())
            .putShort((short) Store.FORMAT)
            .putInt(checksum(checkpoint))
            .flip();
    return MAGIC.concat(ByteString.copyFrom(fields)).concat(checkpoint);
  }

  /** The checkpoint in an archive. */
  public static ByteString read(ByteString archive) {
    if (archive.size() < HEADER_BYTES || !archive.startsWith(MAGIC)) {
      throw Refusal.invalid("data", "is not an exported desk");
    }
    ByteBuffer fields = archive.substring(MAGIC.size(), HEADER_BYTES).asReadOnlyByteBuffer();
    int format = Short.toUnsignedInt(fields.getShort());
    if (format > Store.FORMAT) {
      throw Refusal.invalid(
          "data",
          "has format %d, which is newer than this release's %d".formatted(format, Store.FORMAT));
    }
    ByteString checkpoint = archive.substring(HEADER_BYTES);
    if (format == 0 || fields.getInt() != checksum(checkpoint)) {
      throw Refusal.invalid("data", "is damaged or cut short");
    }
    return checkpoint;
  }

  private static int checksum(ByteString bytes) {
    CRC32C crc = new CRC32C();
    bytes.asReadOnlyByteBufferList().forEach(crc::update);
    return (int) crc.getValue();
  }
}
