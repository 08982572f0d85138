package dev.tandem.contract.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.v1.ServiceLevel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServiceLevelTextTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"80%/20s", "80/20", "0.8/20s", " 80 % / 20 s ", "0,8/20", "80% within 20s"})
  void readsTheUsualSpellings(String text) {
    ServiceLevel level = ServiceLevelText.parse(text);

    assertThat(level.getShare()).isEqualTo(0.8);
    assertThat(level.getWithin().getSeconds()).isEqualTo(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "80%", "20s/80%", "100%/20s", "1/20s", "0/20s", "-80/20", "80%/0s"})
  void refusesWhatIsNoGoal(String text) {
    assertThatThrownBy(() -> ServiceLevelText.parse(text)).hasMessageContaining("'" + text + "'");
  }
}
