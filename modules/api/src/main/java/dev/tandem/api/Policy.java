package dev.tandem.api;

import java.util.List;
import java.util.Optional;

/**
 * Answers a desk's two questions: is a bot attempt worth it, and which queue goes first?
 *
 * <p>A policy is arithmetic on the view that it is handed. Calls to one instance never overlap, so
 * it needs no locks. It runs on the path of every task and must not block. It must take time and
 * randomness from the view, and keep what it wants to remember in a {@link Memory}: an instance may
 * be replaced between any two calls, and the desk's decisions must not change when it is. Views are
 * valid only during the call.
 *
 * <p>The desk enforces skills, {@code human_only}, priorities, {@code max_wait} and the budget, and
 * keeps tasks from a bot that is down. When a policy throws or answers illegally, the task goes to
 * a person, or the oldest task is served.
 *
 * <p>If 5 of a policy's last 64 calls on a desk took over 50 ms, the server suspends it there for a
 * minute, and treats it as if it threw. If a call has not returned after 10 seconds, {@code
 * /healthz} answers 503 and the log names the plug-in.
 */
public interface Policy {
  /**
   * Routes a new {@linkplain DeskView#task task} of the given type. The view does not count the
   * task yet. Not called for {@linkplain TypeView#humanOnly human-only} types, nor for a repeated
   * task id.
   */
  Route route(DeskView desk, TypeView type);

  /**
   * Routes a {@linkplain DeskView#task task} that a bot has just failed, on a desk that allows
   * another attempt. The default sends it to people.
   *
   * @param bots those that have not tried it, never empty. They are {@linkplain BotView#followers
   *     followers} of the one that failed, or the type's own if the bots before could not even run.
   * @since 0.3.0
   */
  default Route routeAgain(DeskView desk, TypeView type, List<BotView> bots) {
    return Route.toHuman(Reason.of("This policy makes no second attempts."));
  }

  /**
   * Scores a queue for a free agent. Called for each queue that has a task of the highest priority
   * for the agent, when there are several; the highest score wins, and a tie goes to the queue
   * whose first task arrived earliest. NaN is illegal. The default ties all queues, which is first
   * come, first served.
   */
  default double priority(DeskView desk, TypeView type) {
    return 0;
  }

  /**
   * Hears that a wait has ended, once the call that ended it has been carried out. In a live trial
   * it hears only of the tasks that it routed, and not of those that came just after a switch.
   *
   * @since 0.2.0
   */
  default void waitEnded(DeskView desk, WaitView wait) {}

  /**
   * Hears that a first wait was not over after all, because the agent declined the task or never
   * answered. Only its type and length are given. It will end again, as a longer first wait.
   *
   * @since 0.3.0
   */
  default void waitResumed(DeskView desk, WaitView wait) {}

  /**
   * Hears that a customer has given up waiting.
   *
   * @since 0.3.0
   */
  default void waitAbandoned(DeskView desk, WaitView wait) {}

  /**
   * Hears likewise that an attempt has been judged, or that its verdict has changed.
   *
   * @since 0.2.0
   */
  default void attemptJudged(DeskView desk, AttemptView attempt) {}

  /** The policy's bounds on a bot's success rate, for a snapshot. Memory is read-only here. */
  default Optional<Bounds> successBounds(DeskView desk, TypeView type, BotView bot) {
    return Optional.empty();
  }

  /** The policy's bounds on a type's service rate, for a snapshot. Memory is read-only here. */
  default Optional<Bounds> serviceBounds(DeskView desk, TypeView type) {
    return Optional.empty();
  }

  /** What the policy has to say about its state, for a snapshot. Memory is read-only here. */
  default Assessment assess(DeskView desk) {
    return Assessment.NONE;
  }
}
