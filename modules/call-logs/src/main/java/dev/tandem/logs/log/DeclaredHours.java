package dev.tandem.logs.log;

import dev.tandem.api.OpeningHours;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/**
 * The opening hours that the user or an export gives.
 *
 * @param lines such as {@code mon-fri 09:00-17:00}
 */
public record DeclaredHours(ZoneId zone, List<String> lines, OpeningHours clock) {
  public static final DeclaredHours NONE =
      new DeclaredHours(ZoneOffset.UTC, List.of(), OpeningHours.ALWAYS);

  /** Handed in, so that hours mean what they do to a desk, whose contract this module lacks. */
  public interface Parser {
    /** Throws a {@code UserError} that says what a bad line must be. */
    DeclaredHours read(ZoneId zone, List<String> lines);
  }
}
