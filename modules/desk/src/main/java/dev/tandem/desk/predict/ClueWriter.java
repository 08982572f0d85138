package dev.tandem.desk.predict;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import dev.tandem.api.Name;
import dev.tandem.api.TextModel;

/** Gathers the {@link Clues} of one task after another, hashed by a desk's key. */
public final class ClueWriter implements TextModel.Features {
  private static final int MOST_FEATURES = 2_048;
  private static final int MOST_DETAILS = 64;

  /** The most that the clues of one task take. */
  public static final int MOST_BYTES = 1 + Clues.WIDTH * (MOST_FEATURES + MOST_DETAILS);

  private static final HashFunction NAMES = Hashing.farmHashFingerprint64();
  private static final int SCORE_BANDS = 5;

  private final long key;

  /** The details, and then the text's features. */
  private final char[] hashes = new char[MOST_DETAILS + MOST_FEATURES];

  private final float[] values = new float[hashes.length];

  /** A bit for each hash that the text has had. */
  private final long[] seen = new long[(Character.MAX_VALUE + 1) / Long.SIZE];

  private int details;
  private int size;
  private float largest;

  public ClueWriter(long key) {
    this.key = key;
  }

  public long key() {
    return key;
  }

  /** This, the attributes and the score must come before the text. */
  public void has(boolean text, boolean score) {
    detail(text ? -1 : -2, 0.7);
    detail(score ? -3 : -4, 0.7);
  }

  public void attribute(String name, String value) {
    detail(NAMES.hashUnencodedChars(Name.of(name).key() + '\0' + Name.of(value).key()).asLong(), 1);
  }

  /**
   * A slope for all types, a correction to it for this one, and a band for what is no straight
   * line.
   *
   * @param rank between -1/2 and 1/2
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
    if (size - details < MOST_FEATURES) {
      char hash = hash(id);
      hashes[size] = hash;
      values[size] = (float) value;
      if (Math.abs(values[size]) > largest) {
        largest = Math.abs(values[size]);
      }
      // A repeat is overwritten by the next. A branch would be mispredicted for every third word.
      size += (int) ((~seen[hash / Long.SIZE] >>> hash) & 1);
      seen[hash / Long.SIZE] |= 1L << hash;
    }
  }

  /** Takes back the text's features. */
  public void dropText() {
    for (int i = details; i < size; i++) {
      seen[hashes[i] / Long.SIZE] = 0;
    }
    size = details;
    largest = 0;
  }

  /** Gives the clues, and is ready for the next task. */
  public Clues finish() {
    byte[] clues = new byte[1 + Clues.WIDTH * size];
    clues[0] = (byte) details;
    float scale = Byte.MAX_VALUE / Math.max(largest, 1e-30f);
    for (int i = 0; i < size; i++) {
      clues[Clues.WIDTH * i + 1] = (byte) (hashes[i] >>> Byte.SIZE);
      clues[Clues.WIDTH * i + 2] = (byte) hashes[i];
      clues[Clues.WIDTH * i + 3] = (byte) (values[i] * (i < details ? Byte.MAX_VALUE : scale));
    }
    dropText();
    size = 0;
    details = 0;
    return new Clues(clues);
  }

  private void detail(long id, double value) {
    hashes[size] = hash(id);
    values[size] = (float) value;
    details = ++size;
  }

  /**
   * A mix in SplitMix's manner. The key is stored beside the hashes, so a cipher would hide no
   * more.
   */
  private char hash(long id) {
    long mixed = (id ^ key) * 0xbf58476d1ce4e5b9L;
    return (char) (((mixed ^ (mixed >>> 32)) * 0x94d049bb133111ebL) >>> 48);
  }
}
