package dev.tandem.desk.model;

/**
 * The totals that a desk's history follows beside its waits, or how much they grew in some time.
 */
public record Activity(long toBot, long toPeople, double spend, long botErrors, long botTimeouts) {

  public static final Activity NONE = spending(0);

  public static Activity spending(double amount) {
    return new Activity(0, 0, amount, 0, 0);
  }

  public long tasks() {
    return toBot + toPeople;
  }

  public Activity plus(Activity other) {
    return add(other, 1);
  }

  public Activity minus(Activity other) {
    return add(other, -1);
  }

  private Activity add(Activity other, int sign) {
    return new Activity(
        toBot + sign * other.toBot,
        toPeople + sign * other.toPeople,
        spend + sign * other.spend,
        botErrors + sign * other.botErrors,
        botTimeouts + sign * other.botTimeouts);
  }
}
