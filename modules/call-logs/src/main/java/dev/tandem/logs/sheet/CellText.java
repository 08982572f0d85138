package dev.tandem.logs.sheet;

import com.google.common.base.Strings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;

/**
 * Spells a workbook's cells so that each can be read in only one way, whatever the options say
 * about text: dates with the year first, durations in three parts, and no number like 1.234.
 */
final class CellText {
  /** A serial number from here up is a date (1927 or later), and a lower one is a time. */
  private static final int FIRST_DATE = 10_000;

  private static final int LAST_DATE = 2_958_465;
  private static final MathContext EXCEL_PRECISION = new MathContext(15);
  private static final Pattern MIGHT_BE_THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}\\.\\d{3}");
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final LocalDate dayZero;
  private final Map<Integer, Format> formats = new HashMap<>();

  CellText(boolean countsFrom1904) {
    dayZero = countsFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
  }

  /** A formula gives the value that was saved with it, and an error its name, such as #N/A. */
  String of(Cell cell) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return oneLine(cell.getText());
    }
    Format format =
        formats.computeIfAbsent(
            Objects.requireNonNullElse(cell.getDataFormatId(), 0),
            id -> Format.of(id, Strings.nullToEmpty(cell.getDataFormatString())));
    double value = Double.parseDouble(number.toString());
    if (!Double.isFinite(value)) {
      return "#NUM!";
    }
    return format.temporal() && Math.abs(value) <= LAST_DATE
        ? temporal(value, format)
        : Strings.padStart(plain(value), value < 0 ? 0 : format.digits(), '0');
  }

  private String temporal(double days, Format format) {
    double seconds = Math.abs(days) * 86_400;
    Duration span =
        format.showsFractions()
            ? Duration.ofMillis(Math.round(seconds * 1000))
            : Duration.ofSeconds(Math.round(seconds));
    if (format.elapsed() || days < FIRST_DATE) {
      return (days < 0 && !span.isZero() ? "-" : "") + clock(span);
    }
    String date = dayZero.plusDays(span.toDays()).toString();
    Duration time = span.minusDays(span.toDays());
    return time.isZero() && !format.showsTime() ? date : date + " " + clock(time);
  }

  private static String clock(Duration span) {
    return padded(span.toHours(), 2)
        + (":" + padded(span.toMinutesPart(), 2))
        + (":" + padded(span.toSecondsPart(), 2))
        + (span.toMillisPart() == 0 ? "" : "." + padded(span.toMillisPart(), 3));
  }

  private static String padded(long number, int digits) {
    return Strings.padStart(Long.toString(number), digits, '0');
  }

  private static String plain(double value) {
    BigDecimal exact = BigDecimal.valueOf(value);
    String text =
        (value == Math.rint(value) ? exact : exact.round(EXCEL_PRECISION))
            .stripTrailingZeros()
            .toPlainString();
    return MIGHT_BE_THOUSANDS.matcher(text).matches() ? text + "0" : text;
  }

  /** A line break in a worksheet's cell is no sign of an open quote. */
  private static String oneLine(String text) {
    String unescaped =
        text.contains("_x")
            ? ESCAPE
                .matcher(text)
                .replaceAll(
                    escape ->
                        Matcher.quoteReplacement(
                            Character.toString(Integer.parseInt(escape.group(1), 16))))
            : text;
    return unescaped.replace("\r\n", " ").replace('\n', ' ').replace('\r', ' ');
  }

  /**
   * What a number format says about its cells.
   *
   * @param elapsed whether it counts past a day, as {@code [h]:mm:ss} does
   * @param digits how many a format such as {@code 000000} pads a number to
   */
  private record Format(
      boolean temporal, boolean elapsed, boolean showsTime, boolean showsFractions, int digits) {
    /** Literal text, padding, and colours, conditions and locales in brackets. */
    private static final Pattern DECORATION =
        Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[(?!(h+|m+|s+)])[^]]*+]|standard");

    static Format of(int id, String code) {
      String symbols = DECORATION.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
      // East Asian and Thai editions have built-in dates and times whose codes are not in the file.
      boolean local =
          code.isEmpty()
              && ((id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81));
      return new Format(
          local || symbols.matches(".*[ymdhs].*"),
          symbols.contains("["),
          symbols.matches(".*[hs].*"),
          symbols.matches(".*s]?[.,]0.*"),
          symbols.matches("0{1,20}") ? symbols.length() : 0);
    }
  }
}
