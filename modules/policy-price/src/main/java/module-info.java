import org.jspecify.annotations.NullMarked;

/** The default policy: one price on human time. */
@NullMarked
module dev.tandem.policy.price {
  requires static org.jspecify;
  requires dev.tandem.api;

  provides dev.tandem.api.PolicyProvider with
      dev.tandem.policy.price.ShadowPrice;
}
