package dev.tandem.sim.desks;

import dev.tandem.v1.Calendar;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A generated desk's week, by the hour from Monday 00:00 UTC: when it is open, how busy, and how
 * staffed.
 */
final class Week {
  static final int HOURS = 7 * 24;
  private static final int SHIFT_HOURS = 4;

  private final int openDays;
  private final int opens;
  private final int closes;
  private final boolean shifts;
  private final double[] demand = new double[HOURS];
  private final int[] people = new int[HOURS];

  /** Draws a week with this many agents on its fullest shift. */
  Week(Dice dice, Channel channel, int agents) {
    boolean always = dice.chance(0.25);
    openDays = always ? 7 : dice.oneOf(List.of(5, 5, 6, 7));
    opens = always ? 0 : dice.whole(7, 9);
    closes = always ? 24 : opens + dice.oneOf(List.of(8, 8, 12));
    shifts = agents > 2 && (always || dice.chance(0.6));
    drawDemand(dice, dice.chance(0.7) ? dice.between(0.1, 1) * channel.outOfHours() : 0);
    drawShifts(agents, shifts ? dice.between(0.7, 1) : 0);
  }

  boolean isOpen(int hour) {
    return hour % HOURS / 24 < openDays && hour % 24 >= opens && hour % 24 < closes;
  }

  boolean closes() {
    return closes - opens < 24;
  }

  boolean hasShifts() {
    return shifts;
  }

  int openDays() {
    return openDays;
  }

  /** The share of a week's tickets that come in this hour. */
  double demand(int hour) {
    return demand[hour % HOURS];
  }

  int people(int hour) {
    return people[hour % HOURS];
  }

  IntStream openHours() {
    return IntStream.range(0, HOURS).filter(this::isOpen);
  }

  Calendar calendar() {
    Calendar.Builder calendar = Calendar.newBuilder();
    if (closes()) {
      calendar.addOpen(
          String.format(
              Locale.ROOT,
              "mon-%s %02d:00-%02d:00",
              List.of("fri", "sat", "sun").get(openDays - 5),
              opens,
              closes));
    }
    return calendar.build();
  }

  /** A peak in the morning and one later on, with busy Mondays and quiet weekends. */
  private void drawDemand(Dice dice, double outOfHours) {
    double morning = dice.between(9.5, 11.5);
    double later = dice.between(14, 19);
    double laterHeight = dice.between(0.5, 1);
    double base = dice.between(0.2, 0.8);
    double weekend = dice.between(0.5, 0.9);
    double[] days = {dice.between(1, 1.2), 1, 1, 1, 0.95, weekend, weekend};
    Arrays.setAll(
        demand,
        hour -> days[hour / 24] * (base + bump(hour, morning) + laterHeight * bump(hour, later)));
    double open = openHours().mapToDouble(this::demand).sum();
    double closed = Arrays.stream(demand).sum() - open;
    double inHours = closes() ? 1 - outOfHours : 1;
    Arrays.setAll(
        demand, hour -> demand[hour] * (isOpen(hour) ? inHours / open : outOfHours / closed));
  }

  private static double bump(int hour, double peak) {
    return Math.exp(-Math.pow((hour % 24 + 0.5 - peak) / 3, 2));
  }

  /** Each shift follows its demand, exactly at a {@code fit} of 1 and not at all at 0. */
  private void drawShifts(int agents, double fit) {
    double fullest = openHours().mapToDouble(this::shiftDemand).max().orElseThrow();
    openHours()
        .forEach(
            hour ->
                people[hour] =
                    (int) Math.ceil(agents * Math.pow(shiftDemand(hour) / fullest, fit)));
  }

  private double shiftDemand(int hour) {
    int start = hour - (hour % 24 - opens) % SHIFT_HOURS;
    return Arrays.stream(demand, start, start + SHIFT_HOURS).sum();
  }
}
