package dev.tandem.sim.desks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Lists;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.logs.log.Contents;
import dev.tandem.logs.log.LoggedCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class ExtrasTest {
  private static final Name FIRST = Name.of("first");
  private static final Name SECOND = Name.of("second");

  @Test
  void extrasKeepTheTicketsAndTheBotsRatesAndDoNotChangeEachOther() {
    OrdinaryDesk plain = DeskGenerator.draw(1, 1, false);
    OrdinaryDesk both = new Extras(true, true).addTo(plain);
    List<LoggedCall> tickets = both.workload().log().calls();

    assertThat(new Extras(false, false).addTo(plain)).isSameAs(plain);
    assertThat(both.conditions().maxBotAttempts()).isEqualTo(2);
    assertThat(
            Lists.transform(tickets, it -> it.withContents(Contents.NONE).withOutcomes(Map.of())))
        .isEqualTo(plain.workload().log().calls());
    assertThat(
            Lists.transform(
                new Extras(true, false).addTo(plain).workload().log().calls(),
                LoggedCall::contents))
        .isEqualTo(Lists.transform(tickets, LoggedCall::contents));
    Instance.Type type = both.workload().types().get(0);
    assertThat(type.bots())
        .hasSize(2)
        .allSatisfy(
            bot ->
                assertThat(rate(both, Name.of(bot.name()), ticket -> true))
                    .isCloseTo(bot.successRate(), within(0.025)));
  }

  @Test
  void desksDifferInWhatTheirTicketsTellAndInWhatASecondBotAdds() {
    List<Double> formGaps = new ArrayList<>();
    List<Double> rescued = new ArrayList<>();
    List<Boolean> spaced = new ArrayList<>();
    for (int number = 1; number <= 12; number++) {
      OrdinaryDesk plain = DeskGenerator.draw(1, number, false);
      OrdinaryDesk desk = new Extras(true, true).addTo(plain);
      formGaps.add(rate(desk, FIRST, onForm("a")) - rate(desk, FIRST, onForm("d")));
      rescued.add(
          rate(desk, SECOND, ticket -> Boolean.FALSE.equals(ticket.resolvedBy().get(FIRST)))
              / rate(desk, SECOND, ticket -> true));
      spaced.add(desk.workload().log().calls().get(0).contents().text().contains(" "));
    }

    assertThat(formGaps).anyMatch(gap -> Math.abs(gap) < 0.03).anyMatch(gap -> gap > 0.2);
    assertThat(rescued).anyMatch(share -> share < 0.4).anyMatch(share -> share > 0.7);
    assertThat(spaced).contains(true, false);
  }

  private static Predicate<LoggedCall> onForm(String form) {
    return ticket -> form.equals(ticket.contents().attributes().get("form"));
  }

  /** On some tickets of the commonest type. */
  private static double rate(OrdinaryDesk desk, Name bot, Predicate<LoggedCall> wanted) {
    Name type = Name.of(desk.workload().types().get(0).name());
    return desk.workload().log().calls().stream()
        .filter(wanted.and(ticket -> ticket.type().equals(type)))
        .mapToDouble(ticket -> Boolean.TRUE.equals(ticket.resolvedBy().get(bot)) ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
