package dev.tandem.desk.model;

import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.api.TextModel;
import dev.tandem.contract.Refusal;
import dev.tandem.v1.PolicyChoice;
import java.security.SecureRandom;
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

  /**
   * Finds a text model.
   *
   * @throws Refusal when there is none of that name
   */
  default TextModel textModel(String name) {
    throw Refusal.invalid("", "there is no text model '" + name + "'");
  }

  /** What times one desk's calls to a text model. */
  default PolicyTimer textTimer(Name desk, String model) {
    return PolicyTimer.NONE;
  }

  /** A number that nobody can guess. */
  default long secret() {
    return new SecureRandom().nextLong();
  }

  /** The wall clock. A desk with a manual clock never asks. */
  Instant now();

  /** Hears of each event, in order, before the call that brought it returns. */
  default void happened(Name desk, DeskEvent event) {}

  /** Hears that a desk's clock was ahead by so much, and has been set back. */
  default void clockSetBack(Name desk, Duration lead) {}

  /** Hears of a policy that threw or answered illegally. The desk has already dealt with it. */
  default void policyFailed(Name desk, String policy, Throwable fault) {}

  /** Hears likewise of a text model. The fault holds nothing of the text. */
  default void textModelFailed(Name desk, String model, Throwable fault) {}
}
