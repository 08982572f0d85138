package dev.tandem.server.http;

import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.UNIMPLEMENTED;
import static io.netty.handler.codec.http.HttpHeaderNames.ACCEPT_ENCODING;
import static io.netty.handler.codec.http.HttpHeaderNames.ALLOW;
import static io.netty.handler.codec.http.HttpHeaderNames.AUTHORIZATION;
import static io.netty.handler.codec.http.HttpHeaderNames.CONTENT_ENCODING;
import static io.netty.handler.codec.http.HttpHeaderNames.CONTENT_TYPE;
import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE;
import static java.util.stream.Collectors.toUnmodifiableMap;

import com.google.common.base.Ascii;
import dev.tandem.contract.Refusal;
import dev.tandem.server.access.Access;
import dev.tandem.server.access.AccessInterceptor;
import dev.tandem.server.rpc.Replies;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.util.AsciiString;
import java.net.SocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Turns the head of a request into a call of a gRPC method, by the unary half of the <a
 * href="https://connectrpc.com/docs/protocol">Connect protocol</a>. It knows no method by name.
 *
 * <p>Errors are always JSON, with the statuses in {@link ConnectErrors}. Some that are about HTTP
 * itself have their own: {@code unimplemented} is 404 for an unknown call, 405 for a request that
 * is not a POST, and 501 for a stream or an unknown Content-Encoding. A wrong Content-Type, such as
 * the form's that {@code curl -d} sends by default, is {@code invalid_argument} with 415.
 */
final class ConnectProtocol {
  private static final AsciiString VERSION = AsciiString.cached("connect-protocol-version");
  private static final AsciiString TIMEOUT = AsciiString.cached("connect-timeout-ms");
  private static final Pattern MILLIS = Pattern.compile("\\d{1,10}");

  private final Map<String, ServerMethodDefinition<?, ?>> methods;
  private final HttpAuthorizer authorizer;
  private final BrowserGuard browsers;

  ConnectProtocol(List<ServerServiceDefinition> services, Access access) {
    this.methods =
        services.stream()
            .flatMap(service -> service.getMethods().stream())
            .collect(
                toUnmodifiableMap(
                    method -> "/" + method.getMethodDescriptor().getFullMethodName(),
                    method -> method));
    this.authorizer = new HttpAuthorizer(access);
    this.browsers = new BrowserGuard(access);
  }

  /** Whether a request is meant as a call, if only a mistaken one. */
  boolean claims(HttpRequest request) {
    String path = path(request);
    return methods.containsKey(path)
        || (request.method().equals(HttpMethod.POST) && HttpRoute.at(path).isEmpty());
  }

  /** Whether the request has the certificate and the token that this server asks of anyone. */
  boolean knowsCaller(HttpRequest request, @Nullable SSLSession session) {
    return authorizer.knows(session, request.headers().get(AUTHORIZATION));
  }

  /** Starts a call that awaits its body. Gives null for one that is refused without it. */
  @Nullable ConnectCall<?, ?> start(
      HttpRequest request,
      SocketAddress from,
      @Nullable SSLSession session,
      ScheduledExecutorService thread,
      Consumer<FullHttpResponse> client) {
    HttpHeaders headers = request.headers();
    ServerMethodDefinition<?, ?> method = methods.get(path(request));
    BodyFormat format = BodyFormat.of(headers.get(CONTENT_TYPE)).orElse(null);
    String encoding = Ascii.toLowerCase(headers.get(CONTENT_ENCODING, "identity"));
    FullHttpResponse refusal;
    try {
      authorizer.requireCertificate(from, session);
      browsers.check(headers);
      if (method == null) {
        refusal =
            ConnectErrors.of(UNIMPLEMENTED, "there is no such call; /openapi.json lists them all")
                .setStatus(NOT_FOUND);
      } else if (!request.method().equals(HttpMethod.POST)) {
        refusal =
            ConnectErrors.of(UNIMPLEMENTED, "a call must be a POST").setStatus(METHOD_NOT_ALLOWED);
        refusal.headers().set(ALLOW, "POST");
      } else if (method.getMethodDescriptor().getType() != MethodDescriptor.MethodType.UNARY) {
        refusal = ConnectErrors.of(UNIMPLEMENTED, "this call is a stream, and needs the gRPC port");
      } else if (format == null) {
        refusal =
            ConnectErrors.of(
                    INVALID_ARGUMENT,
                    "Content-Type must be application/json, in UTF-8, or application/proto")
                .setStatus(UNSUPPORTED_MEDIA_TYPE);
        refusal.headers().set("accept-post", "application/json, application/proto");
      } else if (!encoding.equals("identity") && !encoding.equals("gzip")) {
        refusal = ConnectErrors.of(UNIMPLEMENTED, "Content-Encoding must be gzip or identity");
        refusal.headers().set(ACCEPT_ENCODING, "gzip");
      } else {
        return start(
            new ConnectCall<>(method, format, encoding.equals("gzip"), from, thread, client),
            headers);
      }
    } catch (Refusal e) {
      refusal = ConnectErrors.of(Replies.error(e).getStatus(), null);
    }
    client.accept(refusal);
    return null;
  }

  private @Nullable ConnectCall<?, ?> start(ConnectCall<?, ?> call, HttpHeaders headers) {
    if (!headers.get(VERSION, "1").equals("1")) {
      throw Refusal.invalid("Connect-Protocol-Version", "must be 1");
    }
    String timeout = headers.get(TIMEOUT);
    if (timeout != null && !MILLIS.matcher(timeout).matches()) {
      throw Refusal.invalid("Connect-Timeout-Ms", "must be a whole number of up to 10 digits");
    }
    Metadata metadata = new Metadata();
    String authorization = headers.get(AUTHORIZATION);
    if (authorization != null) {
      metadata.put(AccessInterceptor.AUTHORIZATION, authorization);
    }
    call.start(metadata);
    if (timeout != null && !call.hasEnded()) {
      call.expireAfter(Long.parseLong(timeout));
    }
    return call.hasEnded() ? null : call;
  }

  private static String path(HttpRequest request) {
    int query = request.uri().indexOf('?');
    return query < 0 ? request.uri() : request.uri().substring(0, query);
  }
}
