package dev.tandem.bench;

import dev.tandem.connection.ChildServer;
import dev.tandem.v1.AdminServiceGrpc;
import dev.tandem.v1.ListPoliciesRequest;
import dev.tandem.v1.ListPoliciesResponse;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The baseline's process, which {@code tandem bench} starts as a {@link ChildServer}. */
@Command(
    name = "no-op",
    hidden = true,
    description = "Serve the baseline until standard input closes.",
    footer = {"", "Example:", "  tandem bench no-op --port 0"})
final class NoOpCommand implements Callable<Integer> {
  private static final int LOG_BLOCKS = 4_096;

  @Option(names = "--port")
  private int port;

  @SuppressWarnings("UnusedVariable") // It is never anything else.
  @Option(names = "--child")
  private boolean child;

  @Option(names = "--tls-cert")
  private @Nullable File certificate;

  @Option(names = "--tls-key")
  private @Nullable File key;

  @Option(names = "--sync-to")
  private @Nullable Path log;

  @Override
  public Integer call() throws IOException {
    // There is one connection, so one loop is all that it could use.
    EventLoopGroup loop =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("no-op", true), NioIoHandler.newFactory());
    NoOpService service =
        new NoOpService(
            log == null ? (request, reply) -> reply.run() : startLog(log, loop)::append);
    // Handlers run on the event loop, which for a service that does nothing is fastest by far.
    Server server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port),
                certificate == null || key == null
                    ? InsecureServerCredentials.create()
                    : TlsServerCredentials.create(certificate, key))
            .bossEventLoopGroup(loop)
            .workerEventLoopGroup(loop)
            .channelType(NioServerSocketChannel.class)
            .directExecutor()
            .addService(service)
            .addService(new Greeting())
            .build()
            .start();
    System.out.println(ChildServer.READY + "127.0.0.1:" + server.getPort());
    System.in.transferTo(OutputStream.nullOutputStream());
    return 0;
  }

  private static SyncedLog startLog(Path file, EventLoopGroup loop) throws IOException {
    SyncedLog log = new SyncedLog(file, LOG_BLOCKS, loop);
    Runnable writer =
        () -> {
          try {
            while (true) {
              log.commit();
            }
          } catch (IOException e) {
            // Otherwise the load would wait minutes for its replies.
            System.err.println("tandem: cannot write to " + file + ": " + e.getMessage());
            System.exit(1);
          }
        };
    new DefaultThreadFactory("no-op-writer", true).newThread(writer).start();
    return log;
  }

  /** Answers the call with which a connection checks its server. */
  private static final class Greeting extends AdminServiceGrpc.AdminServiceImplBase {
    @Override
    public void listPolicies(
        ListPoliciesRequest request, StreamObserver<ListPoliciesResponse> client) {
      NoOpService.reply(client, ListPoliciesResponse.getDefaultInstance());
    }
  }
}
