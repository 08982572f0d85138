package dev.tandem.desk.predict;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * All that is kept of what a task said. A byte counts the <em>details</em>, which are its
 * attributes and score. Those follow, and then the text's features, each as a keyed hash of two
 * bytes and a value of one.
 */
public final class Clues {
  public static final Clues NONE = new Clues(new byte[1]);

  static final int WIDTH = 3;

  /** The variance that a text starts with, however long it is. */
  private static final double TEXT_VARIANCE = 6;

  private final byte[] bytes;
  private final int size;
  private final double textScale;

  Clues(byte[] bytes) {
    this.bytes = bytes;
    this.size = bytes.length / WIDTH;
    int squares = 0;
    for (int i = details(); i < size(); i++) {
      squares += raw(i) * raw(i);
    }
    this.textScale = Math.sqrt(TEXT_VARIANCE / Math.max(1, squares));
  }

  /** Reads what {@link #toBytes} gave. */
  public static Clues of(ByteString stored) {
    if (stored.isEmpty()) {
      return NONE;
    }
    if (stored.size() % WIDTH != 1
        || stored.size() > ClueWriter.MOST_BYTES
        || stored.byteAt(0) < 0
        || WIDTH * stored.byteAt(0) >= stored.size()) {
      throw new IllegalArgumentException("a task's hashes are cut short");
    }
    return new Clues(stored.toByteArray());
  }

  public ByteString toBytes() {
    return isEmpty() ? ByteString.EMPTY : UnsafeByteOperations.unsafeWrap(bytes);
  }

  public boolean isEmpty() {
    return size() == 0;
  }

  /** Their size when stored. */
  public int bytes() {
    return isEmpty() ? 0 : bytes.length;
  }

  int size() {
    return size;
  }

  int details() {
    return bytes[0];
  }

  int hash(int i) {
    return (bytes[WIDTH * i + 1] & 0xff) << 8 | (bytes[WIDTH * i + 2] & 0xff);
  }

  double value(int i) {
    return raw(i) * (i < details() ? 1.0 / Byte.MAX_VALUE : textScale);
  }

  private int raw(int i) {
    return bytes[WIDTH * i + WIDTH];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Clues clues && Arrays.equals(bytes, clues.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }
}
