package dev.tandem.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.api.Estimator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EstimatorsTest {
  static List<Estimator> installed() {
    return ServiceLoader.load(Estimator.class).stream().map(ServiceLoader.Provider::get).toList();
  }

  static List<Estimator> intervals() {
    return List.of(new Hoeffding(), new KullbackLeibler(), new Wilson());
  }

  @Test
  void areFoundByName() {
    assertThat(installed())
        .extracting(Estimator::name)
        .containsExactlyInAnyOrder("empirical", "hoeffding", "kl", "wilson");
  }

  @Test
  void empiricalIsTheMeanAndStartsAtZero() {
    assertThat(new Empirical().upper(3, 4, 9)).isEqualTo(0.75);
    assertThat(new Empirical().lower(3, 4, 9)).isEqualTo(0.75);
    assertThat(new Empirical().upper(0, 0, 9)).isZero();
  }

  @Test
  void hoeffdingHasThePapersRadius() {
    assertThat(new Hoeffding().upper(50, 100, 2)).isCloseTo(0.6, within(1e-12));
    assertThat(new Hoeffding().lower(50, 100, 2)).isCloseTo(0.4, within(1e-12));
  }

  @Test
  void wilsonGivesTheUsualNinetyFivePercentInterval() {
    double level = 1.96 * 1.96 / 2;
    assertThat(new Wilson().lower(8, 10, level)).isCloseTo(0.4902, within(1e-4));
    assertThat(new Wilson().upper(8, 10, level)).isCloseTo(0.9433, within(1e-4));
  }

  @Test
  void klAfterOnlyFailuresIsTheRateThatWouldSeldomGiveThem() {
    double upper = new KullbackLeibler().upper(0, 10, Math.log(20));
    assertThat(Math.pow(1 - upper, 10)).isCloseTo(0.05, within(1e-8));
  }

  @ParameterizedTest
  @MethodSource("intervals")
  void ruleNothingOutBeforeTheFirstTrial(Estimator estimator) {
    assertThat(estimator.lower(0, 0, 5)).isZero();
    assertThat(estimator.upper(0, 0, 5)).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("installed")
  void surroundTheMeanAndAreNoWiderThanHoeffding(Estimator estimator) {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 2000; i++) {
      double trials = Math.exp(random.nextDouble(-2, 12));
      double successes = Math.floor(trials * random.nextDouble(1.2));
      double level = random.nextInt(40) / 2.0;
      double mean = Math.min(1, successes / trials);
      assertThat(estimator.upper(successes, trials, level))
          .isBetween(
              mean - 1e-7, Math.min(1, new Hoeffding().upper(successes, trials, level) + 1e-7));
      assertThat(estimator.lower(successes, trials, level))
          .isBetween(
              Math.max(0, new Hoeffding().lower(successes, trials, level) - 1e-7), mean + 1e-7);
    }
  }

  @ParameterizedTest
  @MethodSource("intervals")
  void missTheTrueRateNoMoreOftenThanTheRisk(Estimator estimator) {
    SplittableRandom random = new SplittableRandom(2);
    int misses = 0;
    for (int i = 0; i < 2000; i++) {
      double rate = random.nextDouble();
      double successes = random.doubles(40).map(luck -> luck < rate ? 1 : 0).sum();
      misses += estimator.upper(successes, 40, Math.log(20)) < rate ? 1 : 0;
    }
    assertThat(misses).isLessThan(2000 / 20);
  }
}
