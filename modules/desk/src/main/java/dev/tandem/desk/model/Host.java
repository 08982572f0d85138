package dev.tandem.desk.model;

import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.v1.PolicyChoice;
import java.time.Duration;
import java.time.Instant;

/** All that a desk needs from the world outside it. */
public interface Host {
  /**
   * Makes a policy.
   *
   * @throws Refusal when there is no such policy or it refuses the parameters; its field is one of
   *     the choice's
   */
  Policy policy(PolicyChoice choice);

  /** What times one desk's calls to a policy. */
  default PolicyTimer timer(Name desk, PolicyChoice choice) {
    return PolicyTimer.NONE;
  }

  /** The wall clock. A desk with a manual clock never asks. */
  Instant now();

  /** Hears of each event, in order, before the call that brought it returns. */
  default void happened(Name desk, DeskEvent event) {}

  /** Hears that a desk's clock was ahead by so much, and has been set back. */
  default void clockSetBack(Name desk, Duration lead) {}

  /** Hears of a policy that threw or answered illegally. The desk has already dealt with it. */
  default void policyFailed(Name desk, String policy, Throwable fault) {}
}
