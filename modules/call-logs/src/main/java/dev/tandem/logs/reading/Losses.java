package dev.tandem.logs.reading;

import dev.tandem.api.Name;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LeftOut;
import dev.tandem.logs.log.LeftOut.Fault;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import dev.tandem.logs.reading.Guesses.Look;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Judges the rows that could not be used. A few strays do no harm, but rows that fail for a reason
 * of their own differ from the rest, and a plan from the rest would be wrong.
 */
final class Losses {
  /** The share of rows that is many. */
  private static final double MANY = 0.05;

  /** The share at which one fault is a pattern by itself. */
  private static final double RULE = 0.2;

  /** The mean length of a run of lost rows that is no chance. */
  private static final int STRETCH = 10;

  private final Export export;
  private final Guesses guesses;
  private final List<LeftOut.Group> faults;
  private final LeftOut.Group group;
  private final Set<Long> lines;
  private final List<Row> lostRows;

  /** Looks at one group of faulty rows, whose cells it knows only among a table's first rows. */
  Losses(List<Export> exports, LeftOut leftOut, LeftOut.Group group) {
    faults = leftOut.faults();
    this.group = group;
    export =
        exports.stream()
            .filter(it -> it.sheet().source().name().equals(group.cause().file()))
            .findFirst()
            .orElse(exports.get(0));
    guesses = new Guesses(export);
    lines = group.lines().stream().boxed().collect(Collectors.toSet());
    lostRows = guesses.rows().stream().filter(this::isLost).toList();
  }

  /** The problem, if they are many. */
  static Optional<ReadingProblem> of(List<Export> exports, CallLog log) {
    LeftOut leftOut = log.provenance().leftOut();
    long lost = count(leftOut.faults().stream());
    if (lost < 2 || lost < MANY * (double) (lost + log.provenance().rows())) {
      return Optional.empty();
    }
    // Harmless hang-ups may outnumber the rows that matter.
    return leftOut.faults().stream()
        .limit(3)
        .map(group -> new Losses(exports, leftOut, group).judge(log, lost))
        .max(Comparator.comparing(ReadingProblem::grave));
  }

  /** What would make up for their fault. */
  List<Remedy> remedies(boolean someWereRead) {
    return switch (fault()) {
      case NO_TIME -> laterLegs();
      case DATE_ALONE -> someWereRead ? List.of() : MissingColumns.timeOfDay(export, guesses);
      case NO_WORK ->
          export.format().hasEvents()
              ? List.of()
              : List.of(someWereRead ? missingWork() : guesses.work());
      default -> List.of();
    };
  }

  private ReadingProblem judge(CallLog log, long lost) {
    long used = log.provenance().rows();
    Optional<String> pattern = pattern(log, (double) (lost + used));

    List<Remedy> remedies = remedies(true);
    return new ReadingProblem(
        "%s could not be used, against %s that could, %s because %s (%s:%s%s). %sWithout them a plan would be too low. %s"
            .formatted(
                Numerals.count((double) lost, "row"),
                Numerals.fixed((double) used, 0),
                lines.size() == lost ? "all" : Numerals.fixed(lines.size(), 0),
                group.cause().reason(),
                group.cause().file(),
                group.lines().get(0),
                group.example().isEmpty() ? "" : ", '%.60s'".formatted(group.example()),
                pattern.orElse(""),
                remedies.isEmpty()
                    ? "Mend them in the file. Or they may be no calls, to be filtered out."
                    : fault() == Fault.NO_TIME
                            && remedies.stream().anyMatch(it -> it.kind() == Remedy.Kind.WHERE)
                        ? "They may be later legs of the call above, which often starts with a phone menu: then only the agent's leg must be kept."
                        : "They may be calls like the others."),
        remedies.isEmpty() ? List.of(Remedy.Kind.WHERE.of()) : remedies,
        pattern.isPresent() || lost > used);
  }

  /** What the rows have in common, in a sentence unless their fault says it. */
  private Optional<String> pattern(CallLog log, double rows) {
    // Any log has callers who hung up, and any log of events has tickets that are still open.
    if (fault() == Fault.NO_WORK && (export.format().hasEvents() || hangUps().isPresent())) {
      return Optional.empty();
    }
    if (lines.size() >= MANY / 2 * rows
        && lines.size()
            >= STRETCH * lines.stream().filter(line -> !lines.contains(line - 1)).count()) {
      return Optional.of("They fill whole stretches of the file. ");
    }
    Set<Name> read = Set.copyOf(log.types());
    List<String> types = lostRows.stream().map(row -> cell(row, LogField.TYPE)).toList();
    if (types.size() >= STRETCH
        && Guesses.mostly(types, type -> !type.isEmpty() && !read.contains(Name.of(type)))) {
      return Optional.of("They are of types that no other row has. ");
    }

    // Cells that hold what cannot be read are a way of writing, and rows with no time a layout.
    Fault[] misread = {Fault.NO_TIME, Fault.DATE_ALONE, Fault.MISSPELLED};
    if (List.of(misread).contains(fault())) {
      return Optional.of("").filter(unsaid -> count(misread) >= Math.max(2, MANY * rows));
    }
    // Callers who hang up leave no work and no agent, and on a bad day they are many.
    boolean worked =
        Guesses.mostly(lostRows, row -> RowReader.isSomebody(cell(row, LogField.AGENT)));
    long blank = count(Fault.BLANK) + (worked ? count(Fault.NO_WORK) : 0);
    return Optional.of("").filter(unsaid -> blank >= Math.max(2, RULE * rows));
  }

  /** The remedy, if a column says that the lost rows' callers hung up. */
  private Optional<Remedy> hangUps() {
    return guesses
        .abandoned()
        .filter(mark -> !export.format().marks().containsKey(LogFormat.Mark.ABANDONED))
        .filter(mark -> Guesses.mostly(lostRows, guesses.unanswered()));
  }

  /** A column that only each call's last leg fills, as its total does, picks the agent's. */
  private List<Remedy> laterLegs() {
    List<Column> empty =
        export.layout().of(LogField.DATE, LogField.ARRIVED_AT).stream()
            .distinct()
            .filter(column -> lostRows.stream().allMatch(row -> row.peek(column).isEmpty()))
            .toList();
    List<Remedy> remedies = new ArrayList<>();
    empty.forEach(column -> remedies.add(Remedy.Kind.FILL_DOWN.of(guesses.name(column))));
    // A row that lacks only its date is under a merged cell, and is a call of its own.
    if (empty.containsAll(export.layout().of(LogField.ARRIVED_AT))
        && !export.layout().has(LogField.COUNT)) {
      remedies.add(
          guesses
              .filledOnlyIn(Look.ANYTHING, row -> !lines.contains(row.line() + 1))
              .map(column -> Remedy.Kind.WHERE.of(guesses.name(column) + "!="))
              .orElse(Remedy.Kind.WHERE.of()));
    }
    return remedies;
  }

  private Remedy missingWork() {
    Column work =
        export.layout().work().orElseGet(() -> export.layout().get(LogField.END)).columns().get(0);
    Optional<Remedy> elsewhere =
        guesses
            .filledOnlyIn(Look.DURATION, this::isLost)
            .filter(other -> export.layout().of(LogField.HANDLE_SECONDS).equals(List.of(work)))
            .filter(new WorkColumns(export, guesses).candidates()::contains)
            .map(
                other ->
                    LogField.HANDLE_SECONDS.in(guesses.name(work) + "|" + guesses.name(other)));
    String cells =
        lostRows.stream()
            .map(row -> row.peek(work))
            .distinct()
            .limit(5)
            .collect(Collectors.joining("|"));
    return hangUps()
        .or(() -> elsewhere)
        .orElse(Remedy.Kind.UNTIMED.of(guesses.name(work) + "=" + cells));
  }

  private Fault fault() {
    return group.cause().fault();
  }

  private boolean isLost(Row row) {
    return lines.contains(row.line());
  }

  private String cell(Row row, LogField field) {
    return export.layout().of(field).stream().findFirst().map(row::peek).orElse("");
  }

  private long count(Fault... kinds) {
    return count(faults.stream().filter(group -> List.of(kinds).contains(group.cause().fault())));
  }

  private static long count(Stream<LeftOut.Group> groups) {
    return groups.mapToLong(group -> group.lines().length()).sum();
  }
}
