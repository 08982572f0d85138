package dev.tandem.logs.problem;

import java.util.List;

/**
 * Something that the user could say about a log.
 *
 * @param field that a {@link Kind#COLUMN} is to hold, and otherwise empty
 * @param values one, or several to choose from, or none if only the user knows
 */
public record Remedy(Kind kind, String field, List<String> values) {
  /** What can be said. */
  public enum Kind {
    COLUMN,
    WHERE,
    ABANDONED,
    STARTED,
    FINISHED,
    UNTIMED,
    FILL_DOWN,
    INTERVAL,
    HANDLE_TIME,
    OPEN,
    SHEET,
    DATE_ORDER,
    DATE_LANGUAGE,
    DECIMAL_MARK,
    DURATION_UNIT,
    ZONE,
    LOG_ZONE,
    ENCODING;

    public Remedy of(String... values) {
      return new Remedy(this, "", List.of(values));
    }
  }
}
