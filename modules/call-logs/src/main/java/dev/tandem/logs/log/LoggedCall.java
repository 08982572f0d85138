package dev.tandem.logs.log;

import dev.tandem.api.Name;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A call or a ticket. Times are in milliseconds, in plain numbers because a log may have millions.
 *
 * @param arrival since the epoch
 * @param handle the hands-on time; if nobody did it, what it might have been
 * @param waited until it was answered or the caller hung up, or {@link #UNKNOWN}
 * @param byBot whether a bot had resolved it when the log was made, so that people were spared it
 * @param agent who took it, if the log says
 * @param score what was known of it beforehand, or NaN
 * @param resolvedBy whether a bot really resolved it, for the bots of which the log says
 * @param costs what a bot's attempt on it really cost, likewise
 */
public record LoggedCall(
    long arrival,
    Name type,
    long handle,
    long waited,
    boolean abandoned,
    boolean byBot,
    @Nullable Name agent,
    double score,
    Map<Name, Boolean> resolvedBy,
    Map<Name, Double> costs,
    Contents contents) {
  public static final long UNKNOWN = -1;

  /** An answered call with no score or contents, and no word on the bots. */
  public LoggedCall(long arrival, Name type, long handle, long waited, @Nullable Name agent) {
    this(
        arrival,
        type,
        handle,
        waited,
        false,
        false,
        agent,
        Double.NaN,
        Map.of(),
        Map.of(),
        Contents.NONE);
  }

  /** Whether the log says how long it took to answer. */
  public boolean hasAnswerTime() {
    return !abandoned && waited != UNKNOWN;
  }

  /** When an agent took it, or its arrival if the log does not say. */
  public long start() {
    return arrival + Math.max(0, waited);
  }

  public LoggedCall withTimes(long arrival, long waited, long handle) {
    return new LoggedCall(
        arrival, type, handle, waited, abandoned, byBot, agent, score, resolvedBy, costs, contents);
  }

  public LoggedCall withType(Name type) {
    return new LoggedCall(
        arrival, type, handle, waited, abandoned, byBot, agent, score, resolvedBy, costs, contents);
  }

  public LoggedCall withEnding(boolean abandoned, @Nullable Name agent) {
    return new LoggedCall(
        arrival, type, handle, waited, abandoned, byBot, agent, score, resolvedBy, costs, contents);
  }

  public LoggedCall withOutcomes(Map<Name, Boolean> resolvedBy) {
    return new LoggedCall(
        arrival, type, handle, waited, abandoned, byBot, agent, score, resolvedBy, costs, contents);
  }

  public LoggedCall withContents(Contents contents) {
    return new LoggedCall(
        arrival, type, handle, waited, abandoned, byBot, agent, score, resolvedBy, costs, contents);
  }
}
