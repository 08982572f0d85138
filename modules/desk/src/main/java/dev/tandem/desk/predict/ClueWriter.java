package dev.tandem.desk.predict;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import dev.tandem.api.Name;
import dev.tandem.api.TextModel;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Gathers one task's {@link Clues}. It hashes by the desk's key, and forgets the words' order. */
public final class ClueWriter implements TextModel.Features {
  private static final int MOST_FEATURES = 2_048;
  private static final int MOST_DETAILS = 64;

  /** The most that the clues of one task take. */
  public static final int MOST_BYTES = 1 + Clues.WIDTH * (MOST_FEATURES + MOST_DETAILS);

  private static final HashFunction NAMES = Hashing.farmHashFingerprint64();
  private static final int SCORE_BANDS = 5;

  private final long key;
  private final HashFunction keyed;
  private final ByteBuffer details = ByteBuffer.allocate(Clues.WIDTH * MOST_DETAILS);

  /** A set by open addressing. An entry is a hash, and then the upper half of a float. */
  private int[] features = {};

  private int count;
  private float largest;

  public ClueWriter(long key) {
    this.key = key;
    this.keyed = Hashing.murmur3_32_fixed((int) (key >>> Integer.SIZE));
  }

  public void attribute(String name, String value) {
    detail(NAMES.hashUnencodedChars(Name.of(name).key() + '\0' + Name.of(value).key()).asLong(), 1);
  }

  /**
   * A slope for all types, a correction to it for this one, and a band for what is no straight
   * line.
   *
   * @param rank from -1/2 to 1/2
   */
  public void score(Name type, double rank) {
    detail(SCORE_BANDS, 2 * rank);
    detail(type.key().hashCode(), rank);
    detail((long) (SCORE_BANDS * (rank + 0.5)), 0.5);
  }

  @Override
  public void add(long id, double value) {
    if (!Float.isFinite((float) value)) {
      throw new IllegalArgumentException("a feature's value is not finite");
    }
    int entry = hash(id) << Short.SIZE | Float.floatToRawIntBits((float) value) >>> Short.SIZE;
    if (count == MOST_FEATURES || valueOf(entry) == 0) {
      return;
    }
    if (2 * count >= features.length) {
      int[] old = features;
      features = new int[Math.max(512, 2 * old.length)];
      Arrays.stream(old).filter(it -> it != 0).forEach(this::put);
    }
    if (put(entry)) {
      count++;
      largest = Math.max(largest, Math.abs(valueOf(entry)));
    }
  }

  /** Takes back the features of a text that could not be read to its end. */
  public void dropText() {
    features = new int[0];
    count = 0;
  }

  public Clues finish() {
    ByteBuffer clues = ByteBuffer.allocate(1 + details.position() + Clues.WIDTH * count);
    clues.put((byte) (details.position() / Clues.WIDTH)).put(details.flip());
    for (int entry : features) {
      if (entry != 0) {
        write(clues, entry >>> Short.SIZE, valueOf(entry) / largest);
      }
    }
    return new Clues(clues.array());
  }

  private void detail(long id, double value) {
    write(details, hash(id), value);
  }

  private int hash(long id) {
    return keyed.hashLong(id ^ key).asInt() >>> Short.SIZE;
  }

  private boolean put(int entry) {
    int hash = entry >>> Short.SIZE;
    int slot = hash & (features.length - 1);
    while (features[slot] != 0) {
      if (features[slot] >>> Short.SIZE == hash) {
        return false;
      }
      slot = (slot + 1) & (features.length - 1);
    }
    features[slot] = entry;
    return true;
  }

  private static float valueOf(int entry) {
    return Float.intBitsToFloat(entry << Short.SIZE);
  }

  private static void write(ByteBuffer to, int hash, double value) {
    to.putShort((short) hash).put((byte) Math.round(Byte.MAX_VALUE * value));
  }
}
