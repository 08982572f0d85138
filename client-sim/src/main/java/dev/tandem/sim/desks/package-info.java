/** Generated desks, on which a policy is scored against {@code overflow} tuned in hindsight. */
package dev.tandem.sim.desks;
