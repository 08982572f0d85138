/** Turns the estimates and the goals into a price, and an order of service. */
package dev.tandem.policy.price.control;
