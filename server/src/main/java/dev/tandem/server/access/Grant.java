package dev.tandem.server.access;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.server.desks.DeskRef;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one token's holder may do. It is the only way from a name in a request to a desk.
 *
 * @param holder the token's name, which is not a secret
 * @param desks the only desks that it reaches; empty for all
 */
public record Grant(String holder, Role role, Set<Name> desks) {
  /** For a server with no tokens, and for the server's own work. */
  public static final Grant EVERYTHING = new Grant("anyone", Role.ADMIN, Set.of());

  /** Refuses a holder whose role is too weak. */
  public void require(Role needed) {
    if (!role.includes(needed)) {
      throw denied(
          "has the role %s, and this needs %s"
              .formatted(word(role), word(needed == Role.SIMULATE ? Role.ADMIN : needed)));
    }
  }

  /** Refuses a holder who reaches only some desks, for what concerns the whole server. */
  public void requireAllDesks() {
    if (!desks.isEmpty() || role == Role.SIMULATE) {
      throw denied("reaches only some desks, and this concerns all of them");
    }
  }

  /** The named desk, if the holder may reach it. */
  public DeskRef reach(Name desk) {
    if (!covers(desk)) {
      throw denied("does not reach desk '" + desk + "'");
    }
    return new DeskRef(desk, owner());
  }

  /** The same, for a desk that is about to be created. */
  public DeskRef reachNew(Name desk, boolean ephemeral) {
    if (role == Role.SIMULATE && !ephemeral) {
      throw denied("may create only ephemeral desks");
    }
    return reach(desk);
  }

  /** Refuses a holder who may no longer use a desk that an earlier grant of theirs reached. */
  public void requireStill(DeskRef reached) {
    String owner = reach(reached.name()).owner();
    if (owner != null && !owner.equals(reached.owner())) {
      throw denied("now reaches only the ephemeral desks that it made");
    }
  }

  public boolean covers(Name desk) {
    return desks.isEmpty() || desks.contains(desk);
  }

  /** The owner whose ephemeral desks are all that this grant reaches, if it is of that kind. */
  public @Nullable String owner() {
    return role == Role.SIMULATE ? holder : null;
  }

  private Refusal denied(String why) {
    return new Refusal(Refusal.Kind.DENIED, "token '" + holder + "' " + why);
  }

  private static String word(Role role) {
    return role.name().toLowerCase(Locale.ROOT);
  }
}
