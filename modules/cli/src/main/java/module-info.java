import org.jspecify.annotations.NullMarked;

/** The entry point and what all commands share. Internal to Tandem: not for plug-ins. */
@NullMarked
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.tandem.cli {
  requires static org.jspecify;
  requires transitive dev.tandem.api;
  requires transitive dev.tandem.proto;
  requires transitive info.picocli;
  requires io.grpc.netty;
  // gRPC is an automatic module and cannot pull in the explicit ones that it needs.
  requires io.netty.codec.http2;
  requires java.logging;
  requires org.yaml.snakeyaml;

  exports dev.tandem.cli;
  exports dev.tandem.cli.files;

  opens dev.tandem.cli to
      info.picocli;

  uses dev.tandem.cli.Subcommand;
}
