package dev.tandem.logs.sheet;

import java.util.Optional;

/** A row cannot be used. The reader decides whether to leave it out or to stop. */
public final class BadRowException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String reason;
  private final String value;
  private transient Optional<Column> column = Optional.empty();

  /**
   * Makes no stack trace, since a log may have a million such rows.
   *
   * @param reason the same words for every row with this problem, so that they can be counted
   * @param value the cell at fault, or nothing
   */
  public BadRowException(String reason, String value) {
    super(value.isEmpty() ? reason : "%s: '%.60s'".formatted(reason, value), null, false, false);
    this.reason = reason;
    this.value = value;
  }

  /** For a fault in one cell, such as that it "is empty". */
  public BadRowException(Column column, String fault, String value) {
    this(column.heading() + " " + fault, value);
    this.column = Optional.of(column);
  }

  public Optional<Column> column() {
    return column;
  }

  public String reason() {
    return reason;
  }

  public String value() {
    return value;
  }
}
