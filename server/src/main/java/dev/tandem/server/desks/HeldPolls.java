package dev.tandem.server.desks;

import dev.tandem.contract.Refusal;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.DecideResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * The idle agents waiting on one desk. Work goes first to the person whom it is kept for, then to
 * whoever holds least, and then to whoever has waited longest.
 */
final class HeldPolls {
  /** How often a poll looks for what no call here announces: timeouts, and other replicas' work. */
  static final Duration TICK = Duration.ofMillis(100);

  private static final DecideResult NOTHING = new DecideResult(null, null);

  private record Poll(long deadline, Runnable check, CompletableFuture<DecideResult> reply) {
    /** Refuses the poll if its check does, and returns whether it did. */
    boolean failsCheck(PendingReplies replies) {
      try {
        check.run();
        return false;
      } catch (Refusal refusal) {
        replies.refuse(reply, refusal);
        return true;
      }
    }
  }

  /** An agent as they last described themselves. A retry gives one agent several polls. */
  private static final class Waiter {
    final List<Poll> polls = new ArrayList<>();
    Agent agent;

    /** The last pass over the waiters in which the desk was asked for this one. */
    long askedIn = -1;

    Waiter(Agent agent) {
      this.agent = agent;
    }
  }

  private final Map<String, Waiter> waiters = new LinkedHashMap<>();
  private long joinsSeen;
  private long pass;

  boolean isEmpty() {
    return waiters.isEmpty();
  }

  /** Holds a reply until there is work, or until a deadline on {@link System#nanoTime}. */
  void hold(Agent agent, long deadline, Runnable check, CompletableFuture<DecideResult> reply) {
    Waiter waiter = waiters.computeIfAbsent(agent.id(), id -> new Waiter(agent));
    waiter.agent = agent;
    waiter.polls.add(new Poll(deadline, check, reply));
  }

  /** Cheap enough to follow every call: it does nothing unless a task has joined a queue. */
  void offerNewWork(Desk desk, PendingReplies replies) {
    if (desk.queueJoins() == joinsSeen) {
      return;
    }
    joinsSeen = desk.queueJoins();
    pass++;
    // A round for each turn that somebody has. Taking a task puts a person's other seats back.
    int turn = desk.keepsTasks() ? -1 : 0;
    while (turn != Integer.MAX_VALUE && desk.hasWaiting()) {
      int next = Integer.MAX_VALUE;
      for (Iterator<Waiter> each = waiters.values().iterator();
          each.hasNext() && desk.hasWaiting(); ) {
        Waiter waiter = each.next();
        int theirs = desk.turnOf(waiter.agent);
        if (theirs > turn) {
          next = Math.min(next, theirs);
        } else if (askFor(waiter, desk, replies)) {
          each.remove();
        }
      }
      turn = next;
    }
  }

  /** Asks again for every agent, which also keeps them on duty, and ends the polls that are due. */
  void review(Desk desk, boolean endAll, PendingReplies replies) {
    long now = System.nanoTime();
    if (!waiters.isEmpty()) {
      desk.advance();
      joinsSeen = -1;
      offerNewWork(desk, replies);
    }
    waiters.values().removeIf(waiter -> askFor(waiter, desk, replies));
    for (Waiter waiter : waiters.values()) {
      for (Iterator<Poll> each = waiter.polls.iterator(); each.hasNext(); ) {
        Poll poll = each.next();
        if (endAll || now - poll.deadline() >= 0) {
          replies.answer(poll.reply(), NOTHING);
          each.remove();
        }
      }
    }
  }

  /** Ends every poll with no assignment. */
  void endAll(PendingReplies replies) {
    waiters.values().forEach(it -> it.polls.forEach(poll -> replies.answer(poll.reply(), NOTHING)));
    waiters.clear();
  }

  void refuseAll(Refusal why, PendingReplies replies) {
    waiters.values().forEach(it -> it.polls.forEach(poll -> replies.refuse(poll.reply(), why)));
    waiters.clear();
  }

  /** Asks unless this pass already has, and returns whether the agent's wait is over. */
  private boolean askFor(Waiter waiter, Desk desk, PendingReplies replies) {
    if (waiter.askedIn == pass) {
      return false;
    }
    waiter.askedIn = pass;
    List<Poll> polls = waiter.polls;
    polls.removeIf(poll -> poll.reply().isDone() || poll.failsCheck(replies));
    if (polls.isEmpty()) {
      return true;
    }
    try {
      boolean left = desk.hasLeft(waiter.agent.id());
      DecideResult decision = left ? NOTHING : desk.decide(null, waiter.agent, null);
      if (decision.assignment() == null && !left) {
        return false;
      }
      polls.forEach(poll -> replies.answer(poll.reply(), decision));
    } catch (Refusal refusal) {
      polls.forEach(poll -> replies.refuse(poll.reply(), refusal));
    }
    return true;
  }
}
