package dev.tandem.policy.price.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.policy.price.estimate.SupplyCurve.Offer;
import java.util.List;
import org.junit.jupiter.api.Test;

class SupplyCurveTest {
  @Test
  void givesTheDualOfThePapersInstance() {
    double[] shares = {0.32, 0.08, 0.25, 0.2, 0.15};
    double[] success = {0.82, 0.35, 0.68, 0.25, 0.9};
    double[] service = {0.3, 0.85, 0.45, 0.75, 0.28};
    SupplyCurve supply = new SupplyCurve();
    double load = 0;
    for (int k = 0; k < shares.length; k++) {
      supply.add(shares[k], List.of(new Offer(success[k] / service[k], 1)));
      load += shares[k] / service[k];
    }
    assertThat(supply.dualPrice(load - 1, 0, 0.3)).isCloseTo(0.66176471, within(1e-8));
  }

  @Test
  void pricesAnUpgradeByTheExtraCostAndSkipsABotThatNeverPays() {
    SupplyCurve supply = new SupplyCurve();
    supply.add(1, List.of(new Offer(8, 7), new Offer(5, 6), new Offer(4, 1)));
    assertThat(supply.dualPrice(3, 0, 0.3)).isEqualTo(1 / 4.0);
    assertThat(supply.dualPrice(4.5, 0, 0.3)).isEqualTo(6 / 4.0);
    assertThat(supply.dualPrice(100, 0, 0.3)).isEqualTo(6 / 4.0);
    assertThat(supply.typicalPrice()).isCloseTo(Math.sqrt(6) / 4, within(1e-12));
  }

  @Test
  void holdsBackFromADearStepThatMayNotBeNeeded() {
    SupplyCurve supply = new SupplyCurve();
    supply.add(1, List.of(new Offer(4, 1)));
    supply.add(4, List.of(new Offer(1, 1)));
    assertThat(supply.dualPrice(4.1, 0.2, 0.3)).isEqualTo(1.3 / 4);
    assertThat(supply.dualPrice(4.3, 0.2, 0.3)).isEqualTo(1);
  }

  @Test
  void hasAPriceEvenWhenNothingIsForSale() {
    SupplyCurve supply = new SupplyCurve();
    supply.add(1, List.of(new Offer(4, 0), new Offer(3, 1)));

    assertThat(supply.typicalPrice()).isPositive();
  }

  @Test
  void aPaidStandbyBehindAFreeBotSetsTheScaleOfPrices() {
    SupplyCurve curve = new SupplyCurve();
    curve.add(10, List.of(new SupplyCurve.Offer(180, 0), new SupplyCurve.Offer(150, 3)));

    assertThat(curve.typicalPrice()).isEqualTo(0.02);
    assertThat(curve.dualPrice(1e6, 0, 0.3)).isEqualTo(0.02);
  }
}
