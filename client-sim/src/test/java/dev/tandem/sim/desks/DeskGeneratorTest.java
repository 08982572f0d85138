package dev.tandem.sim.desks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.contract.DeskSettings;
import dev.tandem.logs.log.CallLog;
import dev.tandem.sim.replay.BotConduct;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.v1.Desk;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeskGeneratorTest {
  private static final PolicyVariant POLICY = PolicyVariant.expand("never-bot").get(0);

  @Test
  void aDeskDependsOnItsSeedAndNumberAlone() {
    OrdinaryDesk desk = DeskGenerator.draw(5, 2, true);
    OrdinaryDesk next = DeskGenerator.draw(5, 3, true);
    OrdinaryDesk again = DeskGenerator.draw(5, 2, true);

    assertThat(again.workload().log().calls()).isEqualTo(desk.workload().log().calls());
    assertThat(again.conditions()).isEqualTo(desk.conditions());
    assertThat(again.seeds()).isEqualTo(desk.seeds());
    assertThat(again.start(POLICY).desk()).isEqualTo(desk.start(POLICY).desk());
    assertThat(List.of(desk.seeds(), next.seeds(), DeskGenerator.draw(6, 2, true).seeds()))
        .doesNotHaveDuplicates();
  }

  @Test
  void imperfectReportsComeOnlyOnRequestAndChangeNothingElse() {
    OrdinaryDesk plain = DeskGenerator.draw(134, 1, false);
    OrdinaryDesk imperfect = DeskGenerator.draw(134, 1, true);

    assertThat(plain.conditions().assigner()).isEqualTo(Conditions.Assigner.DESK);
    assertThat(plain.conditions().bots())
        .isEqualTo(imperfect.conditions().bots().hiding(BotConduct.HiddenFailures.NONE));
    assertThat(imperfect.profile().traits())
        .isEqualTo(plain.profile().traits() + ", ticket system, timeouts, reopenings");
    assertThat(imperfect.workload().log().calls()).isEqualTo(plain.workload().log().calls());
    assertThat(imperfect.seeds()).isEqualTo(plain.seeds());
  }

  @Test
  void desksAreValidWithinTheirRangesAndOfEveryKind() {
    List<OrdinaryDesk.Profile> profiles = new ArrayList<>();
    for (int number = 1; number <= 40; number++) {
      OrdinaryDesk desk = DeskGenerator.draw(1, number, true);
      OrdinaryDesk.Profile profile = desk.profile();
      CallLog log = desk.workload().log();
      Desk told =
          DeskSettings.check(desk.start(POLICY).desk().toBuilder().setName("d").build()).values();

      assertThat(profile.agents()).isBetween(1, 100);
      assertThat(profile.ticketsPerDay()).isBetween(30L, 20_000L);
      assertThat(profile.days()).isBetween(3, 112);
      assertThat(desk.tickets()).isGreaterThanOrEqualTo(profile.days() < 112 ? 6_000 : 2_400);
      assertThat(Duration.ofMillis(log.lastArrival() - log.firstArrival()))
          .isLessThan(Duration.ofDays(profile.days()));
      assertThat(told.getHorizon()).isZero();
      assertThat(told.hasTargetWait()).isNotEqualTo(told.hasServiceLevel());
      assertThat(told.getCalendar().getOpenCount() == 0)
          .isEqualTo(profile.traits().matches(".*(undeclared|always open).*"));
      assertThat(told.getTypes(0).hasExpectedWork())
          .isEqualTo(profile.traits().contains("guesses"));
      assertThat(
              told.getTypesList().stream()
                  .anyMatch(it -> it.hasTargetWait() || it.hasServiceLevel()))
          .isEqualTo(profile.channel().endsWith(" and email"));
      profiles.add(profile);
    }

    assertThat(profiles).anyMatch(desk -> desk.agents() <= 2).anyMatch(desk -> desk.agents() > 50);
    assertThat(profiles.toString())
        .contains(
            "phone",
            "chat",
            "channel=email",
            "and email",
            "always open",
            "undeclared",
            "shifts",
            "seats",
            "skills",
            "hang-ups",
            "slow outcomes",
            "errors",
            "silence",
            "failures",
            "two bots",
            "per resolution",
            "guesses",
            "ticket system",
            "timeouts",
            "reopenings");
  }
}
