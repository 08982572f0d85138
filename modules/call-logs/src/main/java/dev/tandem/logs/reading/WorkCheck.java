package dev.tandem.logs.reading;

import static dev.tandem.logs.problem.ReadingProblem.grave;
import static dev.tandem.logs.problem.ReadingProblem.warning;

import dev.tandem.files.Numerals;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.reading.Guesses.Look;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DurationParser;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Looks for signs that a log's handle times are not the hands-on work of single calls. */
final class WorkCheck {
  private static final double HOUR = 3600;

  /** Nobody works on one thing for longer without going home. */
  private static final long LONGEST_SITTING = Duration.ofHours(10).toMillis();

  private static final double SHORTEST_USUAL_SECONDS = 10;

  private final Export export;
  private final LogFormat format;
  private final CallLog log;
  private final Guesses guesses;
  private final double mean;
  private final String lead;
  private final Optional<Column> column;
  private final List<LoggedCall> overlong;

  WorkCheck(Export export, CallLog log, Guesses guesses) {
    this.export = export;
    this.log = log;
    this.guesses = guesses;
    format = export.format();
    mean = log.meanHandleSeconds();
    lead = "The mean handle time is " + Numerals.length(mean);
    column = export.layout().work().map(cells -> cells.columns().get(0));
    overlong = log.calls().stream().filter(call -> call.handle() > LONGEST_SITTING).toList();
  }

  /** The likeliest explanation of an odd mean, and a word on calls that took no time. */
  List<ReadingProblem> problems() {
    if (mean == 0) {
      return List.of(noWork());
    }
    Optional<ReadingProblem> odd =
        column
            .flatMap(
                work ->
                    waitTaken(work)
                        .or(() -> total(work))
                        .or(() -> neverClosed(work))
                        .or(() -> wrongUnit(work)))
            .or(this::elapsed);
    return Stream.concat(odd.stream(), instant().stream()).toList();
  }

  static double seconds(List<LoggedCall> calls) {
    return calls.stream().mapToDouble(call -> call.handle() / 1e3).sum();
  }

  private ReadingProblem noWork() {
    return export.layout().of(LogField.ID).stream()
        .findFirst()
        .filter(id -> format.hasEvents())
        .flatMap(guesses::timeOfEvent)
        .map(
            when ->
                grave(
                    "Every handle time is 0, so the time of each event may be in "
                        + when.heading()
                        + ".",
                    guesses.take(LogField.ARRIVED_AT, when)))
        .orElseGet(() -> grave("Every handle time is 0, so the work is unknown.", guesses.work()));
  }

  private Optional<ReadingProblem> waitTaken(Column work) {
    WorkColumns columns = new WorkColumns(export, guesses);
    return columns
        .betterThan(work)
        .map(
            better -> {
              // A longer one is the whole call, which errs on the safe side.
              boolean isWait = columns.usual(better) > columns.usual(work);
              List<Remedy> remedies = new ArrayList<>();
              remedies.add(guesses.take(LogField.HANDLE_SECONDS, better));
              if (isWait && !export.layout().has(LogField.WAIT_SECONDS)) {
                remedies.add(guesses.take(LogField.WAIT_SECONDS, work));
              }
              return new ReadingProblem(
                  "Calls that nobody took have a time in %s but none in %s, which may be the work."
                      .formatted(work.heading(), better.heading()),
                  remedies,
                  isWait);
            });
  }

  private Optional<ReadingProblem> total(Column work) {
    if (!format.maps(LogField.COUNT)
        || !export.layout().has(LogField.HANDLE_SECONDS)
        || !(mean > HOUR || Guesses.words(work).matches(".*\\b(total|sum)\\b.*"))) {
      return Optional.empty();
    }
    return Optional.of(
        grave(
            "%s, so %s may be the total of an interval and not its mean."
                .formatted(lead, work.heading()),
            guesses.take(LogField.TOTAL_HANDLE_SECONDS, work)));
  }

  private Optional<ReadingProblem> neverClosed(Column work) {
    if (!isMostlyOverlong() || overlong.size() * 50 >= log.calls().size()) {
      return Optional.empty();
    }
    return Optional.of(
        grave(
                "%s, and most of the work is in %s of over 10 hours, which may never have been closed."
                    .formatted(lead, Numerals.count(overlong.size(), "call")),
                Remedy.Kind.WHERE.of(guesses.name(work) + "<10h"))
            .graveIf(!isHandsOn()));
  }

  private Optional<ReadingProblem> wrongUnit(Column work) {
    if (!guesses.looks(work, Look.AMOUNT)) {
      return Optional.empty();
    }
    Optional<DurationParser.Unit> unit =
        format.spelling().durationUnit().or(() -> Guesses.unit(work));
    if (mean < SHORTEST_USUAL_SECONDS) {
      boolean milliseconds = unit.equals(Optional.of(DurationParser.Unit.MILLISECONDS));
      return Optional.of(
          grave(
                  lead + ", so the numbers may count a longer unit.",
                  Remedy.Kind.DURATION_UNIT.of(milliseconds ? "seconds" : "minutes"))
              .graveIf(milliseconds && export.vendor().isPresent()));
    }
    // As milliseconds, these are calls of half a minute to an hour.
    if (unit.isEmpty()
        && mean > 8 * HOUR
        && mean < 1000 * HOUR
        && !Guesses.words(work).matches(".*\\b(resol|elapsed|clos|age).*")) {
      return Optional.of(
          grave(
              lead
                  + ". If that is how long a ticket stayed open, its mean hands-on time must be given instead. But the numbers may be milliseconds.",
              Remedy.Kind.DURATION_UNIT.of("milliseconds")));
    }
    return Optional.empty();
  }

  private Optional<ReadingProblem> elapsed() {
    if (mean <= HOUR && !isMostlyOverlong()) {
      return Optional.empty();
    }
    return Optional.of(
        isHandsOn()
            ? warning(lead + ", which is taken as hands-on work.")
            : grave(
                    lead
                        + ". That may be elapsed time, for which a ticket stayed open, and then the hands-on work is unknown.",
                    guesses.work())
                .graveIf(isMostlyOverlong()));
  }

  private Optional<ReadingProblem> instant() {
    long count =
        log.calls().stream().filter(call -> call.handle() == 0 && !call.abandoned()).count();
    if (count == 0) {
      return Optional.empty();
    }
    return Optional.of(
        warning(
            "Rows with a handle time of 0: %s. They are used, but perhaps nobody answered them."
                .formatted(count),
            column.stream()
                .map(work -> Remedy.Kind.ABANDONED.of(guesses.name(work) + "<=0"))
                .toArray(Remedy[]::new)));
  }

  private boolean isMostlyOverlong() {
    return seconds(overlong) > seconds(log.calls()) / 2;
  }

  /** A vendor's own column of work is no elapsed time, however long it is. */
  private boolean isHandsOn() {
    return export
        .vendor()
        .map(vendor -> vendor.columns().get(LogField.HANDLE_SECONDS))
        .flatMap(export.sheet()::column)
        .filter(own -> column.equals(Optional.of(own)))
        .isPresent();
  }
}
