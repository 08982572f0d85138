import org.jspecify.annotations.NullMarked;

/** The static LP and its duals. */
@NullMarked
module dev.tandem.benchmark.lp {
  requires static org.jspecify;
  requires dev.tandem.api;
  requires ojalgo;

  provides dev.tandem.api.benchmark.Benchmark with
      dev.tandem.benchmark.lp.StaticLp;
}
