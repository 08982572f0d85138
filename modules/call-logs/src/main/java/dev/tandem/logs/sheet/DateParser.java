package dev.tandem.logs.sheet;

import com.google.common.base.Joiner;
import com.google.common.base.Suppliers;
import dev.tandem.logs.problem.Remedy;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Reads the dates of one sheet. One that can be read several ways, such as 03/04/2026, is read in
 * the order that fits every other date in the file. If there is no single such order, the reading
 * stops.
 */
public final class DateParser {
  /** Nobody writes these with the month first, or with a short year first. */
  private static final Pattern DAY_FIRST =
      Pattern.compile(
          "\\d{1,2}\\. ?\\d{1,2}\\. ?\\d{4}\\D*|[, ]*\\d{1,2}[- /]*\\p{L}{3,}[- /]*\\d\\d\\D*");

  private static final Pattern YEAR_FIRST = Pattern.compile("\\d{4}\\D.*");

  private static final Pattern MONTH_NAME = Pattern.compile("[a-zA-Z]{3}");

  /** A log has few dates, but a column that was given by mistake may have millions of values. */
  private static final int MOST_REMEMBERED = 10_000;

  /** What fits all the dates of a file. No languages are listed if all its words are English. */
  private record Survey(Set<DateOrder> orders, Set<String> languages) {}

  private final Optional<DateOrder> given;
  private final Optional<String> language;
  private final Supplier<Survey> file;
  private final Map<String, Optional<LocalDate>> known = new HashMap<>();

  /** Reads these columns, in the given order and language if there are any. */
  public DateParser(
      Sheet sheet,
      Collection<Column> columns,
      Optional<DateOrder> given,
      Optional<String> language) {
    this.language = language;
    this.given = given;
    this.file = Suppliers.memoize(() -> survey(sheet, columns));
  }

  /** The date that some text from a row spells, if it spells one. */
  public Optional<LocalDate> parse(Row row, String text) {
    if (text.length() > PlainSpelling.LONGEST_VALUE) {
      return Optional.empty();
    }
    if (known.size() == MOST_REMEMBERED) {
      known.clear();
    }
    return known.computeIfAbsent(text, unused -> read(row, english(row, PlainSpelling.of(text))));
  }

  /** The text with its month in English. "lip" is July in Polish, but June in Croatian. */
  private String english(Row row, String text) {
    Map<String, String> readings = translations(text);
    if (Set.copyOf(readings.values()).size() > 1) {
      narrow(readings, file.get().languages()::contains);

      narrow(readings, DateWords.inEnglish(text, false)::containsKey);
    }
    if (Set.copyOf(readings.values()).size() > 1) {
      throw row.stop(
          "the month of '%s' depends on the language, and the other dates do not settle it."
              .formatted(text),
          Remedy.Kind.DATE_LANGUAGE.of(readings.keySet().toArray(String[]::new)));
    }
    return readings.values().stream().findAny().orElse(text);
  }

  private static void narrow(Map<String, String> readings, Predicate<String> wanted) {
    if (readings.keySet().stream().anyMatch(wanted)) {
      readings.keySet().removeIf(wanted.negate());
    }
  }

  private Map<String, String> translations(String text) {
    if (!DateOrder.isForeign(text)) {
      return Map.of();
    }
    Map<String, String> readings = DateWords.inEnglish(text, true);
    // Among hundreds of small languages almost any word is a month, so those must be asked for.
    readings
        .keySet()
        .removeIf(
            code ->
                language
                    .map(asked -> !asked.equals(code))
                    .orElse(code.length() > 2 && !code.equals("fil")));
    return readings;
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
      List<LocalDate> inFileOrder = readings(text, file.get().orders());
      if (inFileOrder.size() != 1) {
        throw row.stop(
            "'%s' may be %s, and the other dates do not settle it."
                .formatted(text, Joiner.on(" or ").join(readings)),
            Remedy.Kind.DATE_ORDER.of(
                fitting(text).stream()
                    .map(order -> order.name().toLowerCase(Locale.ROOT))
                    .toArray(String[]::new)));
      }
      readings = inFileOrder;
    }
    return readings.stream().findAny();
  }

  private Survey survey(Sheet sheet, Collection<Column> columns) {
    Set<String> languages = new HashSet<>();
    Set<String> seen = new HashSet<>();
    Set<DateOrder> orders = EnumSet.allOf(DateOrder.class);
    sheet.survey(
        columns,
        cell -> {
          String date = TimestampText.of(cell).date();
          if (seen.size() == MOST_REMEMBERED) {
            seen.clear();
          }
          if (date.length() > PlainSpelling.LONGEST_VALUE || !seen.add(date)) {
            return;
          }
          Map<String, String> readings = translations(date);
          if (languages.isEmpty()) {
            languages.addAll(readings.keySet());
          } else if (!Collections.disjoint(languages, readings.keySet())) {
            languages.retainAll(readings.keySet());
          }
          String english = readings.values().stream().findAny().orElse(date);
          if (!YEAR_FIRST.matcher(english).matches() && !fitting(english).isEmpty()) {
            orders.retainAll(fitting(english));
          }
        });
    return new Survey(orders, languages);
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
}
