/** What the policy's parts share: its constants, and where it keeps things in memory. */
package dev.tandem.policy.price.basis;
