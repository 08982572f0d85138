package dev.tandem.policy.price;

import dev.tandem.api.DeskView;
import dev.tandem.api.Reason;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.auction.Bid;
import dev.tandem.policy.price.control.Price;

/** What the policy says about a decision. */
final class Reasons {
  private static final String FIGURES =
      "With {} waiting, the {} s that an agent needs for this task are worth {}. The bot resolves"
          + " about {}% (at best {}%), so an attempt is worth {} and costs {}";

  private static final String WORTH_IT = FIGURES + ".";
  private static final String TOO_DEAR = FIGURES + ", which is too much.";
  private static final String AHEAD_OF_BUDGET =
      FIGURES + ", which is too much while spending is ahead of the budget's pace.";

  private Reasons() {}

  static Reason won(DeskView desk, Price price, double handling, Bid bid) {
    if (!price.staff().isAbsent()) {
      return weighed(WORTH_IT, price, handling, bid);
    }
    return Reason.of(
        desk.agentsOnDuty() == 0
            ? "No agent is on duty, so the bot tries first. It resolves about {}% and costs {}."
            : "No agent on duty can serve this type, so the bot tries first. It resolves about {}% and costs {}.",
        100 * bid.likely(),
        bid.record().cost(bid.likely()));
  }

  static Reason lost(Price price, double handling, Bid bid) {
    return bid.isSound()
        ? weighed(price.isCapped() ? AHEAD_OF_BUDGET : TOO_DEAR, price, handling, bid)
        : Reason.of(
            "The bot resolves only about {}% of such tasks, which is not worth the customer's time.",
            100 * bid.likely());
  }

  static Reason probe(Bid bid) {
    return Reason.of(
        "The bot resolves about {}% of these tasks at a cost of {}, which is not the best choice just now. It gets this one as a trial, in case it has improved.",
        100 * bid.likely(), bid.cost());
  }

  static Reason noBot(TypeView type, double funds) {
    return type.firstBot().isUp()
        ? Reason.of("The budget has {} left, which pays for no attempt.", funds)
        : Reason.of(
            "Every bot keeps erring or has stopped answering, so the task goes to a person.");
  }

  private static Reason weighed(String verdict, Price price, double handling, Bid bid) {
    return Reason.of(
        verdict,
        price.waiting(),
        handling,
        bid.worth(),
        100 * bid.likely(),
        100 * bid.success(),
        bid.saving(),
        bid.cost());
  }
}
