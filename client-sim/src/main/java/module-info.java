import org.jspecify.annotations.NullMarked;

/** The simulator: it owns the true rates and reaches policies only over gRPC. */
@NullMarked
module dev.tandem.sim {
  requires static org.jspecify;
  requires dev.tandem.api;
  requires dev.tandem.cli;
}
