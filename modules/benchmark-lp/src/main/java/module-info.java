import org.jspecify.annotations.NullMarked;

/** The static LP and its duals. */
@NullMarked
module dev.tandem.benchmark.lp {
  requires static org.jspecify;
  requires dev.tandem.api;
}
