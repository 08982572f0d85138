package dev.tandem.server.http;

import static io.netty.handler.codec.http.HttpHeaderNames.CONNECTION;
import static io.netty.handler.codec.http.HttpVersion.HTTP_1_1;
import static java.lang.System.Logger.Level.DEBUG;

import com.google.protobuf.ByteString;
import dev.tandem.contract.Refusal;
import dev.tandem.server.rpc.GrpcPort;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * One client's requests, answered one at a time and in order. It goes on reading while a call is
 * under way, which is how it learns that the client has gone.
 *
 * <p>A client that has closed looks the same as one that has only finished sending. So every whole
 * request is still answered, but a poll is given no more work, which might reach nobody.
 *
 * <p>It starts as a stranger on the port's own event loop. With its first call that has the right
 * to be heard it becomes a caller, and moves for good to an event loop that runs calls.
 *
 * <p>Such a poll is answered {@code canceled} (499), as is a request whose body was cut short.
 * Under TLS, closing for sending alone takes version 1.3. Requests may be pipelined, but not behind
 * a poll: after a few of them reading pauses, and the client's going would not be seen.
 */
final class HttpConnection extends ChannelInboundHandlerAdapter {
  private static final System.Logger LOG = System.getLogger(HttpConnection.class.getName());

  /** Reading pauses while this many pieces of later requests wait for their turn. */
  private static final int MAX_BACKLOG = 16;

  /** A client is never late while it is the server that is being waited for. */
  private static final Duration NO_LIMIT = Duration.ofDays(365);

  private final Channel channel;
  private final OpenConnections connections;
  private final ConnectProtocol calls;
  private final PageRequests pages;
  private final EventLoop callLoop;
  private final Queue<HttpObject> backlog = new ArrayDeque<>(2);
  private @Nullable Turn turn;
  private boolean caller;
  private boolean moving;
  private boolean inputEnded;

  // Other threads read these two, to choose the connections to drop.
  private volatile boolean idle = true;

  /** When to give up on the client, on {@link System#nanoTime}. */
  private volatile long deadline;

  HttpConnection(
      Channel channel,
      OpenConnections connections,
      ConnectProtocol calls,
      PageRequests pages,
      EventLoop callLoop) {
    this.channel = channel;
    this.connections = connections;
    this.calls = calls;
    this.pages = pages;
    this.callLoop = callLoop;
    allow(connections.limits.greeting());
  }

  boolean isIdle() {
    return idle;
  }

  boolean isOverdue(long now) {
    return now - deadline > 0;
  }

  void close() {
    var unused = channel.close();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof HttpRequest request) {
      AbsoluteForm.normalize(request);
    }
    backlog.add((HttpObject) message);
    advance();
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent || event instanceof SslCloseCompletionEvent) {
      inputEnded = true;
      // A client that has gone must not keep its place behind a call that is stuck.
      allow(connections.limits.patience());
      if (turn != null && turn.call != null) {
        turn.call.doubt();
      }
      advance();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (turn != null) {
      turn.abandon();
    }
    clearBacklog();
    connections.remove(this);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // Resets and failed handshakes are the client's news, and would flood the log.
    LOG.log(DEBUG, "An HTTP connection failed", cause);
    close();
  }

  /** Takes in whatever has arrived, up to the end of a request that is not yet answered. */
  private void advance() {
    while (!moving && channel.isActive() && isReadyForMore()) {
      if (backlog.isEmpty()) {
        if (inputEnded) {
          finish();
        }
        break;
      }
      idle = false;
      if (!caller
          && backlog.peek() instanceof HttpRequest request
          && isFromACaller(request)
          && connections.promote(this)) {
        move();
        return;
      }
      HttpObject next = backlog.remove();
      try {
        take(next);
      } finally {
        ReferenceCountUtil.release(next);
      }
    }
    channel.config().setAutoRead(!moving && backlog.size() < MAX_BACKLOG);
  }

  /** Nothing more will come, and every whole request has had its reply. */
  private void finish() {
    if (turn == null || turn.written) {
      close();
    } else {
      turn.breakOff();
    }
  }

  /** Ends the present turn if it is over. */
  private boolean isReadyForMore() {
    if (turn == null || !turn.read) {
      return true;
    }
    if (!turn.written) {
      return false;
    }
    idle = backlog.isEmpty();
    if (!turn.keepAlive || connections.isDraining()) {
      close();
      return false;
    }
    turn = null;
    return true;
  }

  private boolean isFromACaller(HttpRequest request) {
    return calls.claims(request) && calls.knowsCaller(request, session());
  }

  private void move() {
    caller = true;
    moving = true;
    allow(connections.limits.patience());
    channel.config().setAutoRead(false);
    ChannelFutureListener resume =
        registered -> {
          moving = false;
          advance();
        };
    var unused =
        channel
            .deregister()
            .addListener(
                left -> {
                  if (channel.isOpen()) {
                    callLoop.register(channel).addListener(resume);
                  }
                });
  }

  private void clearBacklog() {
    backlog.forEach(ReferenceCountUtil::release);
    backlog.clear();
  }

  private void take(HttpObject piece) {
    if (piece instanceof HttpRequest request) {
      turn = new Turn(request);
    }
    if (turn == null) {
      return;
    }
    if (piece.decoderResult().isFailure()) {
      turn.giveUp();
    } else if (piece instanceof HttpContent content) {
      turn.append(content);
    } else {
      turn.begin();
    }
  }

  private void allow(Duration time) {
    deadline = System.nanoTime() + time.toNanos();
  }

  private @Nullable SSLSession session() {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    return tls == null ? null : tls.engine().getSession();
  }

  /** One request and its reply. A refusal may go out before the request is all in. */
  private final class Turn {
    private final HttpRequest request;
    private @Nullable ConnectCall<?, ?> call;
    private ByteString body = ByteString.EMPTY;
    private boolean keepAlive;
    private boolean awaitsLeave;
    private boolean read;
    private boolean answered;
    private boolean written;

    Turn(HttpRequest request) {
      this.request = request;
      this.keepAlive = HttpUtil.isKeepAlive(request);
      this.awaitsLeave = HttpUtil.is100ContinueExpected(request);
    }

    void begin() {
      allow(connections.limits.patience());
      // Always by way of the event loop's queue, so that no reply re-enters advance().
      Consumer<FullHttpResponse> client = reply -> channel.eventLoop().execute(() -> send(reply));
      if (!calls.claims(request)) {
        pages.answer(request, channel, session(), client);
        return;
      }
      call = calls.start(request, channel.remoteAddress(), session(), callLoop, client);
      if (call == null) {
        return;
      }
      if (!caller && isFromACaller(request)) {
        call.refuse(
            new Refusal(
                Refusal.Kind.OVER_LIMIT,
                "the server is at its limit of %d HTTP calls at once"
                    .formatted(connections.limits.callers())));
      } else if (HttpUtil.getContentLength(request, 0L) > GrpcPort.MAX_MESSAGE_BYTES) {
        call.refuse(ConnectCall.tooLarge());
      } else if (awaitsLeave) {
        awaitsLeave = false;
        var unused =
            channel.writeAndFlush(
                new DefaultFullHttpResponse(HTTP_1_1, HttpResponseStatus.CONTINUE));
      }
    }

    /** A body that nobody wants is still read, since closing under it could lose the reply. */
    void append(HttpContent piece) {
      read = piece instanceof LastHttpContent;
      if (call == null || call.hasEnded()) {
        return;
      }
      int size = body.size() + piece.content().readableBytes();
      if (size > GrpcPort.MAX_MESSAGE_BYTES) {
        call.refuse(ConnectCall.tooLarge());
      } else if (!connections.resizeBody(body.size(), size)) {
        call.refuse(
            new Refusal(
                Refusal.Kind.OVER_LIMIT,
                "too many large requests are under way; retry after a short wait"));
      } else {
        body = body.concat(ByteString.copyFrom(piece.content().nioBuffer()));
        if (read) {
          if (inputEnded) {
            call.doubt();
          } else {
            allow(NO_LIMIT);
          }
          call.receive(body);
        }
      }
    }

    /** The decoder has lost its place, and will read nothing more. */
    void giveUp() {
      read = true;
      keepAlive = false;
      Refusal refusal = Refusal.invalid("request", "is not HTTP/1.1, or is too long");
      if (call == null) {
        channel.eventLoop().execute(() -> send(Responses.refuse(refusal)));
      } else {
        call.refuse(refusal);
      }
    }

    /** A request that is not a call has its reply on the way already. */
    void breakOff() {
      read = true;
      keepAlive = false;
      if (call != null) {
        call.refuse(
            new Refusal(Refusal.Kind.ABANDONED, "the request stopped before the end of its body"));
      }
    }

    void abandon() {
      if (call != null) {
        call.cancel();
      }
      dropBody();
    }

    private void send(FullHttpResponse reply) {
      if (answered) {
        reply.release();
        return;
      }
      answered = true;
      dropBody();
      // A client that was refused leave to send its body may send it all the same, or may not.
      keepAlive &= !awaitsLeave && caller && connections.isKeepingAlive();
      if (!keepAlive) {
        reply.headers().set(CONNECTION, HttpHeaderValues.CLOSE);
      } else if (!request.protocolVersion().isKeepAliveDefault()) {
        reply.headers().set(CONNECTION, HttpHeaderValues.KEEP_ALIVE);
      }
      allow(connections.limits.patience());
      var unused =
          channel
              .writeAndFlush(reply)
              .addListener(
                  result -> {
                    written = true;
                    keepAlive &= result.isSuccess();
                    advance();
                  });
    }

    private void dropBody() {
      connections.resizeBody(body.size(), 0);
      body = ByteString.EMPTY;
    }
  }
}
