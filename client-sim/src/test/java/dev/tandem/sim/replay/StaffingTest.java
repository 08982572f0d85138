package dev.tandem.sim.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.api.Name;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.sheet.Source;
import dev.tandem.sim.replay.Staffing.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class StaffingTest {
  private static final long MONDAY = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
  private static final long HOUR = 3_600_000;

  @Test
  void shiftsAddUpAndMayRunPastMidnight() {
    Staffing staffing = shifts("Sat - Mon,22:00,6am,1\nmonday,5,24:00,2");

    assertThat(staffing.teams().get(0).levels())
        .startsWith(
            new Level(MONDAY - 2 * HOUR, 1),
            new Level(MONDAY + 5 * HOUR, 3),
            new Level(MONDAY + 6 * HOUR, 2),
            new Level(MONDAY + 22 * HOUR, 3),
            new Level(MONDAY + 24 * HOUR, 1),
            new Level(MONDAY + 30 * HOUR, 0));
  }

  @Test
  void refusesAShiftThatItCannotRead() {
    assertThatThrownBy(() -> shifts("workdays,8:00,16:00,1"))
        .hasMessageStartingWith("s.csv:2: days");
    assertThatThrownBy(() -> shifts("mon,8:00,25:00,1")).hasMessageStartingWith("s.csv:2: to");
  }

  @Test
  void aLoggedAgentIsOnDutyThroughShortPausesAndTheLastStaysALittle() {
    CallLog log = log(call(0, "ann"), call(150, "ann"), call(160, "bo"), call(HOUR, "ann"));

    assertThat(Staffing.asLogged(log, Duration.ofMillis(60), Duration.ZERO).teams().get(0).levels())
        .containsExactly(
            new Level(10, 1),
            new Level(170, 2),
            new Level(260, 1),
            new Level(270 + HOUR / 4, 0),
            new Level(HOUR + 10, 1),
            new Level(HOUR + 110 + HOUR / 4, 0));
  }

  private static Staffing shifts(String rows) {
    return ShiftsFile.read(
        Source.of("s.csv", "days,from,to,agents\n" + rows), log(call(MONDAY, "ann")), note -> {});
  }

  private static LoggedCall call(long arrival, String agent) {
    return new LoggedCall(arrival, Name.of("a"), 100, 10, Name.of(agent));
  }

  private static CallLog log(LoggedCall... calls) {
    return CallLog.of("log", List.of(calls));
  }
}
