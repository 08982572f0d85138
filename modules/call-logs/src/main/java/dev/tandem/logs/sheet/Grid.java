package dev.tandem.logs.sheet;

import java.util.Optional;
import java.util.function.Predicate;

/** One way to read a {@link Source} as rows: with one separator, or from one worksheet. */
interface Grid {
  /** Shows each row that is not blank, for as long as {@code more} answers true. */
  void scan(Predicate<Row> more);

  /** What stands between the cells. A worksheet needs nothing. */
  Optional<Character> separator();
}
