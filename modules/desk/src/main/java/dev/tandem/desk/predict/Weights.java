package dev.tandem.desk.predict;

import dev.tandem.api.Name;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A {@link Belief} for each feature and bot, in a table of fixed size whose cells they may have to
 * share. The details have the first cells, and a desk gets the rest only with its first text.
 */
public final class Weights {
  public static final int DETAIL_CELLS = 1 << 12;
  private static final int TEXT_CELLS = 1 << 16;
  public static final int ALL_CELLS = DETAIL_CELLS + TEXT_CELLS;

  /** Each cell's mean, and then its evidence. */
  private float[] table = {};

  public int cells() {
    return table.length / 2;
  }

  public void growTo(int cells) {
    if (cells > cells()) {
      table = Arrays.copyOf(table, 2 * cells);
    }
  }

  public boolean hasRoomFor(Clues clues) {
    return clues.isEmpty()
        || cells() >= (clues.size() > clues.details() ? ALL_CELLS : DETAIL_CELLS);
  }

  public void clear() {
    Arrays.fill(table, 0);
  }

  /** The cells that have learned something. */
  public IntStream used() {
    return IntStream.range(0, cells())
        .filter(cell -> table[2 * cell] != 0 || table[2 * cell + 1] != 0);
  }

  public Belief get(int cell) {
    return new Belief(table[2 * cell], table[2 * cell + 1]);
  }

  public void set(int cell, Belief belief) {
    table[2 * cell] = belief.mean();
    table[2 * cell + 1] = belief.evidence();
  }

  /** What the clues add to a bot's log odds. */
  public double sum(Clues clues, Name bot) {
    int offset = offset(bot);
    double sum = 0;
    for (int i = 0; i < clues.size(); i++) {
      sum += clues.value(i) * table[2 * cell(clues, i, offset)];
    }
    return sum;
  }

  /** The variance of that sum. */
  public double variance(Clues clues, Name bot) {
    int offset = offset(bot);
    double sum = 0;
    for (int i = 0; i < clues.size(); i++) {
      sum += clues.value(i) * clues.value(i) * get(cell(clues, i, offset)).variance();
    }
    return sum;
  }

  public void learn(Clues clues, Name bot, Lesson lesson, IntConsumer changed) {
    int offset = offset(bot);
    for (int i = 0; i < clues.size(); i++) {
      int cell = cell(clues, i, offset);
      set(cell, get(cell).after(lesson, clues.value(i)));
      changed.accept(cell);
    }
  }

  private static int offset(Name bot) {
    return bot.key().hashCode();
  }

  private static int cell(Clues clues, int i, int offset) {
    int hash = clues.hash(i) + offset;
    return i < clues.details()
        ? hash & (DETAIL_CELLS - 1)
        : DETAIL_CELLS + (hash & (TEXT_CELLS - 1));
  }
}
