/**
 * What a policy or an estimator implements, and the views of a desk that it is given. A
 * {@code @since} tag marks what came after 0.1.0.
 */
package dev.tandem.api;
