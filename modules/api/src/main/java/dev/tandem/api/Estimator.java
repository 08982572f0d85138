package dev.tandem.api;

/**
 * Confidence bounds on a rate between 0 and 1. Tandem finds estimators through {@link
 * java.util.ServiceLoader}, and a policy takes one as a {@linkplain Parameter#estimator parameter}.
 * An estimator is shared by all desks, so it must keep no state.
 *
 * <p>In both methods {@code trials} may be zero or fractional, {@code successes} may exceed it, and
 * {@code level} is ln(1 / risk), for the risk that the true rate lies beyond the bound.
 */
public interface Estimator {
  /** What users call the estimator: lower-case letters, digits and hyphens. */
  String name();

  /** One sentence for {@code tandem policies}. */
  String description();

  /** The optimistic estimate. */
  double upper(double successes, double trials, double level);

  /** The pessimistic estimate. */
  double lower(double successes, double trials, double level);
}
