package dev.tandem.sim.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import dev.tandem.sim.replay.BotConduct.Ending;
import dev.tandem.sim.replay.BotConduct.HiddenFailures;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class BotConductTest {
  @Test
  void hiddenFailuresAreSharesOfTheFailuresAndLeaveTheSuccessesAlone() {
    BotConduct conduct =
        BotConduct.reliable(Duration.ZERO).hiding(new HiddenFailures(0.5, 0.1, Duration.ZERO));
    Multiset<Ending> endings = EnumMultiset.create(Ending.class);
    for (int coin = 0; coin < 100; coin++) {
      endings.add(conduct.ending(0, 0, (coin + 0.5) / 100, 0.6));
    }

    assertThat(endings)
        .hasToString("[SUCCESS x 60, FALSE_SUCCESS x 4, FAILURE x 16, TIMEOUT x 20]");
  }
}
