package dev.tandem.sim.setup;

import com.google.common.collect.Comparators;
import com.google.protobuf.util.Durations;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.files.Numerals;
import dev.tandem.v1.ServiceLevel;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A mean wait of {@code time}, or with a share, a service level. Either is met by keeping one
 * figure, the result, down to a limit: the mean wait in seconds, or the share of tickets that are
 * late.
 */
public record Target(Duration time, OptionalDouble share) {
  /** What call centres aim for when nobody has said. */
  public static final Target USUAL = new Target(Duration.ofSeconds(20), OptionalDouble.of(0.8));

  public static Target of(ServiceLevel level) {
    return new Target(
        Duration.ofNanos(Durations.toNanos(level.getWithin())),
        OptionalDouble.of(level.getShare()));
  }

  public double limit() {
    return share.isPresent() ? 1 - share.getAsDouble() : seconds();
  }

  public double seconds() {
    return time.toMillis() / 1e3;
  }

  /** With no allowance but for the rounding of sums. */
  public boolean isMetBy(double result) {
    return result <= limit() * (1 + 1e-12) + 1e-12;
  }

  /**
   * A result as a person would give it: the share in time, or the mean wait. It is never rounded
   * onto a target that it misses.
   */
  public String describe(double result) {
    if (!roughly(result).equals(roughly(limit()))) {
      return roughly(result);
    }
    if (isMetBy(result) || !finely(result).equals(finely(limit()))) {
      return finely(result);
    }
    return (share.isPresent() ? "just under " : "just over ") + finely(result);
  }

  /** What {@link #describe} gives a figure for. */
  public String measure() {
    return share.isPresent() ? "Within " + length() : "Mean wait";
  }

  /** The figure that is aimed for. */
  public String figure() {
    return share.isPresent() ? Numerals.exactPercent(share.getAsDouble()) : length();
  }

  /** Completes "enough to ...". */
  public String aim() {
    return share.isPresent()
        ? "answer %s of calls within %s".formatted(figure(), length())
        : "keep the mean wait to " + length();
  }

  /** The target for the queue alone, if every call then rings for some time. */
  public Target less(Duration ring) {
    return new Target(Comparators.max(time.minus(ring), Duration.ofMillis(1)), share);
  }

  public Optional<Duration> meanWait() {
    return share.isPresent() ? Optional.empty() : Optional.of(time);
  }

  public Optional<ServiceLevel> serviceLevel() {
    return share.stream()
        .mapToObj(
            inTime ->
                ServiceLevel.newBuilder()
                    .setShare(inTime)
                    .setWithin(ProtoTimes.toProto(time))
                    .build())
        .findAny();
  }

  @Override
  public String toString() {
    return (share.isPresent() ? figure() + " in " : "") + Numerals.seconds(time);
  }

  /** The time, exactly. */
  public String length() {
    String span = Numerals.span(time).replaceFirst("(?=\\p{L})", " ").replace("m", "min");
    return time.toMinutes() < 2 ? Numerals.seconds(time) : span;
  }

  private String roughly(double result) {
    return share.isPresent() ? Numerals.roughPercent(1 - result) : Numerals.duration(result);
  }

  private String finely(double result) {
    if (share.isPresent()) {
      return Numerals.percent(1 - result);
    }
    return result < 7200 ? Numerals.seconds(result) : Numerals.fixed(result / 3600, 2) + " h";
  }
}
