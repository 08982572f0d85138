package dev.tandem.policy.price.estimate;

import static dev.tandem.policy.price.basis.Constant.LEAST_SCORED;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.SCORED;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.SUM_X;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.SUM_XX;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.SUM_XY;
import static dev.tandem.policy.price.basis.MemoryLayout.OfBot.SUM_Y;

import dev.tandem.api.Memory;
import dev.tandem.policy.price.basis.Tuning;

/**
 * A straight line through one bot's successes on one type, against the ranks of their scores. Its
 * slope is shrunk by 1 - 2 / z², for a slope of z standard errors, as Akaike's criterion would, so
 * a useless score mostly has none at all.
 */
public record ScoreFit(Memory memory, Tuning tuning) {

  public void add(double rank, double trials, double successes) {
    add(SCORED, trials);
    add(SUM_X, trials * rank);
    add(SUM_XX, trials * rank * rank);
    add(SUM_Y, successes);
    add(SUM_XY, successes * rank);
  }

  /** How much likelier a success is at this rank than on the scored tasks that were attempted. */
  public double lift(double rank) {
    double trials = memory.get(SCORED);
    if (trials < tuning.of(LEAST_SCORED)) {
      return 0;
    }
    double meanRank = memory.get(SUM_X) / trials;
    double rate = memory.get(SUM_Y) / trials;
    double spread = memory.get(SUM_XX) - trials * meanRank * meanRank;
    double covariance = memory.get(SUM_XY) - trials * meanRank * rate;
    double noise = 2 * spread * rate * (1 - rate);
    return noise > 0 && covariance * covariance > noise
        ? (covariance - noise / covariance) / spread * (rank - meanRank)
        : 0;
  }

  void decay(double share) {
    for (int cell = SCORED; cell <= SUM_XY && memory.get(SCORED) != 0; cell++) {
      memory.set(cell, share * memory.get(cell));
    }
  }

  private void add(int cell, double amount) {
    memory.set(cell, memory.get(cell) + amount);
  }
}
