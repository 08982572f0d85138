package dev.tandem.logs.log;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Multiset;
import dev.tandem.api.Name;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/**
 * The calls of a log, and an account of how they were read.
 *
 * @param calls not empty; by arrival, and in the file's order where that ties
 * @param zone the desk's local time
 */
public record CallLog(List<LoggedCall> calls, ZoneId zone, Provenance provenance) {
  /** With fewer, the estimate of patience could be wrong by half. */
  private static final int FEWEST_HANG_UPS = 5;

  /**
   * Where the calls came from.
   *
   * @param vendor the kind of export, if it was recognised
   * @param rows that went into the calls
   * @param interval over which each row's calls were spread, if they were
   */
  public record Provenance(
      List<String> files,
      Optional<String> vendor,
      long rows,
      Optional<Duration> interval,
      LeftOut leftOut) {}

  /** A log that came from no file. */
  public static CallLog of(String name, List<LoggedCall> calls) {
    return new CallLog(
        calls,
        ZoneOffset.UTC,
        new Provenance(
            List.of(name), Optional.empty(), calls.size(), Optional.empty(), new LeftOut(1)));
  }

  /**
   * The mean time for which a caller will queue, if enough of these hung up to tell: all the time
   * that was waited, over the hang-ups. Those who were answered count, since they were patient for
   * at least that long.
   */
  public static Optional<Duration> patience(List<LoggedCall> calls) {
    List<LoggedCall> timed = calls.stream().filter(call -> call.waited() > 0).toList();
    long hangUps = timed.stream().filter(LoggedCall::abandoned).count();
    if (hangUps < FEWEST_HANG_UPS) {
      return Optional.empty();
    }
    double seconds = timed.stream().mapToDouble(call -> call.waited() / 1e3).sum() / hangUps;
    return Optional.of(Duration.ofSeconds(Math.max(1, Math.round(seconds))));
  }

  /** A short name for its files. */
  public String name() {
    List<String> files = provenance.files();
    String first = files.get(0).replaceFirst(".*[/\\\\]", "");
    return files.size() == 1 ? first : first + " and " + (files.size() - 1) + " more";
  }

  /** The types, commonest first, whatever the order of the rows. */
  public List<Name> types() {
    Multiset<Name> counts =
        calls.stream().map(LoggedCall::type).collect(ImmutableMultiset.toImmutableMultiset());
    return counts.elementSet().stream()
        .sorted(
            Comparator.<Name>comparingInt(counts::count)
                .reversed()
                .thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  /** The calls of each agent that the log names, in the order in which they took them. */
  public Collection<List<LoggedCall>> byAgent() {
    return calls.stream()
        .filter(call -> call.agent() != null)
        .sorted(Comparator.comparingLong(LoggedCall::start))
        .collect(Collectors.groupingBy(call -> Objects.requireNonNull(call.agent())))
        .values();
  }

  public long firstArrival() {
    return calls.get(0).arrival();
  }

  public long lastArrival() {
    return calls.get(calls.size() - 1).arrival();
  }

  /** A moment on the desk's clock. */
  public ZonedDateTime local(long millis) {
    return Instant.ofEpochMilli(millis).atZone(zone);
  }

  public long resolvedByBots() {
    return calls.stream().filter(LoggedCall::byBot).count();
  }

  /** The calls that its people had to deal with, or all if there were none. */
  public CallLog leftToPeople() {
    List<LoggedCall> left = calls.stream().filter(call -> !call.byBot()).toList();
    return left.isEmpty() || left.size() == calls.size()
        ? this
        : new CallLog(left, zone, provenance);
  }

  public long hangUps() {
    return calls.stream().filter(LoggedCall::abandoned).count();
  }

  /** Of the calls that were answered. */
  public double meanHandleSeconds() {
    return calls.stream()
        .filter(call -> !call.abandoned())
        .mapToDouble(call -> call.handle() / 1e3)
        .average()
        .orElse(Double.NaN);
  }

  /** The mean wait of the calls that were answered, in seconds, if the log records waits. */
  public OptionalDouble recordedMeanWait() {
    return calls.stream()
        .filter(LoggedCall::hasAnswerTime)
        .mapToDouble(call -> call.waited() / 1e3)
        .average();
  }
}
