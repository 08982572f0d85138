package dev.tandem.server.desks;

import dev.tandem.desk.Agent;
import dev.tandem.desk.Decision;
import dev.tandem.desk.Desk;
import dev.tandem.desk.Refusal;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The idle agents waiting on one desk. Whoever has waited longest is offered work first. */
final class HeldPolls {
  /** How often a poll looks for what no call here announces: timeouts, and other replicas' work. */
  static final Duration TICK = Duration.ofMillis(100);

  private static final Decision NOTHING = new Decision(null, null);

  private record Poll(Agent agent, long deadline, CompletableFuture<Decision> reply) {}

  private final Set<Poll> polls = new LinkedHashSet<>();
  private long joinsSeen;

  boolean isEmpty() {
    return polls.isEmpty();
  }

  /** Holds a reply until there is work, or until a deadline on {@link System#nanoTime}. */
  void hold(Agent agent, long deadline, CompletableFuture<Decision> reply) {
    polls.add(new Poll(agent, deadline, reply));
  }

  /** Cheap enough to follow every call: it does nothing unless a task has joined a queue. */
  void offerNewWork(Desk desk, Outbox outbox) {
    if (desk.queueJoins() == joinsSeen) {
      return;
    }
    joinsSeen = desk.queueJoins();
    for (Iterator<Poll> each = polls.iterator(); each.hasNext() && desk.hasWaiting(); ) {
      if (settle(each.next(), desk, false, outbox)) {
        each.remove();
      }
    }
  }

  /** Asks again for every agent, which also keeps them on duty, and ends the polls that are due. */
  void review(Desk desk, boolean endAll, Outbox outbox) {
    long now = System.nanoTime();
    polls.removeIf(poll -> settle(poll, desk, endAll || now - poll.deadline() >= 0, outbox));
  }

  void refuseAll(Refusal why, Outbox outbox) {
    polls.forEach(poll -> outbox.refuse(poll.reply(), why));
    polls.clear();
  }

  /** Returns whether the poll is over. */
  private static boolean settle(Poll poll, Desk desk, boolean due, Outbox outbox) {
    if (poll.reply().isDone()) {
      return true;
    }
    try {
      boolean left = desk.hasLeft(poll.agent().id());
      Decision decision = left ? NOTHING : desk.decide(null, poll.agent(), null);
      if (decision.assignment() == null && !due && !left) {
        return false;
      }
      outbox.answer(poll.reply(), decision);
    } catch (Refusal refusal) {
      outbox.refuse(poll.reply(), refusal);
    }
    return true;
  }
}
