package dev.tandem.policy.price;

import dev.tandem.api.Name;
import java.util.List;

/**
 * The truth about one type of task, which the policy has to learn.
 *
 * @param handling the mean seconds of work
 * @param success of each of the desk's bots, in order
 */
record Kind(String name, double share, double handling, List<Double> success) {
  Kind(String name, double share, double handling, Double... success) {
    this(name, share, handling, List.of(success));
  }

  Name type() {
    return Name.of(name);
  }
}
