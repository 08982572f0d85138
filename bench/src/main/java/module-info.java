import org.jspecify.annotations.NullMarked;

/** The load generator and the microbenchmarks. */
@NullMarked
module dev.tandem.bench {
  requires static org.jspecify;
  requires dev.tandem.cli;
}
