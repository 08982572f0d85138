package dev.tandem.logs.reading;

import com.google.common.collect.Iterables;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LeftOut;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.logs.reading.Guesses.Look;
import dev.tandem.logs.sheet.Column;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Looks for signs that the rows of a log are not what they were read as. A doubt is grave only if
 * the reading can hardly be right, or the file itself shows a likelier one.
 */
final class Plausibility {
  private static final double HOUR = 3600;

  private static final long SHORTEST_INTERVAL = Duration.ofMinutes(15).toMillis();

  /** Clocks that are a second or two apart do not make calls overlap. */
  private static final long SLACK = Duration.ofSeconds(10).toMillis();

  /** With fewer rows, a pattern may be chance or a trial. */
  private static final int MANY = 100;

  private final Export export;
  private final LogFormat format;
  private final LogColumns layout;
  private final CallLog log;
  private final OpenWeek open;
  private final Guesses guesses;
  private final List<Doubt> doubts = new ArrayList<>();

  Plausibility(Export export, CallLog log, OpenWeek open) {
    this.export = export;
    this.log = log;
    this.open = open;
    format = export.format();
    layout = export.layout();
    guesses = new Guesses(export);
  }

  List<Doubt> doubts() {
    repeats();
    grid();
    if (format.assumptions().handleTime().isEmpty()) {
      doubts.addAll(new WorkCheck(export, log, guesses).doubts());
      overlaps();
    }
    if (doubts.stream().noneMatch(Doubt::grave)) {
      headcount();
    }
    losses();
    guesses
        .inboundOnly()
        .filter(
            option ->
                format.filters().stream()
                    .noneMatch(
                        filter ->
                            export
                                .sheet()
                                .column(filter.heading())
                                .equals(
                                    export
                                        .sheet()
                                        .column(RowFilter.parse(option.get(1)).heading()))))
        .ifPresent(
            option ->
                doubts.add(
                    new Doubt(
                        "Some rows seem to be outgoing calls, which do not queue.",
                        option,
                        false)));
    if (!layout.has(LogField.TYPE)) {
      doubts.add(
          new Doubt(
              "There is no column of types, so every call is taken as '%s'. One of the others may hold them."
                  .formatted(format.assumptions().type()),
              guesses
                  .type()
                  .map(column -> guesses.take(LogField.TYPE, column))
                  .orElse(List.of("--column", "type=HEADING")),
              false));
    }
    return doubts.stream().sorted(Comparator.comparing(doubt -> !doubt.grave())).toList();
  }

  private void repeats() {
    if (format.maps(LogField.ID) || format.maps(LogField.COUNT)) {
      return;
    }
    Optional<Column> id = guesses.repeatedId();
    if (id.isPresent()) {
      long rows = guesses.cells(id.get()).count();
      long tickets = guesses.distinct(List.of(id.get()));
      List<Column> withArrival =
          Stream.concat(id.stream(), layout.of(LogField.ARRIVED_AT, LogField.DATE).stream())
              .toList();
      doubts.add(
          new Doubt(
              "The ids in %s repeat: %s have only %s, so there may be several rows to a ticket, as in an event log."
                  .formatted(
                      id.get().heading(),
                      Numerals.count((double) rows, "row"),
                      Numerals.count((double) tickets, "ticket")),
              guesses.take(LogField.ID, id.get()),
              guesses.distinct(withArrival) < 0.9 * (double) rows || rows >= 2 * tickets));
      return;
    }
    List<LoggedCall> calls = log.calls();
    long copies = calls.size() - calls.stream().distinct().count();
    if (calls.size() >= MANY && copies > calls.size() / 10) {
      doubts.add(
          new Doubt(
                  "%s are exact copies of others, so files may overlap or a ticket have several rows."
                      .formatted(Numerals.count((double) copies, "row")),
                  "--column",
                  "id=HEADING")
              .graveIf(false));
    }
  }

  private void grid() {
    long grid = Intervals.grid(log.calls());
    Optional<Duration> interval = log.provenance().interval();
    if (interval.filter(length -> length.toHours() >= 12).isPresent() && !open.isDeclared()) {
      doubts.add(
          new Doubt(
              "The rows do not say when in the day their calls came, and the desk may not be open all night.",
              "--open",
              "HOURS"));
    } else if (interval.filter(length -> length.toHours() > 1).isPresent()) {
      doubts.add(
          new Doubt(
                  "Intervals of more than an hour hide the peaks, at which more staff will be needed than this shows.")
              .graveIf(false));
    }
    if (interval.isPresent()
        || format.maps(LogField.ID)
        || log.calls().size() < 4
        || grid < 60_000) {
      return;
    }
    String step = Numerals.span(Duration.ofMillis(grid));
    long times = log.calls().stream().mapToLong(LoggedCall::arrival).distinct().count();
    long rows =
        log.calls().stream().map(call -> List.of(call.arrival(), call.type())).distinct().count();
    Optional<Column> count = guesses.count();
    // Nearly every point of a report's grid is taken, but for the nights.
    boolean dense =
        times >= MANY / 4
            && times * grid > open.hours() * HOUR * 1000 / 2
            && rows == log.calls().size();
    if ((count.isPresent() && grid >= SHORTEST_INTERVAL / 3)
        || (grid >= SHORTEST_INTERVAL && rows == log.calls().size())) {
      Optional<Column> likely =
          count.or(
              () ->
                  dense && format.maps(LogField.HANDLE_SECONDS)
                      ? guesses.find(Look.AMOUNT, "")
                      : Optional.empty());
      doubts.add(
          new Doubt(
              "Every arrival is on a grid of %s, so a row may be an interval with many calls, and not one call."
                  .formatted(step),
              likely
                  .map(column -> guesses.take(LogField.COUNT, column))
                  .orElse(List.of("--column", "count=HEADING")),
              likely.isPresent()));
    } else if (log.calls().size() >= MANY
        && times < 0.8 * log.calls().size()
        && grid / 1e3 > log.meanHandleSeconds() / 10) {
      doubts.add(
          new Doubt(
                  "Every arrival is on a grid of %s, so the times may be rounded, which bunches calls and lengthens waits."
                      .formatted(step),
                  "--interval",
                  step)
              .graveIf(false));
    }
  }

  private void overlaps() {
    long timed = 0;
    long overlapping = 0;
    for (List<LoggedCall> calls : log.byAgent()) {
      long free = 0;
      for (LoggedCall call : Iterables.filter(calls, LoggedCall::hasAnswerTime)) {
        timed++;
        overlapping += call.start() + SLACK < free ? 1 : 0;
        free = call.start() + call.handle();
      }
    }
    if (overlapping * 5 <= timed) {
      return;
    }
    String lead =
        "%s of %s calls overlap their agent's last"
            .formatted(Numerals.fixed((double) overlapping, 0), Numerals.fixed((double) timed, 0));
    Optional<Column> transfer =
        layout.work().isEmpty() && layout.has(LogField.END)
            ? guesses.find(Look.TIME, "transfer|xfer|forward|hand ?o|release")
            : Optional.empty();
    doubts.add(
        transfer.isPresent()
            ? new Doubt(
                lead + ", so a call may end for the agent at a transfer.",
                "--column",
                "end=" + guesses.name(transfer.get()) + "|" + layout.get(LogField.END))
            : new Doubt(
                    lead
                        + ". If agents take several chats at once, count each of their seats as an agent. Otherwise the handle time may go on after the agent's part.",
                    "--column",
                    "end=HEADING")
                .graveIf(false));
  }

  private void headcount() {
    int named = log.byAgent().size();
    double load =
        WorkCheck.seconds(log.calls().stream().filter(call -> call.agent() != null).toList())
            / (open.hours() * HOUR);
    if (load > 1.5 * named) {
      doubts.add(
          new Doubt(
                  "The calls of the log's %s would keep %s busy, so the handle times may not be hands-on work, or be in another unit (--duration-unit)."
                      .formatted(Numerals.count(named, "agent"), Numerals.number(load)),
                  "--handle-time",
                  "TIME")
              .graveIf(load > 4 * named));
    }
  }

  private void losses() {
    LeftOut leftOut = log.provenance().leftOut();
    long lost = leftOut.faults().stream().mapToLong(group -> group.lines().length()).sum();
    long used = log.provenance().rows();
    if (lost * 10 > used && lost + used >= MANY) {
      doubts.add(
          new Doubt(
              "%s could not be used, against %s that could, mostly because %s. If they are no calls, leave them out with --where. But if they are, the load is too low."
                  .formatted(
                      Numerals.count((double) lost, "row"),
                      Numerals.fixed((double) used, 0),
                      leftOut.faults().get(0).cause().reason()),
              remedyForLosses(export, leftOut),
              lost > used));
    }
  }

  /** The option that would make up for the commonest fault in the rows, if any would. */
  static List<String> remedyForLosses(Export export, LeftOut leftOut) {
    String reason =
        leftOut.faults().stream().map(group -> group.cause().reason()).findFirst().orElse("");
    if (reason.equals(Tickets.UNTIMED)
        || export.layout().of(LogField.HANDLE_SECONDS, LogField.END).stream()
            .anyMatch(work -> reason.equals(work.heading() + " is empty"))) {
      return List.of("--handle-time", "TIME");
    }
    return reason.endsWith("has no time of day")
        ? List.of("--interval", "24h", "--open", "HOURS")
        : List.of();
  }
}
