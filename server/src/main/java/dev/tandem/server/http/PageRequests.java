package dev.tandem.server.http;

import static java.lang.System.Logger.Level.ERROR;

import dev.tandem.contract.Refusal;
import dev.tandem.server.access.Grant;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Answers the requests that are not calls. Probes and refusals are answered on the event loop;
 * whatever reads a desk goes to a worker.
 */
record PageRequests(HttpAuthorizer authorizer, HttpHandlers handlers, Executor workers) {
  private static final System.Logger LOG = System.getLogger(PageRequests.class.getName());

  void answer(
      HttpRequest request,
      Channel connection,
      @Nullable SSLSession session,
      Consumer<FullHttpResponse> client) {
    try {
      Target target = Target.of(request);
      if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
        var refusal = Responses.text(HttpResponseStatus.METHOD_NOT_ALLOWED, "a page is read-only");
        refusal.headers().set(HttpHeaderNames.ALLOW, "GET, HEAD");
        client.accept(refusal);
      } else if (target.route().audience == HttpRoute.Audience.ANYONE) {
        client.accept(handlers.probe(target.route()));
      } else {
        Grant caller =
            authorizer.admit(
                target.route(),
                connection.remoteAddress(),
                session,
                request.headers().get(HttpHeaderNames.AUTHORIZATION));
        workers.execute(
            () -> {
              if (connection.isActive()) {
                client.accept(
                    attempt(() -> handlers.answer(target.route(), caller, target.parameters())));
              }
            });
      }
    } catch (RejectedExecutionException e) {
      client.accept(
          Responses.refuse(
              new Refusal(Refusal.Kind.OVER_LIMIT, "too many requests at once; retry shortly")));
    } catch (Refusal refusal) {
      FullHttpResponse response = Responses.refuse(refusal);
      // A browser would hold the page's own refresh behind a login dialog, so it could not say why.
      if (refusal.kind() == Refusal.Kind.UNKNOWN_CALLER
          && request.headers().contains(HttpHeaderNames.X_REQUESTED_WITH)) {
        response.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, Responses.BEARER_CHALLENGE);
      }
      client.accept(response);
    }
  }

  private static FullHttpResponse attempt(Supplier<FullHttpResponse> answer) {
    try {
      return answer.get();
    } catch (Refusal refusal) {
      return Responses.refuse(refusal);
    } catch (RuntimeException e) {
      LOG.log(ERROR, "An HTTP request failed", e);
      return Responses.text(
          HttpResponseStatus.INTERNAL_SERVER_ERROR, "the server failed; its log has the cause");
    }
  }

  private record Target(HttpRoute route, Map<String, List<String>> parameters) {
    static Target of(HttpRequest request) {
      try {
        QueryStringDecoder uri = new QueryStringDecoder(request.uri());
        HttpRoute route =
            HttpRoute.at(uri.path())
                .orElseThrow(() -> new Refusal(Refusal.Kind.NOT_FOUND, "there is no such page"));
        return new Target(route, uri.parameters());
      } catch (IllegalArgumentException e) {
        throw Refusal.invalid("request", "has a malformed address");
      }
    }
  }
}
