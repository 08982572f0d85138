import org.jspecify.annotations.NullMarked;

/** The paper's drift-plus-penalty policies. */
@NullMarked
module dev.tandem.policy.dpp {
  requires static org.jspecify;
  requires dev.tandem.api;

  provides dev.tandem.api.PolicyProvider with
      dev.tandem.policy.dpp.UcbDpp,
      dev.tandem.policy.dpp.PluginDpp,
      dev.tandem.policy.dpp.OracleDpp;
}
