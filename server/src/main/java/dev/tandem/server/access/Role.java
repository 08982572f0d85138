package dev.tandem.server.access;

/** What a token is for. */
public enum Role {
  /** Snapshots, listings, metrics and the status page. */
  READ,
  /** Also Decide, Observe and Exchange. */
  DECIDE,
  /**
   * Also creating, changing and deleting desks, but only ephemeral ones that a token of the same
   * name made.
   */
  SIMULATE,
  /** Everything. */
  ADMIN;

  boolean includes(Role needed) {
    return compareTo(needed) >= 0;
  }
}
