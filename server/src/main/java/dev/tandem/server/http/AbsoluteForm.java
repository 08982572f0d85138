package dev.tandem.server.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A request line with a whole URL, as a proxy may send it; see RFC 9112, section 3.2.2. */
final class AbsoluteForm {
  private static final Pattern URL = Pattern.compile("(?is)https?://([\\p{Graph}&&[^/?#]]+)/?(.*)");

  private AbsoluteForm() {}

  /** Turns such a request into the usual kind. The URL's host replaces the Host header. */
  static void normalize(HttpRequest request) {
    Matcher url = URL.matcher(request.uri());
    if (url.matches()) {
      request.headers().set(HttpHeaderNames.HOST, url.group(1));
      request.setUri("/" + url.group(2));
    }
  }
}
