package dev.tandem.logs.reading;

import dev.tandem.files.UserError;
import dev.tandem.logs.reading.Guesses.Look;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.Sheet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says everything that a table lacks at once, with the options that would probably mend it. */
final class MissingColumns {
  private static final String ARRIVES =
      "arriv|enqueue|queued|creat|open|receiv|entry|initiat|submit";
  private static final String BEGINS = "start|begin|date|time";
  private static final String HAPPENS = "activity|event|action|state|status|concept name";

  private final Export export;
  private final LogColumns layout;
  private final Guesses guesses;
  private final List<String> problems = new ArrayList<>();
  private final List<String> options = new ArrayList<>();

  private MissingColumns(Export export) {
    this.export = export;
    layout = export.layout();
    guesses = new Guesses(export);
  }

  /**
   * Checks a table.
   *
   * @throws Doubt.Unsettled if it lacks anything
   */
  static void check(Export export) {
    new MissingColumns(export).check();
  }

  private void check() {
    LogFormat format = export.format();
    if (format.hasEvents() != format.marks().containsKey(LogFormat.Mark.FINISHED)
        || (format.hasEvents() && !format.maps(LogField.ID))) {
      throw new UserError("--started, --finished and --column id=HEADING go together");
    }
    if (format.maps(LogField.TOTAL_HANDLE_SECONDS) && !format.maps(LogField.COUNT)) {
      throw new UserError("--column total_handle_seconds needs --column count");
    }
    List<String> missing = new ArrayList<>(layout.unknown());
    if (missing.isEmpty() && hasArrival() && layout.showsWork()) {
      return;
    }
    boolean lacksWork = !layout.showsWork() && !format.maps(LogField.HANDLE_SECONDS);
    Optional<Column> work =
        guesses.find(
            Look.DURATION,
            "(avg|average|mean) handl|aht",
            "handl(e|ing)(?!d)|cct",
            "talk|in call|billsec|spent|worked|effort|ser(vice)? (time|length|sec|dur)");
    Optional<Column> ticket = lacksWork && work.isEmpty() ? guessEvents() : Optional.empty();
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
      guessTheRest();
    } else {
      options.clear();
    }
    if (missing.isEmpty()) {
      // A column that the user named has dates alone, which the rows will show.
      return;
    }
    Sheet sheet = export.sheet();
    throw new Doubt(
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
            options,
            true)
        .unsettled();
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
    Optional<Column> clock =
        guesses
            .find(Look.CLOCK, ARRIVES, "interval|start|begin", "^time", "")
            .or(() -> guesses.find(Look.AMOUNT, "^hour( of day)?$"));
    Optional<Column> day =
        layout.of(LogField.DATE).stream()
            .findFirst()
            .or(() -> guesses.find(Look.DAY, "date|day", ARRIVES, ""));
    if (day.isEmpty()) {
      options.addAll(List.of("--column", "arrived_at=HEADING"));
    } else if (clock.isPresent()) {
      guess(LogField.DATE, day);
      guess(LogField.TIME, clock);
    } else {
      problems.add(
          "It seems to have dates but no times, so each day's calls would have to be spread over the opening hours.");
      guess(LogField.DATE, day);
      options.addAll(List.of("--interval", "24h", "--open", "HOURS"));
    }
  }

  /** Gives the column of ids, if the rows look like events. */
  private Optional<Column> guessEvents() {
    Optional<Column> id = guesses.repeatedId();
    Optional<List<String>> started =
        guesses.mark(
            "--started", HAPPENS, "take|taken|start|in progress|active|connect|answer|accept");
    Optional<List<String>> finished =
        guesses
            .mark("--finished", HAPPENS, "resolv|solved|complet|finish|done")
            .or(() -> guesses.mark("--finished", HAPPENS, "clos|end"));
    if (id.isEmpty() || started.isEmpty() || finished.isEmpty()) {
      return Optional.empty();
    }
    problems.add(
        "Its rows look like events, several to a ticket: an activity log. The work is then the time from one event to another.");
    guess(LogField.ID, id);
    options.addAll(started.get());
    options.addAll(finished.get());
    return id;
  }

  private void guessWork(Optional<Column> named) {
    if (named.isEmpty() && guessSpan()) {
      return;
    }
    Optional<Column> work = named.or(() -> guesses.find(Look.DURATION, "duration|length"));
    if (work.isEmpty()) {
      problems.add(
          "If it does not hold the hands-on time of a call or ticket, say what that is on average.");
      options.addAll(List.of("--handle-time", "TIME"));
      return;
    }
    if (named.isEmpty()) {
      problems.add(
          "%s may include time in a menu or a queue; a column of the agent's own time would be better."
              .formatted(work.get().heading()));
    }
    String words = Guesses.words(work.get());
    boolean counted =
        layout.has(LogField.COUNT)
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
    options.addAll(guesses.take(field, Stream.concat(work.stream(), rest).toArray(Column[]::new)));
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
  private void guessTheRest() {
    guess(LogField.TYPE, guesses.type());
    guesses.inboundOnly().ifPresent(options::addAll);
    guess(
        LogField.WAIT_SECONDS,
        guesses.find(
            Look.DURATION,
            "(?<!requester )wait|asa|speed of answer|answer speed|time to answer|q(ueue)? (time|dur|sec)|time in queue"));
    guess(
        LogField.AGENT,
        guesses.find(
            Look.WORD, "agent|server|operator|assignee|assigned to|resource|technician", "^user$"));
    if (!export.format().marks().containsKey(LogFormat.Mark.ABANDONED)) {
      guesses
          .mark(
              "--abandoned",
              "outcome|disposition|result|status",
              "aband|hang$|hung|missed|no answer|unanswered")
          .or(() -> guesses.mark("--abandoned", "aband", "y|true"))
          .or(() -> guesses.mark("--abandoned", "answered", "n|false"))
          .ifPresent(options::addAll);
    }
  }

  private boolean guess(LogField field, Optional<Column> column) {
    if (!layout.has(field) || field == LogField.ARRIVED_AT) {
      column.ifPresent(found -> options.addAll(guesses.take(field, found)));
    }
    return column.isPresent();
  }
}
