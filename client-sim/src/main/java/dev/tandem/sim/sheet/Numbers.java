package dev.tandem.sim.sheet;

import com.google.common.base.CharMatcher;
import com.google.common.base.Suppliers;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The numbers of one sheet: with a decimal point or comma, grouped or not, as percentages or with a
 * currency sign. Most can be read only one way. For {@code 1,234} the rest of the file decides.
 */
public final class Numbers {
  /** The decimal mark. */
  public enum Mark {
    POINT(".", ","),
    COMMA(",", ".");

    private final String decimal;
    private final String group;
    private final Pattern syntax;

    Mark(String decimal, String group) {
      this.decimal = decimal;
      this.group = group;
      this.syntax =
          Pattern.compile(
              "[-+]?(?=[%1$s]?\\d)([1-9]\\d{0,2}([%2$s]\\d{3})+|\\d*)([%1$s]\\d*)?([eE][-+]?\\d{1,2})?"
                  .formatted(decimal, group));
    }

    private boolean fits(String digits) {
      return syntax.matcher(digits).matches();
    }

    private BigDecimal read(String digits) {
      return new BigDecimal(digits.replace(group, "").replace(decimal, "."));
    }
  }

  private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');
  private static final CharMatcher MARK = CharMatcher.anyOf(".,");
  private static final CharMatcher UNIT =
      CharMatcher.whitespace().or(CharMatcher.anyOf("%$€£¥₪₹'"));
  private static final Pattern SPACED_GROUP = Pattern.compile("(?<=\\d)[\\h'’](?=\\d{3}(?!\\d))");

  private final Supplier<Optional<Mark>> markOfFile;

  /** Reads these columns, with the given mark if there is one. */
  public Numbers(Sheet sheet, Collection<Column> columns, Optional<Mark> given) {
    markOfFile = Suppliers.memoize(() -> given.or(() -> survey(sheet, columns)));
  }

  /** The number in a cell. */
  public double read(Row row, Column column) {
    String cell = row.require(column);
    return parse(row, cell)
        .orElseThrow(() -> new Unreadable(column.heading() + " is not a number", cell));
  }

  /** The number that some text from a row spells, if it spells one. */
  OptionalDouble parse(Row row, String text) {
    if (!text.isEmpty() && text.length() < 16 && DIGIT.matchesAllOf(text)) {
      return OptionalDouble.of((double) Long.parseLong(text));
    }
    String digits = digits(text);
    boolean point = Mark.POINT.fits(digits);
    boolean comma = Mark.COMMA.fits(digits);
    if (!point && !comma) {
      return OptionalDouble.empty();
    }
    Mark mark = point ? Mark.POINT : Mark.COMMA;
    if (point && comma && MARK.matchesAnyOf(digits)) {
      mark = settle(row, text);
    }
    return OptionalDouble.of(
        mark.read(digits).movePointLeft(text.contains("%") ? 2 : 0).doubleValue());
  }

  private Mark settle(Row row, String text) {
    return markOfFile
        .get()
        .orElseThrow(
            () ->
                row.error(
                    "'%s' may have decimals or thousands; give --decimal-mark point or --decimal-mark comma"
                        .formatted(text)));
  }

  private static Optional<Mark> survey(Sheet sheet, Collection<Column> columns) {
    Set<Mark> proven = EnumSet.noneOf(Mark.class);
    Set<Mark> possible = EnumSet.noneOf(Mark.class);
    sheet.survey(
        columns,
        cell -> {
          String digits = digits(cell);
          boolean point = Mark.POINT.fits(digits);
          if (point != Mark.COMMA.fits(digits)) {
            proven.add(point ? Mark.POINT : Mark.COMMA);
          } else if (point && MARK.matchesAnyOf(digits)) {
            possible.add(digits.contains(".") ? Mark.POINT : Mark.COMMA);
          }
        });
    if (!proven.isEmpty()) {
      return proven.size() == 1 ? proven.stream().findAny() : Optional.empty();
    }
    boolean plainPoints = possible.equals(EnumSet.of(Mark.POINT)) && !sheet.hintsAtDecimalComma();
    return plainPoints ? Optional.of(Mark.POINT) : Optional.empty();
  }

  private static String digits(String text) {
    return SPACED_GROUP.matcher(UNIT.trimFrom(text)).replaceAll("").replace('−', '-');
  }
}
