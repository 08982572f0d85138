/** Compiled against each release, so it may use only what the first one has. */
module com.example.tally {
  requires dev.tandem.api;

  provides dev.tandem.api.PolicyProvider with
      com.example.tally.Tally;
  provides dev.tandem.api.Estimator with
      com.example.tally.Agnostic;
}
