package dev.tandem.policy.price.estimate;

import static dev.tandem.policy.price.basis.MemoryLayout.OfType.FIRST_SCORE;
import static dev.tandem.policy.price.basis.MemoryLayout.OfType.SCORES;

import dev.tandem.api.Memory;

/**
 * The latest scores of one type. A score is only ever compared with these, so its scale is nothing.
 */
public record Scores(Memory memory) {

  private static final int KEPT = Memory.CELLS - FIRST_SCORE;

  public void add(double score) {
    double seen = memory.get(SCORES);
    memory.set(FIRST_SCORE + (int) (seen % KEPT), score);
    memory.set(SCORES, seen + 1);
  }

  /** From -1/2 for the lowest to 1/2 for the highest. */
  public double rank(double score) {
    int kept = (int) Math.min(KEPT, memory.get(SCORES));
    double lead = 0;
    for (int i = 0; i < kept; i++) {
      lead += Math.signum(score - memory.get(FIRST_SCORE + i));
    }
    return lead / (2 * kept + 1);
  }
}
