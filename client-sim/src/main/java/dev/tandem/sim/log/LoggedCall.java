package dev.tandem.sim.log;

import dev.tandem.api.Name;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row of a call log. Times are in milliseconds, in plain numbers because a log may have millions.
 *
 * @param arrival since the epoch
 * @param handle the hands-on time
 * @param waited as the log records it, or {@link #UNKNOWN}
 * @param agent who took it, if the log says
 * @param score what was known of it beforehand, or NaN
 * @param resolvedBy whether a bot really resolved it, for the bots of which the log says
 */
public record LoggedCall(
    long arrival,
    Name type,
    long handle,
    long waited,
    @Nullable Name agent,
    double score,
    Map<Name, Boolean> resolvedBy) {
  public static final long UNKNOWN = -1;

  /** A call with no score, and no word on the bots. */
  public LoggedCall(long arrival, Name type, long handle, long waited, @Nullable Name agent) {
    this(arrival, type, handle, waited, agent, Double.NaN, Map.of());
  }
}
