package dev.tandem.logs.reading;

import static dev.tandem.logs.log.LoggedCall.UNKNOWN;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import dev.tandem.api.Name;
import dev.tandem.api.OpeningHours;
import dev.tandem.files.DeskLimits;
import dev.tandem.files.Numerals;
import dev.tandem.files.UserError;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.Contents;
import dev.tandem.logs.log.DeclaredHours;
import dev.tandem.logs.log.LeftOut;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.ReadingStopped;
import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Source;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads some tables as one log. A row that cannot be used is left out and counted. Something that
 * could be read in two ways stops the reading, with the option that settles it.
 */
public final class LogReader {
  /** What a call takes of the heap, from its row to the end of a replay, with room to spare. */
  private static final int BYTES_A_CALL = 400;

  private final long mostCalls = Runtime.getRuntime().maxMemory() / BYTES_A_CALL;
  private final List<Export> exports;
  private final LogFormat format;
  private final LeftOut leftOut;
  private final List<ReadRow> entries = new ArrayList<>();
  private final List<ReadingProblem> notes = new ArrayList<>();
  private final FirstAttempts attempts = new FirstAttempts();
  private final boolean typesAreVendors;
  private final SplittableRandom random;
  private double counted;
  private long detailBytes;

  /**
   * Finds the tables and their columns.
   *
   * @throws ReadingStopped if some are missing
   */
  public LogReader(List<Source> sources, LogFormat given) {
    exports = sources.stream().map(source -> Export.of(source, given)).toList();
    format = exports.get(0).format();
    typesAreVendors =
        !given.maps(LogField.TYPE) && format.maps(LogField.TYPE) && !format.hasOutcomes();
    leftOut = new LeftOut(sources.size());
    random = new SplittableRandom(given.assumptions().seed());
    for (Export export : exports) {
      if (!export.vendor().equals(exports.get(0).vendor())) {
        throw new UserError(
            "%s and %s are different kinds of export, and cannot be one log"
                .formatted(sources.get(0).name(), export.sheet().source().name()));
      }
    }
  }

  public CallLog read() {
    List<ZoneId> zones =
        exports.stream().map(this::read).flatMap(Optional::stream).distinct().toList();
    if (zones.size() > 1) {
      throw ReadingProblem.grave(
              "The files' times are in different zones, " + zones + ".", Remedy.Kind.ZONE.of())
          .stop();
    }
    requireSome(entries);
    Optional<Duration> interval =
        format
            .assumptions()
            .interval()
            .or(
                () ->
                    format.maps(LogField.COUNT)
                        ? Optional.of(Intervals.lengthOf(entries))
                        : Optional.empty());
    long unusable = leftOut.rows();
    OpeningHours clock = hours(zones.get(0)).clock();
    List<LoggedCall> calls =
        withWork(queued(calls(interval.map(length -> new Intervals(length, clock, random)))));
    requireSome(calls);
    calls.sort(Comparator.comparingLong(LoggedCall::arrival));
    dropUnlistedTypes(calls);
    CallLog log =
        new CallLog(
            calls,
            zones.get(0),
            new CallLog.Provenance(
                exports.stream().map(export -> export.sheet().source().name()).toList(),
                exports.get(0).vendor().map(Vendor::name),
                entries.size() - (leftOut.rows() - unusable),
                interval,
                leftOut));
    entries.clear();
    int typeCount = log.types().size();
    if (typeCount > DeskLimits.MAX_TYPES) {
      throw new UserError(
          "%s has %s types and a desk takes %s; is %s the right column?"
              .formatted(
                  log.name(),
                  typeCount,
                  DeskLimits.MAX_TYPES,
                  exports.get(0).layout().get(LogField.TYPE)));
    }
    return log;
  }

  /** The opening hours that the user or the export gives. */
  public DeclaredHours hours(ZoneId zone) {
    return format.assumptions().hours(zone);
  }

  /** The problem of a log that has no column of types. */
  public Optional<ReadingProblem> lacksTypes() {
    return Plausibility.lacksTypes(exports.get(0));
  }

  /** What is implausible in the log that {@link #read} gave, and what was assumed. */
  public List<ReadingProblem> problems(CallLog log, OpenWeek open) {
    return Streams.concat(
            Losses.of(exports, log).stream(),
            new Plausibility(exports.get(0), log, open).problems().stream(),
            exports.stream().flatMap(export -> export.problems().stream()),
            notes.stream())
        .distinct()
        .toList();
  }

  /** What the bots did, if the log is a desk's history and no bots were given. */
  public Collection<FirstAttempts.Attempt> firstAttempts() {
    return attempts.all();
  }

  /** A column of types that nobody asked for must not keep a log from the bots' only type. */
  private void dropUnlistedTypes(List<LoggedCall> calls) {
    Name only = format.assumptions().type();
    if (typesAreVendors
        && format.assumptions().typeIsListed()
        && calls.stream().noneMatch(call -> call.type().equals(only))) {
      calls.replaceAll(call -> call.withType(only));
      String heading = exports.get(0).layout().get(LogField.TYPE).toString();
      notes.add(
          ReadingProblem.warning(
              "The bots file lists only '%s', which %s never holds, so every call is taken as that. The bots may do otherwise on the log's own types, which the file must then list."
                  .formatted(only, heading)));
    }
  }

  /** Reads one table, and gives its zone if it has any rows. */
  private Optional<ZoneId> read(Export export) {
    int before = entries.size();
    RowReader reader = new RowReader(export);
    // A separator or a line end that is not quoted moves a text into the cells of other fields.
    boolean showsCells = !export.layout().has(LogField.TEXT);
    export
        .sheet()
        .forEach(
            attempts
                .readerOf(export)
                .andThen(
                    row ->
                        reader
                            .filtered(row)
                            .ifPresentOrElse(
                                reason ->
                                    leftOut.add(
                                        new LeftOut.Cause(row.file(), reason, LeftOut.Fault.NONE),
                                        row.line(),
                                        ""),
                                () -> add(row, reader.read(row)))),
            (row, problem) ->
                leftOut.add(
                    new LeftOut.Cause(row.file(), problem.reason(), reader.fault(row, problem)),
                    row.line(),
                    showsCells ? problem.value() : ""));
    notes.addAll(export.sheet().notes());
    notes.addAll(reader.notes());
    return entries.size() > before ? Optional.of(reader.zone()) : Optional.empty();
  }

  private void add(Row row, ReadRow entry) {
    counted += Math.max(1, entry.count());
    detailBytes += detailBytes(entry.call());
    if (counted + (double) detailBytes / BYTES_A_CALL > mostCalls) {
      throw row.stop(
          "there are more than the %s calls that fit in this heap. Give a larger one, as with JAVA_OPTS=-Xmx8g, or choose fewer."
              .formatted(Numerals.fixed(mostCalls - (double) detailBytes / BYTES_A_CALL, 0)),
          Remedy.Kind.WHERE.of());
    }
    entries.add(entry);
  }

  /** What a call takes of the heap beyond the usual, with the same room to spare. */
  private static long detailBytes(LoggedCall call) {
    Contents contents = call.contents();
    return 4L * contents.text().length()
        + 40L * call.costs().size()
        + contents.attributes().values().stream()
            .mapToLong(value -> 60 + 2L * value.length())
            .sum();
  }

  private List<LoggedCall> calls(Optional<Intervals> intervals) {
    if (format.maps(LogField.COUNT)) {
      note(
          "Each row is taken as an interval of %s, and its calls are drawn at random within it (seed %s)."
              .formatted(
                  Numerals.span(intervals.orElseThrow().length()), format.assumptions().seed()));
      return intervals.orElseThrow().expand(Intervals.withoutTotals(entries, leftOut));
    }
    List<LoggedCall> calls = ofRows();
    if (intervals.isEmpty()) {
      return calls;
    }
    return calls.stream()
        .map(
            call ->
                call.withTimes(
                    intervals.get().within(call.arrival()), call.waited(), call.handle()))
        .toList();
  }

  private List<LoggedCall> ofRows() {
    if (format.hasEvents()) {
      return CallsFromEvents.of(entries, leftOut);
    } else if (format.hasOutcomes()) {
      return Tickets.latest(entries, leftOut);
    }
    return format.maps(LogField.ID)
        ? Tickets.merge(entries, format.assumptions().handleTime().isEmpty(), leftOut, notes)
        : Lists.transform(entries, ReadRow::call);
  }

  /** A caller who hung up without waiting never reached the queue. */
  private List<LoggedCall> queued(List<LoggedCall> calls) {
    List<LoggedCall> queued =
        calls.stream().filter(call -> !call.abandoned() || call.waited() != 0).toList();
    if (queued.size() < calls.size()) {
      note(
          "Left out %s that ended with no wait and no work."
              .formatted(Numerals.count(calls.size() - queued.size(), "call")));
    }
    return queued;
  }

  /** Gives each call whose work is unknown that of another of its type, or the assumed one. */
  private List<LoggedCall> withWork(List<LoggedCall> calls) {
    Optional<Duration> assumed = format.assumptions().handleTime();
    if (assumed.isPresent()) {
      note("The work is not the log's: it is drawn at random, with the mean that was given.");
      long[] drawn = Intervals.handleTimes(calls.size(), assumed.get().toMillis(), random);
      return IntStream.range(0, drawn.length)
          .mapToObj(i -> withHandle(calls.get(i), drawn[i]))
          .collect(Collectors.toCollection(ArrayList::new));
    }
    List<LoggedCall> known = calls.stream().filter(call -> call.handle() != UNKNOWN).toList();
    if (known.isEmpty() && !calls.isEmpty()) {
      throw ReadingProblem.grave(
              "No call in the log was answered and timed, so the work is unknown.",
              new Guesses(exports.get(0)).work())
          .stop();
    }
    Map<Name, List<LoggedCall>> byType =
        known.stream().collect(Collectors.groupingBy(LoggedCall::type));
    List<LoggedCall> filled = new ArrayList<>();
    for (LoggedCall call : calls) {
      List<LoggedCall> like = byType.getOrDefault(call.type(), known);
      filled.add(
          call.handle() == UNKNOWN
              ? withHandle(call, like.get(random.nextInt(like.size())).handle())
              : call);
    }
    if (known.size() < calls.size()) {
      note(
          "Calls that were %s or never timed are demand too: %s given the handle times of others of their type."
              .formatted(
                  format.hasOutcomes() ? "resolved by a bot, abandoned, still open" : "abandoned",
                  Numerals.fixed(calls.size() - known.size(), 0)
                      + (calls.size() - known.size() == 1 ? " was" : " were")));
    }
    return filled;
  }

  private void note(String sentence) {
    notes.add(ReadingProblem.warning(sentence));
  }

  private static LoggedCall withHandle(LoggedCall call, long handle) {
    return call.withTimes(call.arrival(), call.waited(), handle);
  }

  private void requireSome(List<?> usable) {
    if (usable.isEmpty()) {
      String problem =
          exports.get(0).sheet().source().name()
              + " has no usable rows. "
              + String.join(" ", leftOut.summary());
      List<Remedy> remedies =
          leftOut.faults().isEmpty()
              ? List.of()
              : new Losses(exports, leftOut, leftOut.faults().get(0)).remedies(false);
      throw new ReadingProblem(problem.strip(), remedies, true).stop();
    }
  }
}
