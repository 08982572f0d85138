/** A policy plug-in for Tandem. */
module com.example.worthatry {
  requires dev.tandem.api;

  provides dev.tandem.api.PolicyProvider with
      com.example.worthatry.WorthATry;
}
