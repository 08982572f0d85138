package dev.tandem.sim.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.primitives.Longs;
import dev.tandem.api.Name;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.replay.Staffing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibratorTest {
  private static final long MONDAY = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
  private static final long HOUR = 3_600_000;
  private static final Calibrator.Given NOTHING =
      new Calibrator.Given(
          Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), 1, false);

  @Test
  void findsTheRingingWrapUpAndPatienceThatTheLogDoesNotShow() {
    DeskModel model = new Calibrator(desk(50, 5, 40, 300), NOTHING).asLogged().model();

    assertThat(model.overhead().ring()).hasSeconds(4);
    assertThat(model.overhead().wrapUp().toSeconds()).isBetween(30L, 50L);
    assertThat(model.patience().orElseThrow().toSeconds()).isBetween(260L, 380L);
    assertThat(model.alarm()).isEmpty();
  }

  @Test
  void theAgentsOfAQuietDeskAreOnDutyBetweenCalls() {
    CallLog log = desk(4, 2, 0, Double.POSITIVE_INFINITY);

    Calibrator.Staffed staffed = new Calibrator(log, NOTHING).asLogged();

    List<Staffing.Level> levels = staffed.staffing().teams().get(0).levels();
    double agentHours =
        IntStream.range(1, levels.size())
            .mapToDouble(
                i ->
                    levels.get(i - 1).agents()
                        * (double) (levels.get(i).from() - levels.get(i - 1).from())
                        / HOUR)
            .sum();
    assertThat(agentHours).isCloseTo(2 * 8 * 20, withinPercentage(15));
    assertThat(staffed.model().advises()).isTrue();
  }

  @Test
  void isJudgedOnDaysThatItWasNotFittedOn() {
    List<LoggedCall> calls = new ArrayList<>();
    Stream.of(desk(50, 5, 0, Double.POSITIVE_INFINITY), desk(50, 5, 70, Double.POSITIVE_INFINITY))
        .forEach(
            log -> {
              int parity = calls.isEmpty() ? 0 : 1;
              log.calls().stream()
                  .filter(call -> call.arrival() / (24 * HOUR) % 2 == parity)
                  .forEach(calls::add);
            });
    calls.sort(Comparator.comparingLong(LoggedCall::arrival));

    DeskModel model = new Calibrator(CallLog.of("log", calls), NOTHING).asLogged().model();

    assertThat(model.overhead().wrapUp().toSeconds()).isLessThan(5);
    assertThat(model.advises()).isFalse();
    assertThat(model.alarm().orElseThrow())
        .startsWith("The model does not match this log, so no recommendation");
  }

  @Test
  void otherStaffAreBelievedOnlyAsAWhatIfAndThenNeedTheirWrapUp() {
    Calibrator calibrator = new Calibrator(desk(50, 5, 40, Double.POSITIVE_INFINITY), NOTHING);

    Calibrator.Staffed whatIf = calibrator.whatIf(Staffing.constant(8));

    assertThat(calibrator.asGiven(Staffing.constant(8)).model().alarm().orElseThrow())
        .contains("--what-if");
    assertThat(whatIf.model().advises()).isTrue();
    assertThat(whatIf.staffing().overhead().wrapUp().toSeconds()).isBetween(30L, 50L);
  }

  @ParameterizedTest
  @CsvSource({"100,125,true", "100,74,false", "9,14,true", "9,14.1,false", "9,177,false"})
  void trustsWhatIsWithinAQuarterOrFiveSeconds(double recorded, double simulated, boolean trusted) {
    assertThat(new Calibration(recorded, simulated, "").trusted()).isEqualTo(trusted);
  }

  /**
   * Twenty days from 9 to 5. The agent who has been free longest takes a call, after 4 s of
   * ringing.
   */
  private static CallLog desk(double perHour, int agents, int wrapUp, double patience) {
    SplittableRandom random = new SplittableRandom(1);
    List<LoggedCall> calls = new ArrayList<>();
    long[] free = new long[agents];
    for (int day = 0; day < 20; day++) {
      for (double hour = 9 + random.nextExponential() / perHour;
          hour < 17;
          hour += random.nextExponential() / perHour) {
        long arrival = MONDAY + day * 24L * HOUR + Math.round(hour * HOUR);
        long handle = Math.round(240_000 * random.nextExponential());
        int agent = Longs.indexOf(free, Longs.min(free));
        long queued = Math.max(0, free[agent] - arrival);
        double stays = 1000 * patience * random.nextExponential();
        if (queued > stays) {
          calls.add(
              new LoggedCall(arrival, Name.of("a"), handle, (long) stays, null)
                  .withEnding(true, null));
        } else {
          free[agent] = arrival + queued + 4000 + handle + 1000L * wrapUp;
          calls.add(
              new LoggedCall(
                  arrival, Name.of("a"), handle, queued + 4000, Name.of("agent " + agent)));
        }
      }
    }
    return CallLog.of("log", calls);
  }
}
