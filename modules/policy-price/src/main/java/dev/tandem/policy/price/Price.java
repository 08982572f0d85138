package dev.tandem.policy.price;

import dev.tandem.api.DeskView;
import org.jspecify.annotations.Nullable;

/**
 * The price of one second of an agent's time.
 *
 * @param wanted what the queue calls for
 * @param cap the most that the budget allows
 */
record Price(double wanted, double cap) {
  static Price of(DeskView desk, Outlook outlook, Backlog backlog, @Nullable WaitTarget target) {
    double wanted =
        target != null ? target.price(backlog) : QueueTarget.price(desk, outlook, backlog);
    if (desk.agentsOnDuty() == 0) {
      wanted = Math.max(wanted, outlook.fullPrice());
    }
    return new Price(wanted, BudgetPace.cap(desk, outlook));
  }

  double perSecond() {
    return Math.min(wanted, cap);
  }

  boolean capped() {
    return cap < wanted;
  }

  /** Whether wanting more would change nothing: the bots or the budget have no more to give. */
  boolean flatOut(Outlook outlook) {
    return capped() || wanted >= outlook.fullPrice();
  }
}
