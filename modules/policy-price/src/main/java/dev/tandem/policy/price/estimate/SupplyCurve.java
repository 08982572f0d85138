package dev.tandem.policy.price.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The ways to buy human time from the bots, cheapest first. This is the static LP in closed form:
 * climb until the agents can cope, and the price of the last step is the dual, nu.
 *
 * <p>A type's first step is its bot with the least cost for each second saved. Each further step is
 * an upgrade to a bot that saves more, priced by the extra cost over the extra saving.
 */
final class SupplyCurve {
  /** One bot on one type: the seconds of work that an attempt saves, and its cost. */
  record Offer(double saving, double cost) {
    private static final Offer NO_BOT = new Offer(0, 0);

    private double priceOver(Offer held) {
      return Math.max(0, cost - held.cost) / (saving - held.saving);
    }
  }

  private record Step(double price, double saving) {}

  /** With nothing to pay for, every positive price gives the same decisions. */
  private static final double ANY_PRICE = 1;

  private static final int POINTS = 20;

  private final List<Step> steps = new ArrayList<>();
  private double freeSaving;
  private double paidSaving;
  private double cheapestPaid = Double.POSITIVE_INFINITY;

  /** Adds a type, of which there are so many tasks. */
  void add(double tasks, List<Offer> offers) {
    for (Offer offer : offers) {
      cheapestPaid =
          offer.cost > 0 ? Math.min(cheapestPaid, offer.priceOver(Offer.NO_BOT)) : cheapestPaid;
    }
    Offer held = Offer.NO_BOT;
    while (true) {
      Offer next = held;
      double price = Double.POSITIVE_INFINITY;
      for (Offer offer : offers) {
        if (offer.saving > held.saving && offer.priceOver(held) < price) {
          next = offer;
          price = offer.priceOver(held);
        }
      }
      if (next.equals(held)) {
        return;
      }
      double saving = tasks * (next.saving - held.saving);
      if (price > 0) {
        steps.add(new Step(price, saving));
        paidSaving += saving;
      } else {
        freeSaving += saving;
      }
      held = next;
    }
  }

  /** The price of the step at which so many seconds are saved: the top one, if none is enough. */
  private double priceToSave(double seconds) {
    steps.sort(Comparator.comparingDouble(Step::price));
    double price = standby();
    double saved = freeSaving;
    for (Step step : steps) {
      price = step.price;
      saved += step.saving;
      if (saved >= seconds) {
        break;
      }
    }
    return price;
  }

  /**
   * The dual for a need that is known only to within {@code uncertainty}. Near the foot of a much
   * dearer step this holds on to the step below, since a longer queue may make the dear one
   * needless.
   */
  double dualPrice(double need, double uncertainty, double slack) {
    return Math.min(priceToSave(need), (1 + slack) * priceToSave(need - uncertainty));
  }

  /** The geometric mean of the prices for a need that is anywhere from this to so much more. */
  double priceBeyond(double need, double more) {
    double logSum = 0;
    for (int i = 0; i <= POINTS; i++) {
      logSum += Math.log(priceToSave(need + more * i / POINTS));
    }
    return Math.exp(logSum / (POINTS + 1));
  }

  /** The geometric mean of the prices, by saving. Unlike a step's, it moves without jumps. */
  double typicalPrice() {
    double logSum = 0;
    for (Step step : steps) {
      logSum += step.saving * Math.log(step.price);
    }
    return paidSaving > 0 ? Math.exp(logSum / paidSaving) : standby();
  }

  /** With no paid step, that of a bot which is paid only while a free and better one is down. */
  private double standby() {
    return Double.isFinite(cheapestPaid) ? cheapestPaid : ANY_PRICE;
  }
}
