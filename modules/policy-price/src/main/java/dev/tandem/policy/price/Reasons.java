package dev.tandem.policy.price;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Reason;
import dev.tandem.policy.price.auction.Bid;
import dev.tandem.policy.price.control.Price;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the policy says about a decision. */
final class Reasons {
  private static final String FIGURES =
      "With {} waiting, the {} s that an agent needs for this task are worth {}. The bot resolves"
          + " about {}% (at best {}%), so an attempt is worth {} and costs {}";

  private static final String WORTH_IT = FIGURES + ".";
  private static final String TOO_DEAR = FIGURES + ", which is too much.";
  private static final String AHEAD_OF_BUDGET =
      FIGURES + ", which is too much while spending is ahead of the budget's pace.";

  private static final String AFTER_FAILURE = "That is its rate where the last bot has failed.";
  private static final String MOVED =
      "This ticket's words and details moved that chance from {}% to {}%.";
  private static final String NOT_MOVED =
      "This ticket's words and details did not move that chance.";
  private static final String FALLBACK =
      "If it fails, a second bot is worth trying too, at about {}%.";

  /** There are a few dozen, and a desk stores each once if it is always the same object. */
  private static final Map<List<String>, String> JOINED = new ConcurrentHashMap<>();

  private Reasons() {}

  static Reason won(DeskView desk, Price price, double handling, Bid bid) {
    if (!price.staff().isAbsent()) {
      return weighed(WORTH_IT, true, price, handling, bid);
    }
    return about(
        bid,
        true,
        bid.bot().after().isPresent()
            ? "No agent is there for this task, so another bot tries. It resolves about {}% and costs {}."
            : desk.agentsOnDuty() == 0
                ? "No agent is on duty, so the bot tries first. It resolves about {}% and costs {}."
                : "No agent on duty can serve this type, so the bot tries first. It resolves about {}% and costs {}.",
        100 * bid.likely(),
        bid.record().cost(bid.likely()));
  }

  static Reason lost(Price price, double handling, Bid bid) {
    return bid.isSound()
        ? weighed(price.isCapped() ? AHEAD_OF_BUDGET : TOO_DEAR, false, price, handling, bid)
        : about(
            bid,
            false,
            "The bot resolves only about {}% of such tasks, which is not worth the customer's time.",
            100 * bid.likely());
  }

  static Reason probe(Bid bid) {
    return about(
        bid,
        false,
        "The bot resolves about {}% of these tasks at a cost of {}, which is not the best choice just now. It gets this one as a trial, in case it has improved.",
        100 * bid.likely(),
        bid.cost());
  }

  static Reason noBot(List<BotView> bots, double funds) {
    return bots.stream().anyMatch(BotView::isUp)
        ? Reason.of("The budget has {} left, which pays for no attempt.", funds)
        : Reason.of(
            "Every bot keeps erring or has stopped answering, so the task goes to a person.");
  }

  private static Reason weighed(
      String verdict, boolean won, Price price, double handling, Bid bid) {
    return about(
        bid,
        won,
        verdict,
        price.waiting(),
        handling,
        bid.worth(),
        100 * bid.likely(),
        100 * bid.success(),
        bid.saving(),
        bid.cost());
  }

  /** Adds what else bore on the bid. */
  private static Reason about(Bid bid, boolean won, String verdict, double... figures) {
    String template = verdict;
    double[] all = figures;
    if (bid.bot().after().isPresent()) {
      template = joined(template, AFTER_FAILURE);
    }
    if (bid.prediction().isPresent() && bid.lift() == 0) {
      template = joined(template, NOT_MOVED);
    } else if (bid.prediction().isPresent()) {
      template = joined(template, MOVED);
      all = with(all, 100 * bid.record().successRate(), 100 * bid.likely());
    }
    Bid fallback = won ? bid.fallback().orElse(null) : null;
    if (fallback != null) {
      template = joined(template, FALLBACK);
      all = with(all, 100 * fallback.likely());
    }
    return Reason.of(template, all);
  }

  private static String joined(String first, String second) {
    return JOINED.computeIfAbsent(List.of(first, second), parts -> String.join(" ", parts));
  }

  private static double[] with(double[] figures, double... more) {
    double[] all = Arrays.copyOf(figures, figures.length + more.length);
    System.arraycopy(more, 0, all, figures.length, more.length);
    return all;
  }
}
