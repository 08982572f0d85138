package dev.tandem.desk.predict;

import com.google.common.primitives.ImmutableDoubleArray;

/** One type's latest scores. A score is only ever compared with these, so any scale will do. */
public record RecentScores(ImmutableDoubleArray oldestFirst) {
  public static final RecentScores NONE = new RecentScores(ImmutableDoubleArray.of());

  private static final int KEPT = 40;

  /** Between -1/2 for the lowest and 1/2 for the highest. */
  public double rank(double score) {
    double lead = 0;
    for (int i = 0; i < oldestFirst.length(); i++) {
      lead += Math.signum(score - oldestFirst.get(i));
    }
    return lead / (2 * oldestFirst.length() + 1);
  }

  public RecentScores with(double score) {
    int length = oldestFirst.length();
    return new RecentScores(
        ImmutableDoubleArray.builder(Math.min(KEPT, length + 1))
            .addAll(oldestFirst.subArray(Math.max(0, length + 1 - KEPT), length))
            .add(score)
            .build());
  }
}
