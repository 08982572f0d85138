package dev.tandem.sim.desks;

import dev.tandem.contract.ProtoTimes;
import dev.tandem.sim.output.Numerals;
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
  public double limit() {
    return share.isPresent() ? 1 - share.getAsDouble() : seconds();
  }

  public double result(Outcome outcome) {
    return share.isPresent() ? 1 - outcome.serviceLevel() : outcome.meanWait();
  }

  /** An outcome in this target's terms. */
  public String describe(Outcome outcome) {
    return share.isPresent()
        ? Numerals.percent(outcome.serviceLevel())
        : Numerals.seconds(outcome.meanWait());
  }

  @Override
  public String toString() {
    return (share.isPresent() ? Math.round(100 * share.getAsDouble()) + "% in " : "")
        + Numerals.seconds(time);
  }

  double expected(ErlangC queue) {
    return share.isPresent() ? queue.shareLaterThan(seconds()) : queue.meanWait();
  }

  Optional<Duration> meanWait() {
    return share.isPresent() ? Optional.empty() : Optional.of(time);
  }

  Optional<ServiceLevel> serviceLevel() {
    return share.stream()
        .mapToObj(
            inTime ->
                ServiceLevel.newBuilder()
                    .setShare(inTime)
                    .setWithin(ProtoTimes.toProto(time))
                    .build())
        .findAny();
  }

  private double seconds() {
    return time.toMillis() / 1e3;
  }
}
