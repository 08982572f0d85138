package dev.tandem.desk;

import dev.tandem.api.Name;

/** One attempt on a {@link ModelTicket}. */
final class ModelAttempt {
  static final double COST = 1;
  static final double FEE = 0.5;

  final Name type;
  double cost = COST;
  boolean owesOutcome = true;
  boolean timedOut;
  boolean judged;
  boolean credited;
  boolean withdrawn;
  boolean reported;
  boolean overtaken;
  boolean notRun;

  ModelAttempt(Name type) {
    this.type = type;
  }

  boolean isPending() {
    return owesOutcome && !timedOut;
  }

  boolean isLeftToBot() {
    return owesOutcome && !overtaken;
  }

  boolean isBackAfterSuccess() {
    return withdrawn && !overtaken;
  }

  double charge() {
    return cost + (credited || isPending() ? FEE : 0);
  }

  void end(boolean judge, boolean credit) {
    owesOutcome = false;
    timedOut = false;
    withdrawn = false;
    judged = judge;
    credited = credit;
  }
}
