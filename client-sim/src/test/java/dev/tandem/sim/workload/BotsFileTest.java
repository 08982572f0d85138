package dev.tandem.sim.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.logs.sheet.Source;
import dev.tandem.sim.setup.BotRates;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BotsFileTest {
  @Test
  void readsPercentagesAndMoneyAndFillsAGapWithABotThatFails() {
    BotRates botRates = read("a;Small;52,5 %;0,05 €\nb;SMALL;0,5;1\nb;large;1;2");

    assertThat(botRates.of(Name.of("A")))
        .containsExactly(new Instance.Bot("Small", 0.525, 0.05), new Instance.Bot("large", 0, 2));
    assertThat(botRates.of(Name.of("c"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a;bot;60;1          | bots.csv:2: success_rate must be from 0 to 1, or end in %: '60'
          a;bot;1;            | bots.csv:2: Cost is empty
          a;bot;1;1~A;Bot;1;1 | bots.csv:3: Bot is listed twice for A
          ~                   | bots.csv must list from 1 to 32 bots
          """)
  void refusesABadRow(String rows, String message) {
    assertThatThrownBy(() -> read(rows.replace('~', '\n'))).hasMessage(message);
  }

  @Test
  void aPricePerResolutionMayStandInForTheCostButNotDifferByType() {
    String file =
        "type,bot,success_rate,cost_per_resolution,failure_penalty\na,x,0.5,2,\na,y,0.5,1,0\nb,y,1,1,0\n";

    assertThat(
            BotsFile.read(Source.of("bots.csv", file), Optional.empty(), note -> {})
                .of(Name.of("b")))
        .containsExactly(new Instance.Bot("x", 0, 0, 2, 0.2), new Instance.Bot("y", 1, 0, 1, 0));
    assertThatThrownBy(
            () ->
                BotsFile.read(
                    Source.of("bots.csv", file + "b,x,0.5,3,"), Optional.empty(), note -> {}))
        .hasMessageStartingWith("bots.csv:5: x must have the same cost_per_resolution");
  }

  @Test
  void aMisspeltColumnIsNamed() {
    List<String> notes = new ArrayList<>();
    String file = "type,bot,success_rate,cost,per_resolution\na,x,0.5,0,1";

    BotsFile.read(Source.of("bots.csv", file), Optional.empty(), notes::add);

    assertThat(notes).containsExactly("In bots.csv, this column is ignored: per_resolution.");
  }

  private static BotRates read(String rows) {
    return BotsFile.read(
        Source.of("bots.csv", "Type;Bot;Success rate;Cost\n" + rows), Optional.empty(), note -> {});
  }
}
