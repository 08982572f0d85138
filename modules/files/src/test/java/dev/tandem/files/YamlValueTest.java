package dev.tandem.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlValueTest {
  @ParameterizedTest
  @ValueSource(strings = {"0.6", "'0.6'", "60%", "60 %", "0,6", "6e-1", ".6"})
  void readsANumberHoweverItIsSpelled(String written) {
    assertThat(parse(written).number("a share", share -> share <= 1)).isEqualTo(0.6);
  }

  @Test
  void keepsNamesThatYamlWouldTakeForSomethingElse() {
    assertThat(parse("[NO, 007, 1:30]").list().stream().map(YamlValue::text))
        .containsExactly("NO", "007", "1:30");
  }

  @Test
  void matchesKeysInAnyCaseAndFollowsMerges() {
    YamlMapping second =
        parse("- &base {Max-Wait: 90s, open: yes}\n- {<<: *base, open: no}")
            .list()
            .get(1)
            .mapping("max_wait", "open");

    assertThat(second.get("max_wait").duration()).hasSeconds(90);
    assertThat(second.get("open").bool()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          desk:~  prot: 1            | a.yaml:2: desk.prot is not a known key; the keys here are port
          desk:~  port: 1~  port: 2  | a.yaml:3: desk.port is given twice
          desk:~  port: 70000        | a.yaml:2: desk.port must be a whole number from 0 to 65535
          desk:~  port: 50.000       | a.yaml:2: desk.port must be a whole number
          desk:~  port:              | a.yaml:2: desk needs a value for port
          desk: [1]                  | a.yaml:1: desk must hold 'key: value' pairs
          desk:~  port: 1~ x: 2      | a.yaml:3: not valid YAML
          ~                          | a.yaml is empty
          """)
  void placesEachMistake(String lines, String message) {
    assertThatThrownBy(
            () ->
                parse(lines.replace('~', '\n'))
                    .mapping("desk")
                    .get("desk")
                    .mapping("port")
                    .get("port")
                    .integer(0, 65535))
        .hasMessageStartingWith(message);
  }

  private static YamlValue parse(String text) {
    return YamlValue.parse(TextFile.of("a.yaml", text));
  }
}
