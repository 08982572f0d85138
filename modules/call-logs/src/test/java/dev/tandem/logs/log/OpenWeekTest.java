package dev.tandem.logs.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tandem.api.Name;
import dev.tandem.contract.OpenClock;
import dev.tandem.v1.Calendar;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpenWeekTest {
  private static final Instant MONDAY = Instant.parse("2026-03-02T00:00:00Z");

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 3, 200})
  void findsTheHoursAndTheRateOfABusyDeskAndOfAQuietOne(double perHour) {
    CallLog log = log(calendar("mon-fri 09:00-17:00").build(), perHour, perHour < 1 ? 26 : 8);

    OpenWeek week = OpenWeek.of(log, DeclaredHours.NONE);

    assertThat(week.lines()).containsExactly("mon-fri 09:00-17:00");
    assertThat(log.calls().size() / week.hours()).isCloseTo(perHour, withinPercentage(10));
  }

  @Test
  void findsNightsAShortSaturdayAndAHoliday() {
    CallLog log =
        log(
            calendar("mon-fri 22:00-02:00", "sat 09:00-12:00").addHolidays("2026-03-11").build(),
            60,
            3);

    OpenWeek week = OpenWeek.of(log, DeclaredHours.NONE);

    assertThat(week.lines())
        .containsExactly(
            "mon 22:00-24:00",
            "tue-fri 00:00-02:00",
            "tue-fri 22:00-24:00",
            "sat 00:00-02:00",
            "sat 09:00-12:00");
    assertThat(week.hours()).isCloseTo(3 * 23 - 4, withinPercentage(1));
  }

  @Test
  void aQuietNightIsStillOpen() {
    List<LoggedCall> calls =
        new ArrayList<>(log(calendar("mon-sun 08:00-20:00").build(), 40, 2).calls());
    calls.addAll(log(calendar("mon-sun 20:00-08:00").build(), 0.5, 2).calls());
    calls.sort(Comparator.comparingLong(LoggedCall::arrival));

    assertThat(OpenWeek.of(CallLog.of("log", calls), DeclaredHours.NONE).lines())
        .containsExactly("mon-sun 00:00-24:00");
  }

  @Test
  void aWorkingWeekIsWholeUnlessMoreDaysAreDeclared() {
    CallLog log = log(calendar("mon-fri 09:00-17:00").build(), 30, 1);

    assertThat(OpenWeek.of(log, DeclaredHours.NONE).isWhole()).isTrue();
    assertThat(OpenWeek.of(log, declared("mon-sat 09:00-17:00")).isWhole()).isFalse();
  }

  @Test
  void aStrayDateDoesNotDiluteTheRate() {
    List<LoggedCall> calls =
        new ArrayList<>(log(calendar("mon-fri 09:00-17:00").build(), 30, 2).calls());
    calls.add(
        0, calls.get(0).withTimes(calls.get(0).arrival() - Duration.ofDays(3500).toMillis(), 0, 1));

    assertThat(OpenWeek.of(CallLog.of("log", calls), DeclaredHours.NONE).hours())
        .isCloseTo(80, withinPercentage(12));
  }

  @Test
  void mailThatComesAtAllHoursIsWorkForTheDeclaredOnes() {
    CallLog log = log(Calendar.getDefaultInstance(), 10, 2);

    OpenWeek week = OpenWeek.of(log, declared("mon-fri 09:00-17:00"));

    assertThat(week.hours()).isEqualTo(80);
    assertThat(week.callsOutside()).isCloseTo(10 * (2 * 168 - 80), withinPercentage(5));
  }

  private static DeclaredHours declared(String line) {
    return new DeclaredHours(ZoneOffset.UTC, List.of(line), OpenClock.of(calendar(line).build()));
  }

  private static Calendar.Builder calendar(String... open) {
    return Calendar.newBuilder().addAllOpen(List.of(open));
  }

  private static CallLog log(Calendar hours, double perHour, int weeks) {
    SplittableRandom random = new SplittableRandom(1);
    OpenClock clock = OpenClock.of(hours);
    List<LoggedCall> calls = new ArrayList<>();
    for (double hour = 0; hour < 168 * weeks; hour += random.nextExponential() / perHour) {
      Instant time = MONDAY.plusMillis(Math.round(hour * 3.6e6));
      if (clock.isOpen(time)) {
        calls.add(
            new LoggedCall(time.toEpochMilli(), Name.of("a"), 60_000, LoggedCall.UNKNOWN, null));
      }
    }
    return CallLog.of("log", calls);
  }
}
