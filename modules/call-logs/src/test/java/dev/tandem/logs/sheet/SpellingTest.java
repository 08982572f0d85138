package dev.tandem.logs.sheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.logs.problem.ReadingStopped;
import dev.tandem.mutation.Mutator;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingTest {
  private static final Sheet SHEET = Sheet.find(Source.of("t.csv", "a\nb"), List.of("a"));
  private static final Row ROW = SHEET.sample(1).get(0);

  /** All of them nine in the morning on 16 March 2026. */
  private static final List<String> MOMENTS =
      List.of(
          "16/Mar/26 9:00 AM",
          "Mar 16, 2026, 9:00:00\u202fAM",
          "Monday, March 16, 2026 9:00 a.m.",
          "3/16/26 09:00 AM",
          "16.03.2026 09.00.00",
          "16/Mar/2026:09:00:00 +0000",
          "2026-03-16T09:00:00.000+0000",
          "2026-03-16T09:00-09:30",
          "2026-03-16 09:00:00.0000000000",
          "Mon Mar 16 2026 09:00:00 GMT+0100 (Central European Standard Time)",
          "２０２６／０３／１６　０９：００",
          "\u200e3/\u200e16/\u200e2026 \u200f\u200e9:00 AM",
          "2026年3月16日 午前9:00",
          "2026/3/16 上午 9:00:00",
          "20260316T090000Z",
          "1773651600.000000",
          "1773651600000",
          "1773651600000000",
          "1773651600000000000",
          "46097.375");

  @ParameterizedTest
  @FieldSource("MOMENTS")
  void readsAMoment(String text) {
    assertThat(moment(text, Optional.empty())).contains(LocalDateTime.of(2026, 3, 16, 9, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1d 2h                      | 93600
          1h 5m 3s                   | 3903
          1 days 02:03:04            | 93784
          1 day, 2:03:04.5           | 93784.5
          1d 02:03:04                | 93784
          1.02:03:04                 | 93784
          +01 02:03:04.000000        | 93784
          1970-01-02 02:03:04        | 93784
          2:03:04:05                 | 183845
          ' 00:04:00.000'            | 240
          12:04:00 AM                | 240
          2 Days 3 Hours 4 Minutes   | 183840
          1 hr, 2 mins and 3 secs    | 3723
          1,5 h                      | 5400
          250ms                      | 0.25
          ２４０                     | 240
          ０：０４：００             | 240
          4分5秒                     | 245
          """)
  void readsADuration(String text, double seconds) {
    assertThat(quantity(text)).hasValue(seconds);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1h30", "1w 2d", "1,234 s", "1:24:00:00", "4:00:00 PM", "10²", "5'", "1½"})
  void doesNotGuessAtADuration(String text) {
    assertThat(quantity(text)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"09:00-09:30", "9:00 - 9:15", "2026-03-16 09:00–10:00"})
  void theEndOfAnIntervalIsNotAnOffset(String text) {
    assertThat(TimestampText.of(text).time()).hasToString("Optional[09:00]");
    assertThat(TimestampText.of(text).offset()).isEmpty();
    assertThat(TimestampText.of(text).date()).isIn("", "2026-03-16");
  }

  @Test
  void twoOrFourDecimalsOfUnixTimeAreNotMinutesAndSeconds() {
    assertThat(moment("1773651600.12", Optional.empty()))
        .hasToString("Optional[2026-03-16T09:00:00.120]");
    assertThat(moment("1773651600.1234", Optional.empty())).isPresent();
  }

  @Test
  void aShortYearBeforeAColonIsNotTheHour() {
    assertThat(moment("16/Mar/20:09:00:00", Optional.empty()))
        .hasToString("Optional[2020-03-16T09:00]");
  }

  /** A spreadsheet saves a timestamp with milliseconds as mm:ss.0, and loses the rest. */
  @Test
  void minutesAndSecondsAreNotATimeOfDay() {
    assertThat(TimestampText.of("05:00.0").date()).isNotEmpty();
  }

  @Test
  void theOrderForDigitsDoesNotLoseADateWithItsMonthInLetters() {
    assertThat(moment("16/Mar/26 9:00 AM", Optional.of(DateOrder.MDY)))
        .hasToString("Optional[2026-03-16T09:00]");
  }

  @Test
  void aVeryLongNumberIsNeitherInfiniteNorAStackOverflow() {
    assertThat(quantity("9".repeat(400))).isEmpty();
    assertThat(quantity("1" + ",000".repeat(50_000))).isEmpty();
  }

  @Test
  void anyTextIsAMomentOrIsNot() {
    Mutator.check(
        MOMENTS,
        text -> {
          for (Optional<DateOrder> order :
              List.of(Optional.<DateOrder>empty(), Optional.of(DateOrder.DMY))) {
            try {
              moment(text, order)
                  .ifPresent(read -> assertThat(read.getYear()).isBetween(1800, 2999));
            } catch (ReadingStopped e) {
              assertThat(e).hasMessageContaining("do not settle it");
            }
          }
        });
  }

  @Test
  void anyTextIsAFiniteQuantityOrIsNot() {
    Mutator.check(
        List.of(
            "1,234.5",
            "1.234,5",
            "1 234",
            "$0.30",
            "65%",
            "1.85E+2",
            "0:03:05.5",
            "1d 2h 3.5m",
            "1 days 02:03:04",
            "P1DT3M5.5S",
            "1970-01-02 02:03:04",
            "12:04:00 AM"),
        text -> {
          try {
            quantity(text).ifPresent(value -> assertThat(value).isFinite());
          } catch (ReadingStopped e) {
            assertThat(e).hasMessageContaining("decimals or thousands");
          }
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          yyyy-MM-dd'T'HH:mm:ssxxx       | DMY
          yyyy-MM-dd HH:mm:ss.SSSxx      | MDY
          yyyyMMddHHmmss                 | YMD
          yyMMdd H:mm:ss                 | YMD
          d/M/yy H:mm:ss                 | DMY
          d.M.yyyy H.mm.ss               | DMY
          M/d/yyyy h:mm:ss a             | MDY
          dd/MMM/yy h:mm:ss a            | MDY
          MMM d, yyyy, h:mm:ss a         | DMY
          EEE MMM dd HH:mm:ss 'UTC' yyyy | MDY
          EEEE, d MMMM yyyy HH:mm:ss     | YMD
          """)
  void aWrittenMomentIsReadBack(String pattern, DateOrder order) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    Random random = new Random(1);
    for (int i = 0; i < Mutator.TRIES / 10; i++) {
      LocalDateTime moment =
          LocalDateTime.ofEpochSecond(random.nextLong(3_000_000_000L), 0, ZoneOffset.UTC);
      String text =
          format.format(moment.atOffset(ZoneOffset.ofTotalSeconds(1800 * random.nextInt(-24, 28))));

      assertThat(moment(text, Optional.of(order))).as(text).contains(moment);
    }
  }

  @Test
  void aWrittenQuantityIsReadBack() {
    Random random = new Random(1);
    for (int i = 0; i < Mutator.TRIES / 10; i++) {
      Duration length = Duration.ofSeconds(random.nextInt(1 << random.nextInt(1, 25)));
      Object[] parts = {
        length.toDays(), length.toHoursPart(), length.toMinutesPart(), length.toSecondsPart()
      };
      for (String form :
          List.of(
              "%dd %dh %dm %ds", "%d days %02d:%02d:%02d", "%d:%d:%02d:%02d", "P%dDT%dH%dM%dS")) {
        assertThat(quantity(String.format(Locale.ROOT, form, parts)))
            .hasValue((double) length.toSeconds());
      }
      double amount = random.nextInt(1 << random.nextInt(1, 30)) / 100.0;
      for (String language : List.of("en-US", "de-DE", "fr-FR", "de-CH", "sv-SE")) {
        String text = String.format(Locale.forLanguageTag(language), "%,.2f", amount);
        assertThat(quantity(text)).as(text).hasValueCloseTo(amount, within(1e-6));
      }
    }
  }

  private static Optional<LocalDateTime> moment(String text, Optional<DateOrder> order) {
    TimestampText parts = TimestampText.of(text);
    return new DateParser(SHEET, List.of(), order, Optional.empty())
        .parse(ROW, parts.date())
        .flatMap(date -> parts.time().map(date::atTime));
  }

  private static OptionalDouble quantity(String text) {
    NumberParser numbers = new NumberParser(SHEET, List.of(), Optional.empty());
    return new DurationParser(numbers, DurationParser.Unit.SECONDS).quantity(ROW, Row.clean(text));
  }
}
