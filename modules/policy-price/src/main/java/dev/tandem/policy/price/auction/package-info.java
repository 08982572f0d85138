/** Chooses a bot, or none, at a given price. */
package dev.tandem.policy.price.auction;
