package dev.tandem.sim.replay;

import com.google.common.collect.Maps;
import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.sim.trial.Average;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;

/** The indicators of one group of calls under one policy, averaged over the runs. */
public final class Tally {
  private final ImmutableIntArray calls;
  private final Map<Indicator, Average> averages =
      Maps.toMap(EnumSet.allOf(Indicator.class), indicator -> new Average());

  Tally(ImmutableIntArray calls) {
    this.calls = calls;
  }

  public Average get(Indicator indicator) {
    return Objects.requireNonNull(averages.get(indicator));
  }

  public double mean(Indicator indicator) {
    return get(indicator).mean();
  }

  void add(Fates fates, Duration threshold) {
    averages.forEach(
        (indicator, average) -> average.add(fates.measure(indicator, calls, threshold)));
  }
}
