package dev.tandem.logs.reading;

import com.google.common.base.Splitter;
import dev.tandem.api.Name;
import dev.tandem.files.DurationText;
import dev.tandem.files.UserError;
import dev.tandem.logs.sheet.DateParser;
import dev.tandem.logs.sheet.DurationParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.TimestampText;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A test on one column: {@code outcome=answered|transferred}, {@code agent!=}, {@code talk>0} or
 * {@code date<2026-04-01}. Text matches as names do.
 */
public record RowFilter(String heading, String operator, String value) {
  private static final Pattern SYNTAX = Pattern.compile("([^=!<>]+)(!=|<=|>=|==|=|<|>)(.*)");

  /**
   * Reads a filter.
   *
   * @throws UserError with a message for the user
   */
  public static RowFilter parse(String written) {
    Matcher parts = SYNTAX.matcher(written);
    if (!parts.matches() || parts.group(1).isBlank()) {
      throw new UserError(
          "'" + written + "' is not a filter such as outcome=answered, agent!=none or talk>0");
    }
    RowFilter filter =
        new RowFilter(parts.group(1).strip(), parts.group(2), parts.group(3).strip());
    if (filter.operator.equals("=") && filter.value.matches("[<>] *-?\\d.*")) {
      throw new UserError(
          "'%s' would look for the text '%s'; write <= or >= to compare, or == to mean that text"
              .formatted(written, filter.value));
    }
    try {
      if (filter.comparesDates()) {
        var unused = LocalDate.parse(filter.value);
      } else if (filter.compares()) {
        var unused = filter.threshold();
      }
    } catch (DateTimeParseException | UserError e) {
      throw new UserError(
          "'" + written + "' must compare with a number, a duration or a date such as 2026-04-01");
    }
    return filter;
  }

  @Override
  public String toString() {
    // Without the space, a value that begins with = would join the operator.
    return heading + operator + (value.startsWith("=") ? " " : "") + value;
  }

  /** The test, on a sheet's own spellings. A cell that cannot be compared fails. */
  Predicate<Row> on(Function<Row, String> cell, DurationParser durations, DateParser dates) {
    if (comparesDates()) {
      LocalDate limit = LocalDate.parse(value);
      return row ->
          dates
              .parse(row, TimestampText.of(cell.apply(row)).date())
              .filter(date -> accepts(date.compareTo(limit)))
              .isPresent();
    }
    if (compares()) {
      double limit = threshold();
      return row ->
          durations.quantity(row, cell.apply(row)).stream()
              .anyMatch(quantity -> accepts(Double.compare(quantity, limit)));
    }
    return onText(cell);
  }

  Predicate<Row> onText(Function<Row, String> cell) {
    List<Name> listed = Splitter.on('|').splitToStream(value).map(Name::of).toList();
    return row -> listed.contains(Name.of(cell.apply(row))) != operator.equals("!=");
  }

  private boolean compares() {
    return operator.contains("<") || operator.contains(">");
  }

  private boolean comparesDates() {
    return compares() && value.matches("\\d{4}-.*");
  }

  private double threshold() {
    return value.matches("-?\\d{1,20}(\\.\\d{1,20})?")
        ? new BigDecimal(value).doubleValue()
        : DurationText.parse(value).toMillis() / 1e3;
  }

  private boolean accepts(int comparison) {
    return operator.contains(comparison == 0 ? "=" : comparison < 0 ? "<" : ">");
  }
}
