package dev.tandem.logs.reading;

import static dev.tandem.logs.log.LoggedCall.UNKNOWN;

import com.google.common.collect.Lists;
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
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Source;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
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
  private final List<String> notes = new ArrayList<>();
  private final SplittableRandom random;
  private double counted;
  private long detailBytes;

  /**
   * Finds the tables and their columns.
   *
   * @throws Doubt.Unsettled if some are missing
   */
  public LogReader(List<Source> sources, LogFormat given) {
    exports = sources.stream().map(source -> Export.of(source, given)).toList();
    format = exports.get(0).format();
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
      throw new Doubt("The files' times are in different zones, " + zones + ".", "--zone", "ZONE")
          .unsettled();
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
    exports
        .get(0)
        .vendor()
        .map(Vendor::caution)
        .filter(caution -> !caution.isEmpty())
        .ifPresent(notes::add);
    CallLog log =
        new CallLog(
            calls,
            zones.get(0),
            new CallLog.Provenance(
                exports.stream().map(export -> export.sheet().source().name()).toList(),
                exports.get(0).vendor().map(Vendor::name),
                entries.size() - (leftOut.rows() - unusable),
                interval,
                leftOut,
                notes.stream().distinct().toList()));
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

  public boolean hasTypes() {
    return exports.get(0).layout().has(LogField.TYPE);
  }

  /** What is implausible in the log that {@link #read} gave, the gravest first. */
  public List<Doubt> doubts(CallLog log, OpenWeek open) {
    return new Plausibility(exports.get(0), log, open).doubts();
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
            row ->
                reader
                    .filtered(row)
                    .ifPresentOrElse(
                        reason ->
                            leftOut.add(
                                new LeftOut.Cause(row.file(), reason, false), row.line(), ""),
                        () -> add(row, reader.read(row))),
            (row, problem) ->
                leftOut.add(
                    new LeftOut.Cause(row.file(), problem.reason(), true),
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
      throw row.error(
          "there are more than the %s calls that fit in this heap. Choose fewer with --where, or give a larger heap, as with JAVA_OPTS=-Xmx8g"
              .formatted(Numerals.fixed(mostCalls - (double) detailBytes / BYTES_A_CALL, 0)));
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
      notes.add(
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
      return Episodes.of(entries, leftOut);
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
      notes.add(
          "Left out %s that ended with no wait and no work."
              .formatted(Numerals.count(calls.size() - queued.size(), "call")));
    }
    return queued;
  }

  /** Gives each call whose work is unknown that of another of its type, or the assumed one. */
  private List<LoggedCall> withWork(List<LoggedCall> calls) {
    Optional<Duration> assumed = format.assumptions().handleTime();
    if (assumed.isPresent()) {
      notes.add(
          "The work is not the log's: it is drawn at random, with the mean of --handle-time.");
      long[] drawn = Intervals.handleTimes(calls.size(), assumed.get().toMillis(), random);
      return IntStream.range(0, drawn.length)
          .mapToObj(i -> withHandle(calls.get(i), drawn[i]))
          .collect(Collectors.toCollection(ArrayList::new));
    }
    List<LoggedCall> known = calls.stream().filter(call -> call.handle() != UNKNOWN).toList();
    if (known.isEmpty() && !calls.isEmpty()) {
      throw new Doubt(
              "No call in the log was answered and timed, so the work is unknown.",
              "--handle-time",
              "TIME")
          .unsettled();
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
      notes.add(
          "Calls that were %s or never timed are demand too: %s given the handle times of others of their type."
              .formatted(
                  format.hasOutcomes() ? "resolved by a bot, abandoned, still open" : "abandoned",
                  Numerals.fixed(calls.size() - known.size(), 0)
                      + (calls.size() - known.size() == 1 ? " was" : " were")));
    }
    return filled;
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
      throw new Doubt(problem.strip(), Plausibility.remedyForLosses(exports.get(0), leftOut), true)
          .unsettled();
    }
  }
}
