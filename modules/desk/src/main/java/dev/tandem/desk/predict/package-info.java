/**
 * The arithmetic of predictions: a Bayesian logistic regression over hashed features, and a check
 * of how far it can be trusted. It knows nothing of desks.
 */
package dev.tandem.desk.predict;
