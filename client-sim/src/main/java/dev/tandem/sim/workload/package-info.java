/** A log with what its bots are assumed to do: the work that a plan or a replay starts from. */
package dev.tandem.sim.workload;
