import org.jspecify.annotations.NullMarked;

/** The load generator. Like the simulator, it knows the server only through the contract. */
@NullMarked
@SuppressWarnings("requires-automatic")
module dev.tandem.bench {
  requires static org.jspecify;
  requires com.google.gson;
  requires com.google.protobuf.util;
  requires dev.tandem.cli;
  requires HdrHistogram;
  requires io.grpc.netty;
  requires io.netty.buffer;
  requires io.netty.codec;
  requires io.netty.codec.http;
  requires io.netty.common;
  requires io.netty.transport;
  requires jdk.unsupported;

  opens dev.tandem.bench to
      info.picocli;

  provides dev.tandem.cli.Subcommand with
      dev.tandem.bench.BenchCommand;
}
