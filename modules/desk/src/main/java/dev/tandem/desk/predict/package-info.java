/**
 * The arithmetic of predictions: a Bayesian logistic regression over hashed features, and a check
 * of how far it can be trusted. It knows nothing of desks.
 *
 * <p>For each bot it adds up a weight for the type, each attribute, the score's rank among the
 * type's last 40, and each feature of the text. All types share the weights, so a new type starts
 * with what the others have taught. All bots share one table of 69,632 weights, and a commit stores
 * only those that changed.
 *
 * <p>Each outcome moves the weights by how uncertain they are. A success that is withdrawn or badly
 * rated moves them back, and a surprise makes them forget faster, so they follow a bot that
 * changes. A straight line through past predictions and their outcomes says how far to trust them,
 * and each new one is drawn towards an average task accordingly.
 */
package dev.tandem.desk.predict;
