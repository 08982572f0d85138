import org.jspecify.annotations.NullMarked;

/** Confidence bounds on a rate. */
@NullMarked
module dev.tandem.estimators {
  requires static org.jspecify;
  requires dev.tandem.api;

  provides dev.tandem.api.Estimator with
      dev.tandem.estimators.Empirical,
      dev.tandem.estimators.Hoeffding,
      dev.tandem.estimators.KullbackLeibler,
      dev.tandem.estimators.Wilson;
}
