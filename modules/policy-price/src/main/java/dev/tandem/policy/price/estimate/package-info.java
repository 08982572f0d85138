/** What is known of the work, the people and the bots. Nothing here knows of goals or prices. */
package dev.tandem.policy.price.estimate;
