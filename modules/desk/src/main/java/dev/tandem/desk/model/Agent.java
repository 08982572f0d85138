package dev.tandem.desk.model;

import dev.tandem.api.Name;
import java.util.Set;

/**
 * A seat, and the person in it.
 *
 * @param skills the types that it can serve; empty for all
 */
public record Agent(String id, Set<Name> skills, String person) {

  /** A person with one seat. */
  public Agent(String id, Set<Name> skills) {
    this(id, skills, id);
  }

  public boolean canServe(Name type) {
    return skills.isEmpty() || skills.contains(type);
  }
}
