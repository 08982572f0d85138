package dev.tandem.logs.sheet;

import com.google.common.primitives.Ints;
import dev.tandem.api.Name;
import dev.tandem.files.UserError;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The table on one worksheet of an Excel workbook. */
final class WorkbookSource extends Source {
  private record Candidate(Worksheet worksheet, Layout layout, boolean isTable) {}

  private final List<Worksheet> worksheets;
  private Optional<ReadingProblem> choice = Optional.empty();

  /** Reads the worksheet with a name or a number, if there is one, and otherwise chooses. */
  WorkbookSource(String name, Path file, Optional<String> wanted) {
    super(name);
    List<Worksheet> all = Worksheet.all(name, file);
    worksheets = wanted.map(title -> List.of(pick(all, title))).orElse(all);
  }

  @Override
  public List<ReadingProblem> notes() {
    return Stream.concat(super.notes().stream(), choice.stream()).toList();
  }

  @Override
  Optional<Layout> layout(Set<String> expected) {
    List<Candidate> candidates = new ArrayList<>();
    for (Worksheet worksheet : worksheets) {
      RowSample first = new RowSample(Layout.HEADER_WITHIN_ROWS);
      worksheet.scan(first::add);
      List<Row> rows = first.rows();
      Layout.of(worksheet, rows, expected)
          .map(found -> new Candidate(worksheet, found, rows.size() > 1 && found.usualWidth() > 1))
          .ifPresent(candidates::add);
    }
    Optional<Candidate> best =
        candidates.stream()
            .max(
                Comparator.comparing(Candidate::isTable)
                    .thenComparingLong(candidate -> candidate.layout().matches())
                    .thenComparing(candidate -> candidate.worksheet().visible()));
    if (best.isPresent() && candidates.size() > 1) {
      Worksheet chosen = best.get().worksheet();
      choice =
          Optional.of(
              ReadingProblem.warning(
                  "Only worksheet %s of %s was read. It also has %s, and a log may be on one of those."
                      .formatted(
                          chosen.label(),
                          name(),
                          labels(
                              candidates.stream()
                                  .map(Candidate::worksheet)
                                  .filter(other -> !other.equals(chosen)))),
                  Remedy.Kind.SHEET.of()));
    }
    return best.map(Candidate::layout);
  }

  private Worksheet pick(List<Worksheet> all, String wanted) {
    return all.stream()
        .filter(worksheet -> Name.of(worksheet.title()).equals(Name.of(wanted)))
        .findFirst()
        .or(
            () ->
                Optional.ofNullable(Ints.tryParse(wanted.strip()))
                    .filter(number -> number >= 1 && number <= all.size())
                    .map(number -> all.get(number - 1)))
        .orElseThrow(
            () ->
                new UserError(
                    "%s has no worksheet '%s'; it has %s"
                        .formatted(name(), wanted, labels(all.stream()))));
  }

  private static String labels(Stream<Worksheet> worksheets) {
    return NameList.of(worksheets.map(Worksheet::label).toList());
  }
}
