package dev.tandem.logs.sheet;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The order of year, month and day in a written date. */
public enum DateOrder {
  YMD,
  DMY,
  MDY;

  private static final Pattern TOKEN = Pattern.compile("\\d+|[\\p{L}\\p{M}]+");
  private static final Pattern FILLER =
      Pattern.compile("t|at|of|st|nd|rd|th|[年月日년월일]|(mon|tue|wed|thu|fri|sat|sun)[a-z]*");

  /** Two-digit years from here up are in the 1900s. */
  private static final int PIVOT_YEAR = 70;

  /** The date that the text spells in this order, if it spells one. */
  Optional<LocalDate> read(String text) {
    List<String> parts = parts(text);
    if (parts.size() != 3) {
      return Optional.empty();
    }
    String year = parts.get(name().indexOf('Y'));
    String month = parts.get(name().indexOf('M'));
    String day = parts.get(name().indexOf('D'));
    if (!year.matches("\\d{2}|\\d{4}") || !day.matches("\\d{1,2}")) {
      return Optional.empty();
    }
    try {
      return Optional.of(LocalDate.of(year(year), month(month), Integer.parseInt(day)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Whether the text has a day, a year and some word that is not an English month. */
  static boolean isForeign(String text) {
    List<String> tokens = tokens(text);
    List<String> words = tokens.stream().filter(token -> !token.matches("\\d+")).toList();
    int numbers = tokens.size() - words.size();
    return numbers >= 2 && !words.isEmpty() && (tokens.size() > 3 || named(words.get(0)).isEmpty());
  }

  private static List<String> tokens(String text) {
    return TOKEN
        .matcher(text.toLowerCase(Locale.ROOT))
        .results()
        .map(MatchResult::group)
        .filter(token -> !FILLER.matcher(token).matches())
        .toList();
  }

  private List<String> parts(String text) {
    List<String> tokens = tokens(text);
    if (tokens.size() != 1 || !tokens.get(0).matches("\\d{6}|\\d{8}")) {
      return tokens;
    }
    String packed = tokens.get(0);
    int second = this == YMD ? packed.length() - 4 : 2;
    return List.of(
        packed.substring(0, second),
        packed.substring(second, second + 2),
        packed.substring(second + 2));
  }

  private static int year(String digits) {
    int year = Integer.parseInt(digits);
    if (digits.length() == 2) {
      return year + (year < PIVOT_YEAR ? 2000 : 1900);
    }
    if (year < 1800 || year > 2999) {
      throw new DateTimeException("not a year: " + digits);
    }
    return year;
  }

  private static Month month(String token) {
    if (token.matches("\\d{1,2}")) {
      return Month.of(Integer.parseInt(token));
    }
    return named(token).orElseThrow(() -> new DateTimeException("not a month: " + token));
  }

  private static Optional<Month> named(String token) {
    String start = token.toUpperCase(Locale.ROOT);
    return Arrays.stream(Month.values())
        .filter(month -> start.length() >= 3 && month.name().startsWith(start))
        .findFirst();
  }
}
