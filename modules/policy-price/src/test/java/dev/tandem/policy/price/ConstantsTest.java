package dev.tandem.policy.price;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.util.Durations;
import dev.tandem.policy.price.basis.Constant;
import dev.tandem.policy.price.basis.Tuning;
import dev.tandem.v1.PolicyChoice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual and the ablations say what the code does. */
class ConstantsTest {
  private static final Path ROOT = Path.of("../..");

  @Test
  void theManualHasEachConstantWithItsValue() throws IOException {
    Map<String, Double> listed = new HashMap<>();
    find("docs/contribute/tuning.md", "(?m)^\\| ([A-Z_]+) \\| ([\\d.,]+) \\|")
        .forEach(row -> listed.put(row.group(1), Double.valueOf(row.group(2).replace(",", ""))));

    assertThat(listed).hasSameSizeAs(Constant.values());
    assertThat(Constant.values())
        .allSatisfy(it -> assertThat(listed).containsEntry(it.name(), it.standard()));
  }

  @Test
  void thePseudocodeNamesEveryConstantAndNoOther() throws IOException {
    assertThat(
            find("docs/research/shadow-price.md", "\\b[A-Z][A-Z_]{3,}\\b")
                .map(MatchResult::group)
                .distinct())
        .filteredOn(word -> !word.equals("SEED"))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Constant.values()).map(Constant::name).toList());
  }

  @Test
  void theAblationsTakeOutEveryPart() throws IOException {
    assertThat(Files.readString(ROOT.resolve("modules/policy-price/ablations")).split("[^a-z-]+"))
        .containsAll(parts().toList());
  }

  @ParameterizedTest
  @MethodSource("parts")
  void thePolicyStillWorksWithoutAnyOnePart(String part) {
    assertThat(without(part).hire(5).calls(600, 7.5).botShare()).isBetween(0.1, 0.9);
  }

  @Test
  void anUnknownPartIsRefusedWithTheList() {
    assertThatThrownBy(() -> without("luck")).hasMessageContaining("one of optimism, ");
  }

  private static Stream<String> parts() {
    return Tuning.parts().stream().map(Constant::label);
  }

  private static Rig without(String part) {
    return new Rig(
        1,
        desk ->
            desk.setTargetWait(Durations.fromSeconds(60))
                .setPolicy(
                    PolicyChoice.newBuilder()
                        .setName("shadow-price")
                        .putParameters("without", part)),
        new Kind("t", 1, 200, 0.6));
  }

  private static Stream<MatchResult> find(String file, String pattern) throws IOException {
    return Pattern.compile(pattern).matcher(Files.readString(ROOT.resolve(file))).results();
  }
}
