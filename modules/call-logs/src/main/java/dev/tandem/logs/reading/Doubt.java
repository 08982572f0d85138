package dev.tandem.logs.reading;

import java.util.List;
import java.util.stream.Collectors;

/**
 * A reason to think that a log has been misread.
 *
 * @param problem in whole sentences
 * @param remedy the options that would settle it, a word to an item; a value in capitals is for the
 *     user to fill in
 * @param grave whether no figure should be given until it is settled
 */
public record Doubt(String problem, List<String> remedy, boolean grave) {
  Doubt(String problem, String... remedy) {
    this(problem, List.of(remedy), true);
  }

  /** A doubt that stops the reading itself, so that nothing can override it. */
  public static final class Unsettled extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Doubt doubt;

    private Unsettled(Doubt doubt) {
      super(doubt.toString());
      this.doubt = doubt;
    }

    public Doubt doubt() {
      return doubt;
    }
  }

  /** Words as a shell needs them typed. */
  public static String quoted(List<String> words) {
    return words.stream()
        .map(
            word ->
                word.matches("[\\p{L}\\p{N}_.,:/=+%@-]+")
                    ? word
                    : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  Doubt graveIf(boolean condition) {
    return new Doubt(problem, remedy, condition);
  }

  Unsettled unsettled() {
    return new Unsettled(this);
  }

  @Override
  public String toString() {
    return remedy.isEmpty() ? problem : problem + " If so, give " + quoted(remedy) + ".";
  }
}
