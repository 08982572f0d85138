package dev.tandem.logs.sheet;

import com.google.common.base.Suppliers;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads the dates of one sheet. One that can be read several ways, such as 03/04/2026, is read in
 * the order that fits every other date in the file. If there is no single such order, the reading
 * stops.
 */
public final class DateParser {
  /** Nobody writes these with the month first, or with a short year first. */
  private static final Pattern DAY_FIRST =
      Pattern.compile(
          "\\d{1,2}\\. ?\\d{1,2}\\. ?\\d{4}\\D*|\\d{1,2}[- /]?\\p{L}{3,}[- /]?\\d\\d\\D*");

  private static final Pattern YEAR_FIRST = Pattern.compile("\\d{4}\\D.*");

  private static final Pattern MONTH_NAME = Pattern.compile("[a-zA-Z]{3}");

  /** A log has few dates, but a column that was given by mistake may have millions of values. */
  private static final int MOST_REMEMBERED = 10_000;

  private final Optional<DateOrder> given;
  private final Supplier<Set<DateOrder>> ordersOfFile;
  private final Map<String, Optional<LocalDate>> known = new HashMap<>();

  /** Reads these columns, in the given order if there is one. */
  public DateParser(Sheet sheet, Collection<Column> columns, Optional<DateOrder> given) {
    this.given = given;
    this.ordersOfFile = Suppliers.memoize(() -> survey(sheet, columns));
  }

  /** The date that some text from a row spells, if it spells one. */
  public Optional<LocalDate> parse(Row row, String text) {
    if (text.length() > PlainSpelling.LONGEST_VALUE) {
      return Optional.empty();
    }
    if (known.size() == MOST_REMEMBERED) {
      known.clear();
    }
    return known.computeIfAbsent(text, unused -> read(row, PlainSpelling.of(text)));
  }

  private Optional<LocalDate> read(Row row, String text) {
    if (given.isPresent()) {
      Optional<LocalDate> date =
          (YEAR_FIRST.matcher(text).matches() ? DateOrder.YMD : given.get()).read(text);
      // The order is for dates in digits. 16/Mar/26 in another column may have one of its own.
      if (date.isPresent() || !MONTH_NAME.matcher(text).find()) {
        return date;
      }
      List<LocalDate> spelled = readings(text, fitting(text));
      return spelled.stream().findAny().filter(only -> spelled.size() == 1);
    }
    List<LocalDate> readings = readings(text, fitting(text));
    if (readings.size() > 1) {
      List<LocalDate> inFileOrder = readings(text, ordersOfFile.get());
      if (inFileOrder.size() != 1) {
        throw row.error(
            "'%s' may be %s, and the other dates do not settle it; give --date-order %s"
                .formatted(text, either(readings), either(fitting(text))));
      }
      readings = inFileOrder;
    }
    return readings.stream().findAny();
  }

  private static Set<DateOrder> survey(Sheet sheet, Collection<Column> columns) {
    Set<String> seen = new HashSet<>();
    Set<DateOrder> orders = EnumSet.allOf(DateOrder.class);
    sheet.survey(
        columns,
        cell -> {
          String date = TimestampText.of(cell).date();
          if (seen.size() == MOST_REMEMBERED) {
            seen.clear();
          }
          if (date.length() <= PlainSpelling.LONGEST_VALUE
              && seen.add(date)
              && !YEAR_FIRST.matcher(date).matches()
              && !fitting(date).isEmpty()) {
            orders.retainAll(fitting(date));
          }
        });
    return orders;
  }

  private static List<DateOrder> fitting(String text) {
    if (DAY_FIRST.matcher(text).matches() && DateOrder.DMY.read(text).isPresent()) {
      return List.of(DateOrder.DMY);
    }
    return Arrays.stream(DateOrder.values()).filter(order -> order.read(text).isPresent()).toList();
  }

  private static List<LocalDate> readings(String text, Collection<DateOrder> orders) {
    return orders.stream().flatMap(order -> order.read(text).stream()).distinct().toList();
  }

  private static String either(List<?> choices) {
    return choices.stream()
        .map(choice -> choice.toString().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(" or "));
  }
}
