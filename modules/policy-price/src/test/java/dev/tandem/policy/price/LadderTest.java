package dev.tandem.policy.price;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.policy.price.Ladder.Offer;
import java.util.List;
import org.junit.jupiter.api.Test;

class LadderTest {
  @Test
  void givesTheDualOfThePapersInstance() {
    double[] shares = {0.32, 0.08, 0.25, 0.2, 0.15};
    double[] success = {0.82, 0.35, 0.68, 0.25, 0.9};
    double[] service = {0.3, 0.85, 0.45, 0.75, 0.28};
    Ladder ladder = new Ladder();
    double load = 0;
    for (int k = 0; k < shares.length; k++) {
      ladder.add(shares[k], List.of(new Offer(success[k] / service[k], 1)));
      load += shares[k] / service[k];
    }
    assertThat(ladder.balancePrice(load - 1, 0)).isCloseTo(0.66176471, within(1e-8));
  }

  @Test
  void pricesAnUpgradeByTheExtraCostAndSkipsABotThatNeverPays() {
    Ladder ladder = new Ladder();
    ladder.add(1, List.of(new Offer(8, 7), new Offer(5, 6), new Offer(4, 1)));
    assertThat(ladder.balancePrice(3, 0)).isEqualTo(1 / 4.0);
    assertThat(ladder.balancePrice(4.5, 0)).isEqualTo(6 / 4.0);
    assertThat(ladder.balancePrice(100, 0)).isEqualTo(6 / 4.0);
    assertThat(ladder.typicalPrice()).isCloseTo(Math.sqrt(6) / 4, within(1e-12));
  }

  @Test
  void holdsBackFromADearRungThatMayNotBeNeeded() {
    Ladder ladder = new Ladder();
    ladder.add(1, List.of(new Offer(4, 1)));
    ladder.add(4, List.of(new Offer(1, 1)));
    assertThat(ladder.balancePrice(4.1, 0.2)).isEqualTo(1.2 / 4);
    assertThat(ladder.balancePrice(4.3, 0.2)).isEqualTo(1);
  }

  @Test
  void isFullAtNoPriceWhenNothingIsForSale() {
    Ladder ladder = new Ladder();
    ladder.add(1, List.of(new Offer(4, 0), new Offer(3, 1)));
    assertThat(ladder.fullPrice()).isZero();
    assertThat(ladder.typicalPrice()).isPositive();
  }
}
