package dev.tandem.sim.replay;

import dev.tandem.files.Numerals;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a call takes of an agent beyond its handle time.
 *
 * @param ring before they pick up, which the caller waits too
 * @param wrapUp afterwards: notes, and the call's share of short breaks
 */
public record CallOverhead(Duration ring, Duration wrapUp) {
  public static final CallOverhead NONE = new CallOverhead(Duration.ZERO, Duration.ZERO);

  public Duration total() {
    return ring.plus(wrapUp);
  }

  /** Such as "4 s of ringing and 30 s of wrap-up", or empty. */
  @Override
  public String toString() {
    return Stream.of(
            ring.isZero() ? "" : Numerals.seconds(ring) + " of ringing",
            wrapUp.isZero() ? "" : Numerals.seconds(wrapUp) + " of wrap-up and breaks")
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" and "));
  }
}
