import org.jspecify.annotations.NullMarked;

/**
 * What a plug-in implements and what it is shown. Start at {@link dev.tandem.api.PolicyProvider}.
 *
 * <p>Interfaces that plug-ins implement grow only by default methods. The views are implemented by
 * Tandem alone and may gain methods in any release.
 */
@NullMarked
module dev.tandem.api {
  requires static org.jspecify;

  exports dev.tandem.api;
  exports dev.tandem.api.benchmark;
}
