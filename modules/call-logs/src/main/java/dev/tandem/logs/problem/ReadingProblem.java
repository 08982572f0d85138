package dev.tandem.logs.problem;

import java.util.List;

/**
 * Something that had to be assumed about a log, or a reason to think that it has been misread.
 *
 * @param text whole sentences, after which "If so" can introduce the remedies
 * @param remedies which settle it together
 * @param grave whether no figure should be given until it is settled
 */
public record ReadingProblem(String text, List<Remedy> remedies, boolean grave) {
  public static ReadingProblem warning(String text, Remedy... remedies) {
    return new ReadingProblem(text, List.of(remedies), false);
  }

  public static ReadingProblem grave(String text, Remedy... remedies) {
    return new ReadingProblem(text, List.of(remedies), true);
  }

  public ReadingProblem graveIf(boolean condition) {
    return new ReadingProblem(text, remedies, condition);
  }

  public ReadingStopped stop() {
    return new ReadingStopped(List.of(this));
  }
}
