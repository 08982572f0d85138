import org.jspecify.annotations.NullMarked;

/** The gRPC server and the operator's commands. */
@NullMarked
module dev.tandem.server {
  requires static org.jspecify;
  requires dev.tandem.api;
  requires dev.tandem.cli;
}
