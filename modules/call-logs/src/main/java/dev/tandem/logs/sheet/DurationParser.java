package dev.tandem.logs.sheet;

import com.google.common.base.Splitter;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the durations in a sheet: {@code 185}, {@code 0:03:05}, {@code 3m 5s}, {@code 1 day
 * 02:03:04} or {@code PT3M5S}.
 */
public final class DurationParser {
  /** What a bare number counts. */
  public enum Unit {
    MILLISECONDS(0.001, "ms|msecs?|millis|milliseconds?"),
    SECONDS(1, "s|secs?|seconds?|秒"),
    MINUTES(60, "m|mins?|minutes?|分|分钟"),
    HOURS(3600, "h|hrs?|hours?|時間|小时"),
    DAYS(86_400, "d|days?|日|天");

    private final double seconds;
    private final Pattern words;

    Unit(double seconds, String words) {
      this.seconds = seconds;
      this.words = Pattern.compile(words);
    }

    private static Optional<Unit> called(String word) {
      return Arrays.stream(values()).filter(unit -> unit.words.matcher(word).matches()).findAny();
    }
  }

  private static final Pattern CLOCK = Pattern.compile("\\d{1,6}(:[0-5]?\\d){1,2}([.,]\\d{1,9})?");

  /** Days before a clock: 1 days 02:03:04, 1d 02:03:04, 1:02:03:04, 1.02:03:04 or 1 02:03:04. */
  private static final Pattern DAYS_AND_CLOCK =
      Pattern.compile(
          "\\+?(\\d{1,9})(?: ?(?:d|days?),? ?|[:. ])((?:[01]?\\d|2[0-3]):\\d\\d:\\d\\d.*)");

  /** ServiceNow keeps a duration as that long after the start of 1970. */
  private static final Pattern SINCE_1970 =
      Pattern.compile("(1970-\\d\\d-\\d\\d) (\\d\\d:\\d\\d:\\d\\d)");

  /** A spreadsheet that takes 0:04:00 for a time of day saves it as 12:04:00 AM. */
  private static final Pattern MORNING = Pattern.compile("(0?[1-9]|1[012])(:\\d\\d:\\d\\d) ?am");

  private static final Pattern PART =
      Pattern.compile("(\\d++(?:\\.\\d++|,\\d\\d?+)?) *+(\\p{L}++)[ ,]*+(?:and )?");

  private final NumberParser numbers;
  private final Unit unit;
  private boolean assumedMinutes;

  public DurationParser(NumberParser numbers, Unit unit) {
    this.numbers = numbers;
    this.unit = unit;
  }

  /** The seconds in a cell. */
  public double seconds(Row row, Column column) {
    String cell = row.require(column);
    OptionalDouble bare =
        NumberParser.isPercentage(cell) ? OptionalDouble.empty() : numbers.parse(row, cell);
    if (bare.isPresent()) {
      return bare.getAsDouble() * unit.seconds;
    }
    return spelledOut(cell)
        .orElseThrow(() -> new BadRowException(column, "is not a duration", cell));
  }

  /** The number, or else the seconds, that some text spells. */
  public OptionalDouble quantity(Row row, String text) {
    OptionalDouble bare = numbers.parse(row, text);
    return bare.isPresent() ? bare : spelledOut(text);
  }

  /** Whether a duration such as 3:05 was taken for minutes and seconds with nothing to say so. */
  public boolean assumedMinutes() {
    return assumedMinutes;
  }

  private OptionalDouble spelledOut(String written) {
    if (written.length() > PlainSpelling.LONGEST_VALUE) {
      return OptionalDouble.empty();
    }
    String text = PlainSpelling.of(written).toLowerCase(Locale.ROOT);
    try {
      if (text.startsWith("p")) {
        return OptionalDouble.of(Duration.parse(text).toMillis() / 1e3);
      }
      return text.contains(":") ? withColons(text) : withUnits(text);
    } catch (DateTimeParseException | ArithmeticException e) {
      return OptionalDouble.empty();
    }
  }

  private OptionalDouble withColons(String text) {
    if (CLOCK.matcher(text).matches()) {
      return clock(0, text);
    }
    Matcher parts = DAYS_AND_CLOCK.matcher(text);
    if (parts.matches()) {
      return clock(Long.parseLong(parts.group(1)), parts.group(2));
    }
    if (parts.usePattern(SINCE_1970).matches()) {
      return clock(LocalDate.parse(parts.group(1)).toEpochDay(), parts.group(2));
    }
    return parts.usePattern(MORNING).matches()
        ? clock(0, Integer.parseInt(parts.group(1)) % 12 + parts.group(2))
        : OptionalDouble.empty();
  }

  private OptionalDouble clock(long days, String text) {
    if (!CLOCK.matcher(text).matches()) {
      return OptionalDouble.empty();
    }
    List<String> parts = Splitter.on(':').splitToList(text.replace(',', '.'));
    double total = parts.stream().mapToDouble(Double::parseDouble).reduce(0, (a, b) -> a * 60 + b);
    assumedMinutes |= parts.size() == 2 && unit == Unit.SECONDS;
    return OptionalDouble.of(
        parts.size() == 2 && unit == Unit.HOURS
            ? total * 60
            : total + Unit.DAYS.seconds * (double) days);
  }

  private static OptionalDouble withUnits(String text) {
    Matcher part = PART.matcher(text);
    double total = 0;
    do {
      Optional<Unit> counted = part.lookingAt() ? Unit.called(part.group(2)) : Optional.empty();
      if (counted.isEmpty()) {
        return OptionalDouble.empty();
      }
      total += Double.parseDouble(part.group(1).replace(',', '.')) * counted.get().seconds;
      part.region(part.end(), text.length());
    } while (part.regionStart() < text.length());
    // To the millisecond, so that 0.1h is 360 and not 360.00000000000006.
    return OptionalDouble.of(Math.rint(total * 1000) / 1000);
  }
}
