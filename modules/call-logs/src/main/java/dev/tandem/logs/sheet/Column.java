package dev.tandem.logs.sheet;

import dev.tandem.api.Name;
import dev.tandem.files.DeskLimits;

/**
 * A column of a {@link Sheet}.
 *
 * @param heading as the file spells it
 */
public record Column(int index, String heading) {
  /** A cell of this column as the name of a type or a bot, which must be one that a desk takes. */
  public Name name(String cell) {
    if (cell.isEmpty()) {
      throw new BadRowException(this, "is empty", "");
    }
    if (cell.length() > DeskLimits.MAX_NAME) {
      throw new BadRowException(this, "is too long a name", cell);
    }
    return Name.of(cell);
  }
}
