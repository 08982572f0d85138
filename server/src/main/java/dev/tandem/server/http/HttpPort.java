package dev.tandem.server.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.tandem.server.access.Access;
import dev.tandem.server.access.Tls;
import dev.tandem.server.rpc.EventLoops;
import dev.tandem.server.rpc.GrpcPort;
import io.grpc.ServerServiceDefinition;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/**
 * The port for calls in JSON, probes, metrics and the status page. One event loop greets every
 * connection and answers the probes. Calls have other loops, since a call may run a plug-in that
 * never returns, and the probe must then say so. No thread waits for a client or for a poll, and
 * none is shared with gRPC.
 */
public final class HttpPort implements AutoCloseable {
  private static final int WORKERS = 4;
  private static final int MAX_QUEUED = 64;
  private static final int SWEEP_MILLIS = 500;

  private final EventLoopGroup eventLoop = EventLoops.create("http", 1);

  /** One for every two cores: the shards, the gRPC port and the collector need the rest. */
  private final EventLoopGroup callLoops =
      EventLoops.create("http-call", (Runtime.getRuntime().availableProcessors() + 1) / 2);

  private final ExecutorService workers =
      new ThreadPoolExecutor(
          WORKERS,
          WORKERS,
          0,
          SECONDS,
          new ArrayBlockingQueue<>(MAX_QUEUED),
          new DefaultThreadFactory("tandem-http-worker", true));
  private final Access access;
  private final OpenConnections connections;
  private final ConnectProtocol calls;
  private final PageRequests pages;
  private final @Nullable SSLContext tlsContext;
  private final ChannelFuture listener;

  private HttpPort(
      Access access,
      int port,
      HttpHandlers handlers,
      List<ServerServiceDefinition> services,
      HttpLimits limits) {
    this.access = access;
    this.connections = new OpenConnections(limits);
    this.calls = new ConnectProtocol(services, access);
    this.pages = new PageRequests(new HttpAuthorizer(access), handlers, workers);
    Tls tls = access.tls();
    this.tlsContext = tls == null ? null : tls.sslContext();
    this.listener =
        new ServerBootstrap()
            .group(eventLoop)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel connection) {
                    accept(connection);
                  }
                })
            .bind(access.host(), port);
    var unused =
        eventLoop.scheduleWithFixedDelay(
            connections::dropOverdue, SWEEP_MILLIS, SWEEP_MILLIS, MILLISECONDS);
  }

  /** Starts listening, with the unary methods of {@code services}. A port of 0 picks a free one. */
  public static HttpPort open(
      Access access,
      int port,
      HttpHandlers handlers,
      List<ServerServiceDefinition> services,
      HttpLimits limits) {
    HttpPort http = new HttpPort(access, port, handlers, services, limits);
    Throwable failure = http.listener.awaitUninterruptibly().cause();
    if (failure != null) {
      http.close();
      throw access.cannotListen(port, failure);
    }
    return http;
  }

  /** The address of the status page. */
  public URI address() {
    int port = ((InetSocketAddress) listener.channel().localAddress()).getPort();
    return URI.create((tlsContext == null ? "http://" : "https://") + access.at(port) + "/");
  }

  /** Closes each connection after its next reply, so that its client finds another server. */
  public void reportStopping() {
    connections.stopKeepingAlive();
  }

  /** Takes no more requests, and gives those under way a few seconds. */
  @Override
  public void close() {
    listener.channel().close().awaitUninterruptibly();
    connections.drain().completeOnTimeout(null, GrpcPort.GRACE_SECONDS, SECONDS).join();
    workers.shutdownNow();
    eventLoop.shutdownGracefully(0, 1, SECONDS).awaitUninterruptibly();
    // A plug-in may be stuck on one of these.
    callLoops.shutdownGracefully(0, 1, SECONDS).awaitUninterruptibly(1, SECONDS);
  }

  private void accept(Channel channel) {
    // Finds, within a minute, an agent whose machine vanished while they held a poll.
    ChannelConfig socket = channel.config();
    socket.setOption(ChannelOption.SO_KEEPALIVE, true);
    socket.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), 30);
    socket.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), 10);
    socket.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), 3);
    Tls tls = access.tls();
    if (tls != null && tlsContext != null) {
      SSLEngine engine = tlsContext.createSSLEngine();
      engine.setUseClientMode(false);
      // Wanted, not needed: probes come without one, and the authorizer refuses them anything else.
      engine.setWantClientAuth(tls.isMutual());
      channel.pipeline().addLast(new SslHandler(engine));
    }
    HttpConnection connection =
        new HttpConnection(channel, connections, calls, pages, callLoops.next());
    HttpDecoderConfig decoding =
        new HttpDecoderConfig()
            .setHeadersFactory(new FewHeaders())
            .setTrailersFactory(new FewHeaders());
    channel.pipeline().addLast(new HttpServerCodec(decoding), connection);
    connections.add(connection);
  }
}
