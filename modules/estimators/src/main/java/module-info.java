import org.jspecify.annotations.NullMarked;

/** Confidence bounds on a rate. */
@NullMarked
module dev.tandem.estimators {
  requires static org.jspecify;
  requires dev.tandem.api;
}
