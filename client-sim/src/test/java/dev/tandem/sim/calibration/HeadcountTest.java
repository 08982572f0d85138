package dev.tandem.sim.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tandem.api.Name;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.sim.workload.Workload;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeadcountTest {
  private static final long MONDAY = Instant.parse("2027-03-01T00:00:00Z").toEpochMilli();
  private static final long MINUTE = 60_000;

  /** Three agents, who are seldom all busy, work six hours on each weekday of two weeks. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aBreakIsNotCountedAsWagesThatCouldBeSaved(int hoursOff) {
    List<LoggedCall> calls = new ArrayList<>();
    for (int day = 0; day < 12; day += day == 4 ? 3 : 1) {
      for (int minute = 0; minute < 360; minute += 2) {
        long time =
            MONDAY + (day * 1440L + 9 * 60 + minute + (minute < 180 ? 0 : 60 * hoursOff)) * MINUTE;
        calls.add(new LoggedCall(time, Name.of("t"), 3 * MINUTE, 0, Name.of("a" + minute % 3)));
      }
    }
    CallLog log = CallLog.of("log", calls);
    BotRates rates = new BotRates();
    rates.add(Name.of("t"), BotRates.bot(Name.of("bot"), 0.5, 1, 0, Optional.empty()));
    Optional<Duration> fitted = Optional.empty();
    DeskModel model =
        new Calibrator(log, new Calibrator.Given(fitted, fitted, fitted, fitted, 1, false))
            .forPlanning();

    Headcount today = Headcount.logged(model.loggedStaff().orElseThrow(), Workload.of(log, rates));

    assertThat(today.most()).isEqualTo(3);
    assertThat(today.hours()).isCloseTo(3 * 6 * 5, withinPercentage(4));
  }
}
