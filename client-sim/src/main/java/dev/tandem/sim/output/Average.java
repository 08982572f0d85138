package dev.tandem.sim.output;

import com.google.common.math.StatsAccumulator;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One figure, averaged over the runs in which it exists. */
public final class Average {
  private final StatsAccumulator values = new StatsAccumulator();
  private final @Nullable List<Double> runs;

  public Average() {
    this(new ArrayList<>());
  }

  private Average(@Nullable List<Double> runs) {
    this.runs = runs;
  }

  /** One that does not keep each run's figure, for the many points along a curve. */
  public static Average withoutRuns() {
    return new Average(null);
  }

  /** Adds a run's figure. NaN stands for a run that has none, such as a wait when no one queued. */
  public void add(double value) {
    if (runs != null) {
      runs.add(value);
    }
    if (!Double.isNaN(value)) {
      values.add(value);
    }
  }

  /** Each run's figure, in the order in which they were added. */
  public double[] runs() {
    return Doubles.toArray(Objects.requireNonNull(runs));
  }

  /** The figure of one run, counted from 0. */
  public double inRun(int run) {
    return Objects.requireNonNull(runs).get(run);
  }

  /** The mean, or NaN when no run had the figure. */
  public double mean() {
    return values.count() == 0 ? Double.NaN : values.mean();
  }

  /** The standard error of the mean, or 0 when there are too few runs to tell. */
  public double standardError() {
    return values.count() < 2 ? 0 : Math.sqrt(values.sampleVariance() / values.count());
  }
}
