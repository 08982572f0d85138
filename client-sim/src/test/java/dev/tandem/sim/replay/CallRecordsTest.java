package dev.tandem.sim.replay;

import static dev.tandem.sim.replay.CallRecords.Disposition.ANSWERED;
import static dev.tandem.sim.replay.CallRecords.Disposition.HUNG_UP;
import static dev.tandem.sim.replay.CallRecords.Disposition.RESOLVED_BY_BOT;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.sim.replay.CallRecords.Disposition;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CallRecordsTest {
  private static final Disposition[] ENDS = {
    ANSWERED, ANSWERED, ANSWERED, HUNG_UP, HUNG_UP, RESOLVED_BY_BOT
  };
  private static final double[] WAITS = {0, 20, 30, 20, 80, 0};

  @Test
  void theMeanWaitIncludesThoseWhoHungUpButTheLongestDoesNot() {
    assertThat(measure(ReplayMetric.MEAN_WAIT_SECONDS)).isEqualTo(150 / 5.0);
    assertThat(measure(ReplayMetric.MAX_WAIT_SECONDS)).isEqualTo(30);
  }

  @Test
  void theServiceLevelCountsOnlyAHangUpAfterTheThresholdAsLate() {
    assertThat(measure(ReplayMetric.SERVICE_LEVEL)).isEqualTo(2 / 4.0);
    assertThat(measure(ReplayMetric.ANSWERED_WITHIN_THRESHOLD)).isEqualTo(2 / 5.0);
  }

  private static double measure(ReplayMetric metric) {
    CallRecords records = new CallRecords(ENDS.length);
    System.arraycopy(ENDS, 0, records.dispositions, 0, ENDS.length);
    System.arraycopy(WAITS, 0, records.waitSeconds, 0, ENDS.length);
    return records.measure(
        metric, ImmutableIntArray.copyOf(IntStream.range(0, ENDS.length)), Duration.ofSeconds(20));
  }
}
