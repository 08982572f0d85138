package dev.tandem.logs.sheet;

import java.text.DateFormatSymbols;
import java.text.Normalizer;
import java.time.Month;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The words that dates are written with in each of the JDK's languages. Loading them takes a second
 * or two, so a file in English never asks.
 */
final class DateWords {
  private static final Pattern WORD = Pattern.compile("([\\p{L}\\p{M}]+)\\.?");
  private static final Pattern ACCENT_OR_DOT = Pattern.compile("[\\u0300-\\u036f.\\h]");
  private static final Map<String, DateWords> LANGUAGES = new TreeMap<>();
  private static final Set<String> MORNING = new HashSet<>();
  private static final Set<String> AFTERNOON = new HashSet<>();

  static {
    for (Locale locale : Locale.getAvailableLocales()) {
      LANGUAGES.computeIfAbsent(locale.getLanguage(), unused -> new DateWords()).learn(locale);
    }
    // The root locale has no name by which it could be asked for.
    LANGUAGES.remove("");
    // Excel and older versions of Java write March so.
    LANGUAGES.computeIfAbsent("de", unused -> new DateWords()).name("Mrz", Month.MARCH);
  }

  private final Map<String, Set<Month>> names = new HashMap<>();
  private final Map<String, Set<Month>> beginnings = new HashMap<>();

  /** Weekdays, and such words as the "de" of "27 de abril de 2027". */
  private final Set<String> fillers = new HashSet<>();

  /**
   * A date with an English month and no other words, by the code of each language that it may be
   * in.
   *
   * @param cutShort whether any beginning of a name will do, as well as the usual short form
   */
  static Map<String, String> inEnglish(String date, boolean cutShort) {
    Map<String, String> readings = new TreeMap<>();
    LANGUAGES.forEach(
        (code, words) ->
            words.translate(date, cutShort).ifPresent(english -> readings.put(code, english)));
    return readings;
  }

  /** The "am" or "pm" that a word means, if all languages that have it agree. */
  static Optional<String> halfOfDay(String word) {
    boolean morning = MORNING.contains(key(word));
    return Optional.of(morning ? "am" : "pm")
        .filter(half -> morning != AFTERNOON.contains(key(word)));
  }

  private Optional<String> translate(String date, boolean cutShort) {

    boolean numeric = Pattern.compile("\\d+").matcher(date).results().count() >= 3;
    boolean needsMonth = !numeric;
    List<MatchResult> words = WORD.matcher(date).results().toList();
    StringBuilder english = new StringBuilder(date);
    // In Spanish, "mar" is Tuesday as well as March, so the month is the last word that may be one.
    for (int i = words.size() - 1; i >= 0; i--) {
      String word = key(words.get(i).group());
      Set<Month> months =
          names.getOrDefault(word, cutShort ? beginnings.getOrDefault(word, Set.of()) : Set.of());
      String meaning = " ";
      if (needsMonth && months.size() == 1) {
        meaning = months.iterator().next().name();
        needsMonth = false;
      } else if (!fillers.contains(word) || (numeric && AFTERNOON.contains(word))) {
        // Another language's filler must not swallow a "pm".
        return Optional.empty();
      }
      english.replace(words.get(i).start(), words.get(i).end(), meaning);
    }
    return needsMonth ? Optional.empty() : Optional.of(english.toString().strip());
  }

  private void learn(Locale locale) {
    for (Month month : Month.values()) {
      Stream.of(
              TextStyle.FULL,
              TextStyle.SHORT,
              TextStyle.FULL_STANDALONE,
              TextStyle.SHORT_STANDALONE)
          .forEach(style -> name(month.getDisplayName(style, locale), month));
    }
    DateFormatSymbols symbols = DateFormatSymbols.getInstance(locale);
    MORNING.add(key(symbols.getAmPmStrings()[0]));
    AFTERNOON.add(key(symbols.getAmPmStrings()[1]));
    String pattern =
        DateTimeFormatterBuilder.getLocalizedDateTimePattern(
            FormatStyle.LONG, FormatStyle.SHORT, IsoChronology.INSTANCE, locale);
    Stream.of(symbols.getWeekdays(), symbols.getShortWeekdays())
        .flatMap(Stream::of)
        .forEach(day -> fillers.addAll(words(day)));
    // In a pattern, letters stand for fields unless they are quoted.
    fillers.addAll(words(pattern.replaceAll("[a-zA-Z]+|'([^']*)'", " $1 ")));
  }

  private void name(String name, Month month) {
    for (String word : words(name)) {
      Set<Month> months = names.computeIfAbsent(word, unused -> new HashSet<>());
      if (months.add(month) && months.size() > 2) {
        // Such as the word for "month" in a language that numbers them.
        fillers.add(word);
      }
      for (int length = 3; length < word.length(); length++) {
        beginnings.computeIfAbsent(word.substring(0, length), unused -> new HashSet<>()).add(month);
      }
    }
  }

  private static List<String> words(String text) {
    return WORD.matcher(text).results().map(word -> key(word.group())).toList();
  }

  private static String key(String word) {
    String plain = Normalizer.normalize(word.toLowerCase(Locale.ROOT), Normalizer.Form.NFD);
    return ACCENT_OR_DOT.matcher(plain).replaceAll("");
  }
}
