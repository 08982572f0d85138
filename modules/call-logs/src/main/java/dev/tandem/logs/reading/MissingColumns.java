package dev.tandem.logs.reading;

import dev.tandem.api.Name;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.ReadingStopped;
import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.reading.Guesses.Look;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.Sheet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says everything that a table lacks at once, with the remedies that would probably mend it. */
final class MissingColumns {
  private static final String ARRIVES =
      "arriv|enqueue|queued|creat|open|receiv|entry|initiat|submit";
  private static final String BEGINS = "start|begin|date|time";
  private static final String HAPPENS = "activity|event|action|state|status|concept name";

  private final Export export;
  private final LogColumns layout;
  private final Guesses guesses;
  private final List<ReadingProblem> otherwise = new ArrayList<>();
  private final List<String> problems = new ArrayList<>();
  private final List<Remedy> remedies = new ArrayList<>();

  private MissingColumns(Export export, Guesses guesses) {
    this.export = export;
    layout = export.layout();
    this.guesses = guesses;
  }

  /**
   * Checks a table.
   *
   * @throws ReadingStopped if it lacks anything
   */
  static void check(Export export) {
    new MissingColumns(export, new Guesses(export)).check();
  }

  /** What would give the time of day to a table whose arrivals are dates alone. */
  static List<Remedy> timeOfDay(Export export, Guesses guesses) {
    MissingColumns missing = new MissingColumns(export, guesses);
    missing.remedies.add(LogField.DATE.in(export.layout().get(LogField.ARRIVED_AT).toString()));
    missing.guessTimeOfDay();
    return missing.remedies;
  }

  private void check() {
    LogFormat format = export.format();
    if (format.hasEvents() != format.marks().containsKey(LogFormat.Mark.FINISHED)
        || (format.hasEvents() && !format.maps(LogField.ID))) {
      throw ReadingProblem.grave(
              "A log of events needs its ids, and the rows at which work starts and finishes.",
              !format.maps(LogField.ID)
                  ? LogField.ID.in()
                  : (format.hasEvents() ? Remedy.Kind.FINISHED : Remedy.Kind.STARTED).of())
          .stop();
    }
    if (format.maps(LogField.TOTAL_HANDLE_SECONDS) && !format.maps(LogField.COUNT)) {
      throw ReadingProblem.grave("A total of handle times needs a count.", LogField.COUNT.in())
          .stop();
    }
    List<String> missing = new ArrayList<>(layout.unknown());
    if (missing.isEmpty() && hasArrival() && layout.showsWork()) {
      return;
    }
    boolean lacksWork = !layout.showsWork() && !format.maps(LogField.HANDLE_SECONDS);
    WorkColumns work = new WorkColumns(export, guesses);
    Optional<Column> ticket =
        lacksWork && work.named().isEmpty() ? guessEvents() : Optional.empty();
    if (!hasArrival() && !format.maps(LogField.ARRIVED_AT) && !format.maps(LogField.TIME)) {
      missing.add("arrived_at (or date and time)");
      if (!guess(LogField.ARRIVED_AT, ticket.flatMap(guesses::timeOfEvent))) {
        guessArrival();
      }
    }
    if (lacksWork) {
      missing.add("handle_seconds (or start and end)");
      if (ticket.isEmpty()) {
        guessWork(work);
      }
    }
    if (layout.unknown().isEmpty()) {
      guessTheRest(work);
    } else {
      remedies.clear();
    }
    if (missing.isEmpty()) {
      // A column that the user named has dates alone, which the rows will show.
      return;
    }
    Sheet sheet = export.sheet();
    otherwise.add(
        0,
        new ReadingProblem(
            "%s%s has no column %s%s %s.%s"
                .formatted(
                    sheet.source().name(),
                    export
                        .vendor()
                        .map(vendor -> ", recognised as " + vendor.name() + ",")
                        .orElse(""),
                    String.join(" and no column ", missing),
                    sheet.hasHeader() ? " among:" : ":",
                    sheet.headings(),
                    problems.stream().map(problem -> " " + problem).collect(Collectors.joining())),
            remedies,
            true));
    throw new ReadingStopped(otherwise);
  }

  /** A column of dates alone does not say when a call came. */
  private boolean hasArrival() {
    List<Column> columns = layout.of(LogField.ARRIVED_AT);
    return !columns.isEmpty()
        && (!columns.equals(layout.of(LogField.DATE))
            || export.format().assumptions().isDaily()
            || guesses.cells(columns.get(0)).findAny().isEmpty()
            || guesses.cells(columns.get(0)).anyMatch(Look.TIME));
  }

  private void guessArrival() {
    if (guess(
        LogField.ARRIVED_AT,
        guesses.find(Look.ANY_MOMENT, ARRIVES, BEGINS).or(() -> guesses.find(Look.MOMENT, "")))) {
      return;
    }
    Optional<Column> day =
        layout.of(LogField.DATE).stream()
            .findFirst()
            .or(() -> guesses.find(Look.DAY, "date|day", ARRIVES));
    Column[] parts = parts(DateParts.YEAR, DateParts.MONTH, DateParts.DAY);
    if (day.isEmpty() && parts.length == 3) {
      remedies.add(guesses.take(LogField.DATE, parts));
    } else if (!guess(LogField.DATE, day.or(() -> guesses.find(Look.DAY, "")))) {
      remedies.add(LogField.ARRIVED_AT.in());
      return;
    }
    guessTimeOfDay();
  }

  private void guessTimeOfDay() {
    Optional<Column> clock = guesses.find(Look.CLOCK, ARRIVES, "interval|start|begin", "^time", "");
    Column[] parts = parts(DateParts.HOUR, DateParts.MINUTE);
    if (clock.isPresent() || parts.length > 0) {
      remedies.add(guesses.take(LogField.TIME, clock.map(it -> new Column[] {it}).orElse(parts)));
    } else if (!export.format().assumptions().isDaily()) {
      problems.add(
          "It seems to have dates but no times, so each day's calls would have to be spread over the opening hours.");
      remedies.addAll(List.of(Remedy.Kind.INTERVAL.of("24h"), Remedy.Kind.OPEN.of()));
    }
    if (clock.isEmpty() && parts.length < 2) {
      guess(LogField.COUNT, guesses.count());
    }
  }

  /** The columns of these parts, up to the first that has none. */
  private Column[] parts(DateParts... wanted) {
    return Stream.of(wanted)
        .map(
            part ->
                guesses
                    .find(Look.AMOUNT, part.heading)
                    .or(
                        () ->
                            guesses.find(Look.WORD, part == DateParts.MONTH ? part.heading : "^$")))
        .takeWhile(Optional::isPresent)
        .flatMap(Optional::stream)
        .toArray(Column[]::new);
  }

  /** Gives the column of ids, if the rows look like events. */
  private Optional<Column> guessEvents() {
    Optional<Column> id = guesses.repeatedId();
    Optional<Remedy> started =
        guesses.mark(
            Remedy.Kind.STARTED,
            HAPPENS,
            "take|taken|start|in progress|active|connect|answer|accept");
    Optional<Remedy> finished =
        guesses
            .mark(Remedy.Kind.FINISHED, HAPPENS, "resolv|solved|complet|finish|done")
            .or(() -> guesses.mark(Remedy.Kind.FINISHED, HAPPENS, "clos|end"));
    if (id.isEmpty() || started.isEmpty() || finished.isEmpty()) {
      return Optional.empty();
    }
    problems.add(
        "Its rows look like events, several to a ticket: an activity log. The work is then the time from one event to another.");
    guess(LogField.ID, id);
    remedies.add(started.get());
    remedies.add(finished.get());
    return id;
  }

  private void guessWork(WorkColumns columns) {
    if (columns.named().isEmpty() && guessSpan()) {
      return;
    }
    Optional<Column> work = columns.likely();
    if (work.isEmpty()) {
      askForWork(columns.candidates());
      return;
    }
    if (columns.named().isEmpty()) {
      problems.add(
          "%s seems to be the work; check that it has no time in a menu or a queue."
              .formatted(work.get().heading()));
    }
    String words = Guesses.words(work.get());
    boolean counted =
        layout.has(LogField.COUNT)
            || isGuessed(LogField.COUNT)
            || (words.matches(".*\\b(avg|average|mean|aht|total)\\b.*")
                && guess(LogField.COUNT, guesses.count()));
    // Talk is only a part of the work.
    Stream<Column> rest =
        words.contains("talk")
            ? Stream.of(
                    "hold (time|dur|sec)|hold$",
                    "acw|wrap ?(up )?(time|dur|sec)|wrap( up)?$|after (call|contact)")
                .flatMap(heading -> guesses.find(Look.DURATION, heading).stream())
            : Stream.empty();
    LogField field =
        counted && words.contains("total")
            ? LogField.TOTAL_HANDLE_SECONDS
            : LogField.HANDLE_SECONDS;
    remedies.add(guesses.take(field, Stream.concat(work.stream(), rest).toArray(Column[]::new)));
  }

  private void askForWork(List<Column> candidates) {
    Remedy assumed = Remedy.Kind.HANDLE_TIME.of();
    if (candidates.isEmpty()) {
      problems.add(
          "No column seems to hold the hands-on time of a call or ticket, so say what that is on average.");
      remedies.add(assumed);
      return;
    }
    problems.add(
        "The hands-on time may be in %s."
            .formatted(candidates.stream().map(guesses::name).collect(Collectors.joining(" or "))));
    remedies.add(LogField.HANDLE_SECONDS.in());
    otherwise.add(ReadingProblem.warning("Or no column may hold it.", assumed));
  }

  private boolean guessSpan() {
    Optional<Column> start = guesses.find(Look.TIME, "answer|connect|pick|taken", "start");
    Optional<Column> end =
        guesses.find(Look.TIME, "end|hang|finish|disconnect|exit|complet", "resolv|clos");
    if ((start.isEmpty() && !layout.has(LogField.START))
        || (end.isEmpty() && !layout.has(LogField.END))) {
      return false;
    }
    guess(LogField.START, start);
    guess(LogField.END, end);
    return true;
  }

  /** What is not needed, but would be missed. */
  private void guessTheRest(WorkColumns work) {
    LogFormat.Assumptions assumed = export.format().assumptions();
    // Types of which the bots file has none would only get the log refused.
    guess(
        LogField.TYPE,
        guesses
            .type()
            .filter(
                column ->
                    !assumed.typeIsListed()
                        || guesses.cells(column).map(Name::of).anyMatch(assumed.type()::equals)));
    guesses.inboundOnly().ifPresent(remedies::add);
    guess(LogField.WAIT_SECONDS, work.waited());
    guess(LogField.AGENT, guesses.agent());
    if (!export.format().marks().containsKey(LogFormat.Mark.ABANDONED)) {
      guesses.abandoned().ifPresent(remedies::add);
    }
  }

  private boolean guess(LogField field, Optional<Column> column) {
    if ((!layout.has(field) || field == LogField.ARRIVED_AT) && !isGuessed(field)) {
      column.ifPresent(found -> remedies.add(guesses.take(field, found)));
    }
    return column.isPresent();
  }

  private boolean isGuessed(LogField field) {
    return remedies.stream().anyMatch(remedy -> remedy.field().equals(field.toString()));
  }
}
