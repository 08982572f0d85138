package dev.tandem.api;

import java.util.List;

/**
 * Names a policy and makes instances of it. Tandem finds providers through {@link
 * java.util.ServiceLoader}; two with one name are an error.
 *
 * <p>A provider is shared by all desks and may be called from any thread.
 */
public interface PolicyProvider {
  /** What users call the policy: lower-case letters, digits and hyphens. */
  String name();

  /** One sentence for {@code tandem policies}. */
  String description();

  /** The parameters that the policy takes. Tandem refuses any other, and any value out of range. */
  default List<Parameter<?>> parameters() {
    return List.of();
  }

  /**
   * Makes the policy for one desk. Tandem calls this whenever it likes: after a restart, on each
   * replica, after a change of settings.
   *
   * @throws IllegalArgumentException when the arguments do not fit together; the user sees its
   *     message
   */
  Policy create(Arguments arguments);
}
