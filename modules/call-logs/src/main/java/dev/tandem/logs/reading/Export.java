package dev.tandem.logs.reading;

import com.google.common.base.Splitter;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.ReadingStopped;
import dev.tandem.logs.sheet.Sheet;
import dev.tandem.logs.sheet.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One table of a log, and how it is to be read.
 *
 * @param format the user's word, over the vendor's
 * @param problems that any export of its vendor may have
 */
record Export(
    Sheet sheet,
    Optional<Vendor> vendor,
    LogFormat format,
    LogColumns layout,
    List<ReadingProblem> problems) {
  /**
   * Finds the table and recognises its vendor.
   *
   * @throws ReadingStopped if it lacks a column that is needed
   */
  static Export of(Source source, LogFormat given) {
    Sheet found =
        given.spelling().noHeader()
            ? Sheet.headerless(source)
            : Sheet.find(source, expected(given));
    Optional<Vendor> vendor = Vendors.ALL.stream().filter(known -> known.made(found)).findFirst();
    Sheet sheet = vendor.map(known -> known.label(found)).orElse(found);
    given.spelling().filledDown().forEach(heading -> sheet.fillDown(sheet.require(heading)));
    List<ReadingProblem> problems = new ArrayList<>();
    LogFormat format = vendor.map(known -> known.under(given, sheet, problems)).orElse(given);
    Export export = new Export(sheet, vendor, format, new LogColumns(sheet, format), problems);
    MissingColumns.check(export);
    return export;
  }

  private static List<String> expected(LogFormat given) {
    Stream<String> named =
        Stream.of(LogField.values())
            .filter(field -> field.goesByItsName() || given.maps(field))
            .map(field -> given.columns().getOrDefault(field, field.toString()));
    return Stream.concat(named, Vendors.ALL.stream().flatMap(vendor -> vendor.signature().stream()))
        .flatMap(
            written ->
                Stream.concat(
                    Stream.of(written), Splitter.onPattern("[|+]").splitToStream(written)))
        // A number is a column's place, and would be found in the data.
        .filter(heading -> !heading.matches("\\s*\\d*\\s*"))
        .toList();
  }
}
