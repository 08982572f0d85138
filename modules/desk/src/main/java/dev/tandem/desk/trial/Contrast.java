package dev.tandem.desk.trial;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import com.google.common.primitives.Booleans;
import dev.tandem.desk.trial.TrialPeriod.Sum;
import dev.tandem.v1.Difference;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Compares the two sides of a trial on a ratio of sums, such as spend over tasks. Periods are the
 * unit, since the tasks of one period share a queue. The method is in docs/research/trials.md.
 */
public final class Contrast {
  /** The periods that each side must have before there is an interval. */
  static final int FEWEST_PERIODS = 10;

  private static final double RISK = 0.05;

  /** The intervals are at their narrowest, for what is known, at about eight times this. */
  private static final double MIXTURE = 15;

  /**
   * A side that steers turns luck in its own periods into a lasting change in its use of the bots,
   * which no comparison of those periods can show. On generated desks that nearly doubled its
   * error. Without this factor, two copies of shadow-price were told apart on about one desk in
   * seven.
   */
  private static final double STEERING = 2;

  private static final int HARMONICS = 3;
  private static final int DAYS = 7;

  /**
   * A period that is over.
   *
   * @param steered whether its side remembers what has happened, and so may have a controller
   * @param middle in local time
   */
  public record Unit(TrialPeriod period, boolean ofPolicy, boolean steered, ZonedDateTime middle) {}

  private final List<Unit> units;

  /** The same for every measure. It can be made only once both sides have periods. */
  private final Supplier<Regression> regression = Suppliers.memoize(this::regress);

  public Contrast(List<Unit> units) {
    this.units = units;
  }

  /** A side's sum over its periods. */
  double total(boolean ofPolicy, Sum sum) {
    return units.stream()
        .filter(unit -> unit.ofPolicy == ofPolicy)
        .mapToDouble(unit -> unit.period.get(sum))
        .sum();
  }

  boolean isSteered(boolean ofPolicy) {
    return units.stream().anyMatch(unit -> unit.ofPolicy == ofPolicy && unit.steered);
  }

  /** A side's periods in which a sum is not zero. */
  long periods(boolean ofPolicy, Sum sum) {
    return units.stream().filter(it -> it.ofPolicy == ofPolicy && it.period.get(sum) > 0).count();
  }

  /**
   * Empty until both sides have a figure.
   *
   * @param step what one task can add to the amount. No interval is narrower than the next task
   *     could show to be wrong, even if nothing has varied so far.
   */
  Optional<Difference> of(Sum amount, Sum count, double step) {
    Side policy = side(true, amount, count);
    Side control = side(false, amount, count);
    if (policy.periods == 0 || control.periods == 0) {
      return Optional.empty();
    }
    Difference.Builder difference =
        Difference.newBuilder()
            .setPolicyMean(policy.mean)
            .setControlMean(control.mean)
            .setEstimate(policy.mean - control.mean);
    if (Math.min(policy.periods, control.periods) < FEWEST_PERIODS) {
      return Optional.of(difference.build());
    }
    // How far each period pulls its side's ratio. Its traits explain a part of that.
    double[] pulls = new double[units.size()];
    for (int i = 0; i < pulls.length; i++) {
      Side side = units.get(i).ofPolicy ? policy : control;
      TrialPeriod period = units.get(i).period;
      pulls[i] = (period.get(amount) - side.mean * period.get(count)) * side.units / side.count;
    }
    // A controller holds the waits steady, at the cost of what follows from using the bots.
    boolean ofBots = amount == Sum.SPEND || amount == Sum.DISSATISFIED;
    Regression.Effect effect =
        regression.get().of(pulls, i -> ofBots && units.get(i).steered ? STEERING : 1);
    double estimate = difference.getEstimate() + effect.size();
    double least = Math.pow(step / policy.count, 2) + Math.pow(step / control.count, 2);
    double periods = (double) (policy.periods + control.periods);
    double radius =
        Math.sqrt(effect.variance() + least)
            * errors(periods, periods * regression.get().freedom());
    difference.setEstimate(estimate);
    if (Double.isFinite(radius)) {
      difference.setLower(estimate - radius).setUpper(estimate + radius);
    }
    return Optional.of(difference.build());
  }

  /**
   * The standard errors within which an estimate stays at every look: about 3.2 where one look
   * would need 2. There the likelihood ratio of the t statistic, under a normal prior on the
   * effect, reaches 1 / RISK.
   */
  static double errors(double periods, double freedom) {
    double shrink = MIXTURE / (MIXTURE + periods);
    double root = Math.pow(RISK * RISK * shrink, 1 / (freedom + 1));
    return root > shrink
        ? Math.sqrt(freedom * (1 - root) / (root - shrink))
        : Double.POSITIVE_INFINITY;
  }

  private record Side(double mean, double count, long periods, double units) {}

  private Side side(boolean ofPolicy, Sum amount, Sum count) {
    double all = total(ofPolicy, count);
    return new Side(
        total(ofPolicy, amount) / all,
        all,
        periods(ofPolicy, count),
        (double) periods(ofPolicy, Sum.ARRIVED));
  }

  private Regression regress() {
    return new Regression(Booleans.toArray(Lists.transform(units, Unit::ofPolicy)), traits());
  }

  /** What no coin can have changed: the hour, the weekday, and how many tasks came. */
  private double[][] traits() {
    double mean = units.stream().mapToDouble(it -> it.period.get(Sum.ARRIVED)).average().orElse(0);
    double spread =
        Math.sqrt(
            units.stream()
                .mapToDouble(it -> Math.pow(it.period.get(Sum.ARRIVED) - mean, 2))
                .average()
                .orElse(0));
    double[][] traits = new double[units.size()][2 * HARMONICS + DAYS + 2];
    for (int i = 0; i < traits.length; i++) {
      ZonedDateTime middle = units.get(i).middle;
      double angle = 2 * Math.PI * middle.toLocalTime().toSecondOfDay() / 86_400;
      int next = 0;
      for (int k = 1; k <= HARMONICS; k++) {
        traits[i][next++] = StrictMath.cos(k * angle);
        traits[i][next++] = StrictMath.sin(k * angle);
      }
      double traffic = spread == 0 ? 0 : (units.get(i).period.get(Sum.ARRIVED) - mean) / spread;
      traits[i][next++] = traffic;
      traits[i][next++] = traffic * traffic / 2;
      traits[i][next + middle.getDayOfWeek().getValue() - 1] = 1;
    }
    return traits;
  }
}
