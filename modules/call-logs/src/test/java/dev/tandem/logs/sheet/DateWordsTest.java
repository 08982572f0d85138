package dev.tandem.logs.sheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.logs.problem.ReadingStopped;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateWordsTest {
  private static final List<LocalDate> YEAR =
      IntStream.rangeClosed(1, 12).mapToObj(month -> LocalDate.of(2027, month, 16)).toList();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "es", "es-MX", "de", "de-AT", "fr", "fr-CA", "it", "pt-BR", "nl", "pl", "cs", "sk", "hr",
        "ru", "uk", "tr", "sv", "da", "nb", "fi", "hu", "ro", "el", "id", "ca", "hi",
        "ar", "zh", "ja", "ko"
      })
  void readsAYearInEachStyleAndNeverMisreadsAMonthAlone(String tag) {
    for (DateTimeFormatter style :
        List.of(
            DateTimeFormatter.ofLocalizedDate(FormatStyle.LONG),
            DateTimeFormatter.ofPattern("dd/MMM/yyyy"),
            DateTimeFormatter.ofPattern("EEE, d MMMM yyyy"))) {
      List<String> written =
          YEAR.stream().map(style.withLocale(Locale.forLanguageTag(tag))::format).toList();
      assertThat(read(written, Optional.empty())).as(written.toString()).isEqualTo(YEAR);
      for (int i = 0; i < 12; i++) {
        try {
          assertThat(read(List.of(written.get(i)), Optional.empty())).containsExactly(YEAR.get(i));
        } catch (ReadingStopped e) {

          assertThat(e).hasMessageContaining("depends on the language");
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          27/abr/27           | 2027-04-27
          27/févr./27         | 2027-02-27
          27-Mrz-27           | 2027-03-27
          27/AOUT/27          | 2027-08-27
          27/фев/27           | 2027-02-27
          27/四月/27           | 2027-04-27
          mar., 13 abr. 2027  | 2027-04-13
          27 thg 4, 2027      | 2027-04-27
          16/mei/27           | 2027-05-16
          Mo., 15.03.2027     | 2027-03-15
          """)
  void readsWhatOtherProgramsWrite(String written, LocalDate date) {
    assertThat(read(List.of(written), Optional.empty())).containsExactly(date);
  }

  @Test
  void aWordForNothingIsNoMonth() {
    assertThat(
            read(
                Stream.of("NaN", "null", "none", "nil", "tbd", "inf", "err")
                    .map("16 %s 2027"::formatted)
                    .toList(),
                Optional.empty()))
        .isEmpty();
  }

  @Test
  void aMonthThatLanguagesDisagreeOnGoesByTheOthersOrByTheUser() {
    assertThat(read(List.of("16 lip 2027", "16 sie 2027"), Optional.empty()))
        .startsWith(YEAR.get(6));
    assertThat(read(List.of("16 lip 2027"), Optional.of("hr"))).containsExactly(YEAR.get(5));
    assertThatThrownBy(() -> read(List.of("16 lip 2027"), Optional.empty()))
        .isInstanceOf(ReadingStopped.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"3:05 午後", "3:05 下午", "3:05 odp.", "3:05 em", "3:05 p. m.", "15:05 Uhr"})
  void readsTheHalfOfTheDay(String time) {
    assertThat(TimestampText.of("2027-03-16 " + time).time()).hasToString("Optional[15:05]");
  }

  private static List<LocalDate> read(List<String> dates, Optional<String> language) {
    Sheet sheet =
        Sheet.find(
            Source.of("t.csv", "day\tn\n" + String.join("\t1\n", dates) + "\t1"),
            List.of("day", "n"));
    Column day = sheet.require("day");
    DateParser parser = new DateParser(sheet, List.of(day), Optional.empty(), language);
    return sheet.sample(99).stream()
        .flatMap(row -> parser.parse(row, row.get(day)).stream())
        .toList();
  }
}
