package dev.tandem.policy.price;

import static java.util.Comparator.comparingDouble;

import java.util.ArrayList;
import java.util.List;

/**
 * The ways to buy human time from the bots, cheapest first. This is the static LP in closed form:
 * climb until the agents can cope, and the price of the last rung is the dual, nu.
 *
 * <p>A type's first rung is its bot with the least cost for each second saved. Each further rung is
 * an upgrade to a bot that saves more, priced by the extra cost over the extra saving.
 */
final class Ladder {
  /** One bot on one type: the seconds of work that an attempt saves, and its cost. */
  record Offer(double saving, double cost) {
    private static final Offer NO_BOT = new Offer(0, 0);

    private double priceOver(Offer held) {
      return Math.max(0, cost - held.cost) / (saving - held.saving);
    }
  }

  private record Rung(double price, double saving) {}

  /** With nothing to pay for, every positive price gives the same decisions. */
  private static final double ANY_PRICE = 1;

  private static final double NEARLY_ALL = 0.95;

  /** Rungs within this factor are close enough that taking the dearer does little harm. */
  private static final double CLOSE = 1.2;

  private final List<Rung> rungs = new ArrayList<>();
  private double freeSaving;
  private double paidSaving;

  /** Adds a type, of which there are so many tasks. */
  void add(double tasks, List<Offer> offers) {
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
        rungs.add(new Rung(price, saving));
        paidSaving += saving;
      } else {
        freeSaving += saving;
      }
      held = next;
    }
  }

  /** The price of the rung at which so many seconds are saved: the top one, if none is enough. */
  private double priceToSave(double seconds) {
    rungs.sort(comparingDouble(Rung::price));
    double price = ANY_PRICE;
    double saved = freeSaving;
    for (Rung rung : rungs) {
      price = rung.price;
      saved += rung.saving;
      if (saved >= seconds) {
        break;
      }
    }
    return price;
  }

  /** The price past which the bots have next to nothing more to give. */
  double fullPrice() {
    double nearlyAll = NEARLY_ALL * (freeSaving + paidSaving);
    return freeSaving >= nearlyAll ? 0 : priceToSave(nearlyAll);
  }

  /**
   * The dual for a need that is known only to within {@code doubt}. Near the foot of a much dearer
   * rung this holds on to the rung below, since a longer queue may make the dear one needless.
   */
  double balancePrice(double need, double doubt) {
    return Math.min(priceToSave(need), CLOSE * priceToSave(need - doubt));
  }

  /** The geometric mean of the prices, by saving. Unlike a rung's, it moves without jumps. */
  double typicalPrice() {
    double logSum = 0;
    for (Rung rung : rungs) {
      logSum += rung.saving * Math.log(rung.price);
    }
    return paidSaving > 0 ? Math.exp(logSum / paidSaving) : ANY_PRICE;
  }
}
