package dev.tandem.sim.replay;

/**
 * A call and its luck, drawn on arrival so that it is the same under every policy.
 *
 * @param number its index in the log, and its id on the desk
 */
record Customer(int number, String type, double botCoin, double patienceCoin) {}
