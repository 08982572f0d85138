package dev.tandem.store;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * One commit's worth of one desk's facts.
 *
 * @param checkpoint whether it describes the whole desk, and so replaces all earlier entries
 */
@SuppressWarnings("ArrayRecordComponent") // Too large to copy, and never compared.
public record Entry(Head at, boolean checkpoint, byte[] facts) {
  /** Covers the entry's position too, so that one in the wrong place is caught. */
  long checksum() {
    CRC32C crc = new CRC32C();
    crc.update(
        ByteBuffer.allocate(2 * Long.BYTES + 1)
            .putLong(at.deskId())
            .putLong(at.sequence())
            .put((byte) (checkpoint ? 1 : 0))
            .flip());
    crc.update(facts);
    return crc.getValue();
  }
}
