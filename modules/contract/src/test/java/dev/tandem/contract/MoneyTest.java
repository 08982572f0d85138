package dev.tandem.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MoneyTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 2, 4, 7, 12})
  void aLongRunOfChargesAndRefundsComesOutAsOnPaper(int decimals) {
    Random random = new Random(decimals);
    BigDecimal onPaper = BigDecimal.ZERO;
    double sum = 0;
    for (int i = 0; i < 100_000; i++) {
      BigDecimal amount = BigDecimal.valueOf(random.nextInt(1_000_000_000) - 300_000_000, decimals);
      onPaper = onPaper.add(amount);
      sum = Money.plus(sum, amount.doubleValue());
    }

    assertThat(sum).isEqualTo(onPaper.doubleValue());
  }
}
