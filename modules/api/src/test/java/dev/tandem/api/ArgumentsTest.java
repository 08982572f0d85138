package dev.tandem.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArgumentsTest {
  private static final Parameter<Double> SHARE =
      Parameter.number("share", "", 0, 1).withDefault("0.5");
  private static final Parameter<Double> LIMIT = Parameter.number("limit", "", 0, 9);
  private static final Parameter<Double> RATES = Parameter.number("p.", "", 0, 1);

  private static Arguments parse(Map<String, String> values) {
    return Arguments.parse(List.of(SHARE, LIMIT, RATES), values, Map.of());
  }

  @Test
  void aValueOverridesTheDefault() {
    assertThat(parse(Map.of()).get(SHARE)).isEqualTo(0.5);
    assertThat(parse(Map.of(" Share", " 0.25 ")).get(SHARE)).isEqualTo(0.25);
  }

  @Test
  void aParameterWithNoDefaultIsOptionalOrRequiredAsThePolicyAsks() {
    assertThat(parse(Map.of()).find(LIMIT)).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse(Map.of()).get(LIMIT))
        .withMessage("parameter limit is required: a number from 0 to 9");
  }

  @Test
  void valuesPerTypeFollowTheTypesName() {
    assertThat(parse(Map.of("p.Billing", "0.8", "p.a.b", "0.1")).perType(RATES))
        .isEqualTo(Map.of(Name.of("billing"), 0.8, Name.of("a.b"), 0.1));
  }

  @Test
  void anUnknownParameterIsRefusedWithTheValidOnes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse(Map.of("shar", "1")))
        .withMessage("unknown parameter 'shar'; valid are share, limit, p.<type>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.5", "-0.1", "NaN", "Infinity", "1e999", "0.5f", "", "half"})
  void aBadValueIsRefusedWithTheRange(String value) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse(Map.of("share", value)))
        .withMessageStartingWith("parameter share must be a number from 0 to 1");
  }
}
