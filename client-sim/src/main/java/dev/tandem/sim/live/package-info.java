/** Invented traffic, played on a desk that can be watched. */
package dev.tandem.sim.live;
