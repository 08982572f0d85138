package dev.tandem.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Splitter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeeklyHoursTest {
  /** Openings and closings are in hours from midnight on Monday. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                | 0 168
          mon-sun 00:00-24:00               | 0 168
          Monday - TUES  9:00 – 17:00       | 9 17 33 41
          mon, wed-thu 09:00-17:00          | 9 17 57 65 81 89
          sun-mon 09:00-17:00               | 9 17 153 161
          sun 22:00-06:00                   | 0 6 166 168
          mon 22:00-00:00                   | 22 24
          mon 09:00-13:00; mon 12:00-17:00  | 9 17
          """)
  void readsDaysAndHours(String lines, String hours) {
    int[] edges = new WeeklyHours(Splitter.on("; ").omitEmptyStrings().splitToList(lines)).edges();

    assertThat(
            Arrays.stream(edges)
                .mapToObj(minute -> "" + minute / 60)
                .collect(Collectors.joining(" ")))
        .isEqualTo(hours);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "09:00-17:00",
        "mon",
        "mon 9-17",
        "t 09:00-17:00",
        "mon- 09:00-17:00",
        "mon-wed-fri 09:00-17:00",
        "mon 09:00-09:00",
        "mon 09:60-17:00",
        "mon 24:00-06:00",
        "mon 09:00-24:01"
      })
  void refusesALineByItsPlace(String line) {
    assertThatThrownBy(() -> new WeeklyHours(List.of("tue 09:00-17:00", line)))
        .hasMessageStartingWith("open[1]: ");
  }
}
