package dev.tandem.logs.sheet;

import com.google.common.base.CharMatcher;
import com.google.common.base.Suppliers;
import dev.tandem.logs.problem.Remedy;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Reads the numbers of one sheet: with a decimal point or comma, grouped or not, as percentages or
 * with a currency sign. Most can be read only one way. For {@code 1,234} the rest of the file
 * decides.
 */
public final class NumberParser {
  /** The decimal mark. */
  public enum DecimalMark {
    POINT(".", ","),
    COMMA(",", ".");

    private final String decimal;
    private final String group;
    private final Pattern syntax;

    DecimalMark(String decimal, String group) {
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
      CharMatcher.whitespace().or(CharMatcher.anyOf("%$€£¥￥₪₹"));
  private static final Pattern SPACED_GROUP = Pattern.compile("(?<=\\d)[\\h'’](?=\\d{3}(?!\\d))");

  private final Supplier<Optional<DecimalMark>> markOfFile;

  /** Reads these columns, with the given mark if there is one. */
  public NumberParser(Sheet sheet, Collection<Column> columns, Optional<DecimalMark> given) {
    this(() -> given.or(() -> survey(sheet, columns, false)));
  }

  private NumberParser(Supplier<Optional<DecimalMark>> markOfFile) {
    this.markOfFile = Suppliers.memoize(markOfFile::get);
  }

  /** Reads numbers of things, which are whole except in a forecast. */
  public static NumberParser ofCounts(
      Sheet sheet, Collection<Column> columns, Optional<DecimalMark> given) {
    return new NumberParser(() -> given.or(() -> survey(sheet, columns, true)));
  }

  /** The number in a cell. */
  public double read(Row row, Column column) {
    String cell = row.require(column);
    return parse(row, cell).orElseThrow(() -> new BadRowException(column, "is not a number", cell));
  }

  /** The number that some text from a row spells, if it spells one. */
  OptionalDouble parse(Row row, String text) {
    if (!text.isEmpty() && text.length() < 16 && DIGIT.matchesAllOf(text)) {
      return OptionalDouble.of((double) Long.parseLong(text));
    }
    if (text.indexOf(':') >= 0) {
      return OptionalDouble.empty();
    }
    String digits = digits(text);
    boolean point = DecimalMark.POINT.fits(digits);
    boolean comma = DecimalMark.COMMA.fits(digits);
    if (!point && !comma) {
      return OptionalDouble.empty();
    }
    DecimalMark mark = point ? DecimalMark.POINT : DecimalMark.COMMA;
    if (point && comma && MARK.matchesAnyOf(digits)) {
      mark = settle(row, text);
    }
    return OptionalDouble.of(
        mark.read(digits).movePointLeft(isPercentage(text) ? 2 : 0).doubleValue());
  }

  static boolean isPercentage(String text) {
    return PlainSpelling.of(text).contains("%");
  }

  private DecimalMark settle(Row row, String text) {
    return markOfFile
        .get()
        .orElseThrow(
            () ->
                row.stop(
                    "'%s' may have decimals or thousands.".formatted(text),
                    Remedy.Kind.DECIMAL_MARK.of("point", "comma")));
  }

  private static Optional<DecimalMark> survey(
      Sheet sheet, Collection<Column> columns, boolean counts) {
    AtomicBoolean someWhole = new AtomicBoolean();
    Set<DecimalMark> proven = EnumSet.noneOf(DecimalMark.class);
    Set<DecimalMark> possible = EnumSet.noneOf(DecimalMark.class);
    sheet.survey(
        columns,
        cell -> {
          String digits = digits(cell);
          boolean point = DecimalMark.POINT.fits(digits);
          if (point != DecimalMark.COMMA.fits(digits)) {
            proven.add(point ? DecimalMark.POINT : DecimalMark.COMMA);
          } else if (point && MARK.matchesAnyOf(digits)) {
            possible.add(digits.contains(".") ? DecimalMark.POINT : DecimalMark.COMMA);
          } else if (point && !digits.equals("0")) {
            someWhole.set(true);
          }
        });
    if (!proven.isEmpty()) {
      return proven.size() == 1 ? proven.stream().findAny() : Optional.empty();
    }
    if (possible.size() != 1) {
      return Optional.empty();
    }
    boolean points = possible.contains(DecimalMark.POINT);
    if (counts) {
      // A forecast that gives three decimals gives them to every count.
      return Optional.of(points ? DecimalMark.COMMA : DecimalMark.POINT)
          .filter(mark -> someWhole.get() || (!points && sheet.isSeparatedBy(',')));
    }
    // Spreadsheets separate with semicolons where the comma is the decimal mark.
    return Optional.of(DecimalMark.POINT).filter(mark -> points && !sheet.isSeparatedBy(';'));
  }

  private static String digits(String text) {
    if (text.length() > PlainSpelling.LONGEST_VALUE) {
      return "";
    }
    // An apostrophe before a number keeps a spreadsheet off it, but one after it means minutes.
    String bare = UNIT.trimFrom(CharMatcher.is('\'').trimLeadingFrom(PlainSpelling.of(text)));
    return SPACED_GROUP.matcher(bare).replaceAll("");
  }
}
