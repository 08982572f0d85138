package dev.tandem.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tandem.contract.Refusal;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;

/** Makes responses. A page has the headers that keep a browser from caching or misreading it. */
final class Responses {
  static final String BEARER_CHALLENGE = "Bearer realm=\"Tandem\"";

  private Responses() {}

  static FullHttpResponse of(HttpResponseStatus status, String contentType, byte[] body) {
    FullHttpResponse response = bare(status, contentType, body);
    response
        .headers()
        .set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE)
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, "default-src 'none'; frame-ancestors 'none'")
        .set("x-content-type-options", "nosniff")
        .set("referrer-policy", "no-referrer");
    return response;
  }

  /** The reply to a call, which no browser caches or shows. */
  static FullHttpResponse toCall(HttpResponseStatus status, BodyFormat format, byte[] body) {
    return bare(status, format.contentType, body);
  }

  static FullHttpResponse text(HttpResponseStatus status, String line) {
    return of(status, "text/plain; charset=utf-8", (line + "\n").getBytes(UTF_8));
  }

  static FullHttpResponse refuse(Refusal refusal) {
    FullHttpResponse response = text(status(refusal.kind()), String.valueOf(refusal.getMessage()));
    if (refusal.kind() == Refusal.Kind.UNKNOWN_CALLER) {
      response
          .headers()
          .add(HttpHeaderNames.WWW_AUTHENTICATE, "Basic realm=\"Tandem\", charset=\"UTF-8\"")
          .add(HttpHeaderNames.WWW_AUTHENTICATE, BEARER_CHALLENGE);
    }
    return response;
  }

  static HttpResponseStatus status(Refusal.Kind kind) {
    return switch (kind) {
      case INVALID, ABANDONED -> HttpResponseStatus.BAD_REQUEST;
      case NOT_FOUND -> HttpResponseStatus.NOT_FOUND;
      case EXISTS, WRONG_STATE, STALE -> HttpResponseStatus.CONFLICT;
      case UNKNOWN_CALLER -> HttpResponseStatus.UNAUTHORIZED;
      case DENIED -> HttpResponseStatus.FORBIDDEN;
      case OVER_LIMIT, UNAVAILABLE -> HttpResponseStatus.SERVICE_UNAVAILABLE;
    };
  }

  private static FullHttpResponse bare(HttpResponseStatus status, String contentType, byte[] body) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, contentType)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length);
    return response;
  }
}
