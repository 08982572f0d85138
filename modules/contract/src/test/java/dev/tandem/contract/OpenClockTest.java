package dev.tandem.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.v1.Calendar;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenClockTest {
  private static final long MINUTE = Duration.ofMinutes(1).toNanos();
  private static final int SPAN = 10 * 24 * 60;

  private record Shift(DayOfWeek day, LocalTime from, LocalTime to) {
    static Shift draw(Random random) {
      LocalTime from = LocalTime.MIN.plusMinutes(random.nextInt(24 * 60));
      return new Shift(
          DayOfWeek.of(random.nextInt(1, 8)), from, from.plusMinutes(random.nextInt(1, 24 * 60)));
    }

    boolean covers(LocalDateTime time) {
      boolean started = time.getDayOfWeek() == day && !time.toLocalTime().isBefore(from);
      boolean beforeEnd = time.toLocalTime().isBefore(to);
      return from.isBefore(to)
          ? started && beforeEnd
          : started || (time.getDayOfWeek() == day.plus(1) && beforeEnd);
    }

    @Override
    public String toString() {
      return day + " " + from + "-" + to;
    }
  }

  @Test
  void aWeekendAndAHolidayAreSkipped() {
    OpenClock clock =
        OpenClock.of(
            Calendar.newBuilder()
                .setTimeZone("Europe/Rome")
                .addOpen("mon-fri 09:00-17:00")
                .addHolidays("2027-03-29")
                .build());
    Instant fridayAtFive = Instant.parse("2027-03-26T16:00:00Z");
    // Summer time began on the Sunday.
    Instant tuesdayAtNine = Instant.parse("2027-03-30T07:00:00Z");

    assertThat(clock.nextOpen(fridayAtFive)).isEqualTo(tuesdayAtNine);
    assertThat(clock.openBetween(fridayAtFive.minusMillis(1), tuesdayAtNine.plusMillis(2)))
        .isEqualTo(Duration.ofMillis(3));
  }

  /** Each date is that of a change of the clocks, if the zone has any. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Europe/Rome         | 2027-03-28 | skips an hour
          Europe/Rome         | 2150-10-25 | repeats an hour, far ahead
          America/Sao_Paulo   | 2018-11-04 | skips midnight
          America/Sao_Paulo   | 2019-02-17 | goes back over midnight
          Australia/Lord_Howe | 2027-04-04 | moves by half an hour
          Pacific/Apia        | 2011-12-30 | skips a whole day
          America/New_York    | 1970-01-06 | is still in 1969 at the epoch
          Asia/Kathmandu      | 2028-02-29 | is 45 minutes off the hour
          """)
  void agreesWithCountingMinutes(ZoneId zone, LocalDate date) {
    Random random = new Random(date.toEpochDay());
    Instant start = Instant.EPOCH.plus(Duration.ofDays(date.toEpochDay() - 5));
    for (int round = 0; round < 12; round++) {
      List<Shift> shifts = Stream.generate(() -> Shift.draw(random)).limit(round).toList();
      List<LocalDate> holidays =
          random.ints(random.nextInt(4), -2, 3).mapToObj(date::plusDays).toList();
      BitSet open = new BitSet();
      for (int minute = 0; minute < SPAN; minute++) {
        LocalDateTime local = LocalDateTime.ofInstant(start.plusSeconds(60L * minute), zone);
        open.set(
            minute,
            !holidays.contains(local.toLocalDate())
                && (shifts.isEmpty() || shifts.stream().anyMatch(shift -> shift.covers(local))));
      }
      Calendar.Builder calendar = Calendar.newBuilder().setTimeZone(zone.getId());
      shifts.forEach(shift -> calendar.addOpen(shift.toString()));
      holidays.forEach(day -> calendar.addHolidays(day.toString()));

      for (int sample = 0; sample < 20; sample++) {
        int from = random.nextInt(SPAN);
        compare(calendar.build(), start, open, from, random.nextInt(from, SPAN));
      }
    }
  }

  private static void compare(Calendar calendar, Instant start, BitSet open, int from, int to) {
    OpenClock clock = OpenClock.of(calendar);
    Instant time = start.plusSeconds(60L * from);
    long zero = Duration.between(Instant.EPOCH, start).toNanos();
    BitSet part = open.get(from, to);
    String where = calendar + " for " + (to - from) + " minutes from " + time;

    assertThat(clock.between(zero + from * MINUTE, zero + to * MINUTE))
        .as(where)
        .isEqualTo(part.cardinality() * MINUTE);
    assertThat(clock.after(zero + from * MINUTE, part.cardinality() * MINUTE))
        .as(where)
        .isEqualTo(zero + (from + part.length()) * MINUTE);
    assertThat(clock.isOpen(time)).as(where).isEqualTo(open.get(from));
    if (open.nextSetBit(from) >= 0) {
      assertThat(clock.nextOpen(time))
          .as(where)
          .isEqualTo(start.plusSeconds(60L * open.nextSetBit(from)));
    }
  }
}
