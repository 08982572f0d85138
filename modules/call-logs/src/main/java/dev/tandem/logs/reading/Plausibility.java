package dev.tandem.logs.reading;

import static dev.tandem.logs.problem.ReadingProblem.grave;
import static dev.tandem.logs.problem.ReadingProblem.warning;

import com.google.common.collect.Iterables;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.reading.Guesses.Look;
import dev.tandem.logs.sheet.Column;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Looks for signs that the rows of a log are not what they were read as. A problem is grave only if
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
  private final List<ReadingProblem> problems = new ArrayList<>();

  Plausibility(Export export, CallLog log, OpenWeek open) {
    this.export = export;
    this.log = log;
    this.open = open;
    format = export.format();
    layout = export.layout();
    guesses = new Guesses(export);
  }

  List<ReadingProblem> problems() {
    repeats();
    grid();
    if (format.assumptions().handleTime().isEmpty()) {
      problems.addAll(new WorkCheck(export, log, guesses).problems());
      overlaps();
    }
    if (problems.stream().noneMatch(ReadingProblem::grave)) {
      headcount();
    }
    guesses
        .inboundOnly()
        .filter(remedy -> !isFiltered(RowFilter.parse(remedy.values().get(0)).heading()))
        .map(remedy -> warning("Some rows seem to be outgoing calls, which do not queue.", remedy))
        .ifPresent(problems::add);
    lacksTypes(export).ifPresent(problems::add);
    return problems;
  }

  static Optional<ReadingProblem> lacksTypes(Export export) {
    if (export.layout().has(LogField.TYPE)) {
      return Optional.empty();
    }
    Guesses guesses = new Guesses(export);
    return Optional.of(
        warning(
            "There is no column of types, so every call is taken as '%s'. One of the others may hold them."
                .formatted(export.format().assumptions().type()),
            LogField.TYPE.in(guesses.type().map(guesses::name).stream().toArray(String[]::new))));
  }

  private boolean isFiltered(String heading) {
    return format.filters().stream()
        .map(filter -> export.sheet().column(filter.heading()))
        .anyMatch(export.sheet().column(heading)::equals);
  }

  private void repeats() {
    long perCall = log.provenance().rows() / log.calls().size();
    if (format.maps(LogField.ID)
        && !format.maps(LogField.COUNT)
        && !format.hasEvents()
        && perCall >= MANY / 2) {
      problems.add(
          grave(
              "There are %s rows to an id, so %s may not tell one call from another."
                  .formatted(perCall, layout.get(LogField.ID)),
              LogField.ID.in()));
    }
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
      problems.add(
          grave(
                  "The ids in %s repeat: %s have only %s, so there may be several rows to a ticket, as in an event log."
                      .formatted(
                          id.get().heading(),
                          Numerals.count((double) rows, "row"),
                          Numerals.count((double) tickets, "ticket")),
                  guesses.take(LogField.ID, id.get()))
              .graveIf(guesses.distinct(withArrival) < 0.9 * (double) rows || rows >= 2 * tickets));
      return;
    }
    List<LoggedCall> calls = log.calls();
    long copies = calls.size() - calls.stream().distinct().count();
    if (calls.size() >= MANY && copies > calls.size() / 10) {
      problems.add(
          warning(
              "%s are exact copies of others, so files may overlap or a ticket have several rows."
                  .formatted(Numerals.count((double) copies, "row")),
              LogField.ID.in()));
    }
  }

  private void grid() {
    long grid = Intervals.grid(log.calls());
    Optional<Duration> interval = log.provenance().interval();
    if (interval.filter(length -> length.toHours() >= 12).isPresent() && !open.isDeclared()) {
      problems.add(
          grave(
              "The rows do not say when in the day their calls came, and the desk may not be open all night.",
              Remedy.Kind.OPEN.of()));
    } else if (interval.filter(length -> length.toHours() > 1).isPresent()) {
      problems.add(
          warning(
              "Intervals of more than an hour hide the peaks, at which more staff will be needed than this shows."));
    }
    if (format.assumptions().isDaily()
        && !format.maps(LogField.COUNT)
        && log.calls().size()
            <= 1
                + log.types().size()
                    * (2 + (log.lastArrival() - log.firstArrival()) / (24 * HOUR * 1000))) {
      guesses
          .count()
          .map(
              column ->
                  grave(
                      "There is about one row a day, so a row may stand for many calls.",
                      guesses.take(LogField.COUNT, column)))
          .ifPresent(problems::add);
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
      problems.add(
          grave(
                  "Every arrival is on a grid of %s, so a row may be an interval with many calls, and not one call."
                      .formatted(step),
                  likely
                      .map(column -> guesses.take(LogField.COUNT, column))
                      .orElse(LogField.COUNT.in()))
              .graveIf(likely.isPresent()));
    } else if (log.calls().size() >= MANY
        && times < 0.8 * log.calls().size()
        && grid / 1e3 > log.meanHandleSeconds() / 10) {
      problems.add(
          warning(
              "Every arrival is on a grid of %s, so the times may be rounded, which bunches calls and lengthens waits."
                  .formatted(step),
              Remedy.Kind.INTERVAL.of(step)));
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
    problems.add(
        transfer.isPresent()
            ? grave(
                lead + ", so a call may end for the agent at a transfer.",
                LogField.END.in(guesses.name(transfer.get()) + "|" + layout.get(LogField.END)))
            : warning(
                lead
                    + ". If agents take several chats at once, count each of their seats as an agent. Otherwise the handle time may go on after the agent's part.",
                LogField.END.in()));
  }

  private void headcount() {
    int named = log.byAgent().size();
    double load =
        WorkCheck.seconds(log.calls().stream().filter(call -> call.agent() != null).toList())
            / (open.hours() * HOUR);
    if (load > 1.5 * named) {
      problems.add(
          grave(
                  "The calls of the log's %s would keep %s busy, so the handle times may be in another unit, or not be hands-on work."
                      .formatted(Numerals.count(named, "agent"), Numerals.number(load)),
                  guesses.work())
              .graveIf(load > 4 * named));
    }
  }
}
