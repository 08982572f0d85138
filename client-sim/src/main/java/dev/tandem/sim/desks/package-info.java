/** Generated desks, on which a policy is scored against hand rules tuned in hindsight. */
package dev.tandem.sim.desks;
