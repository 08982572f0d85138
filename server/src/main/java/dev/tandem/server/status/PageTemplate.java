package dev.tandem.server.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.samskivert.mustache.Escapers;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import dev.tandem.files.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The page's markup. Every value is made {@link Printable} and escaped; and should one ever slip
 * through, the content security policy admits only the one style sheet and the one script, by their
 * hashes.
 */
final class PageTemplate {
  private final String style = resource("page.css");
  private final String script = resource("refresh.js");
  private final Template template =
      Mustache.compiler()
          .emptyStringIsFalse(true)
          .withEscaper(text -> Escapers.HTML.escape(Printable.of(text)))
          .withLoader(partial -> new StringReader(resource(partial + ".mustache")))
          .compile(resource("page.mustache"));
  private final String contentSecurityPolicy =
      String.join(
          "; ",
          "default-src 'none'",
          "style-src " + hash(style),
          "script-src " + hash(script),
          "connect-src 'self'",
          "img-src data:",
          "form-action 'self'",
          "base-uri 'none'",
          "frame-ancestors 'none'");

  String fill(StatusPage.View view) {
    StringWriter html = new StringWriter();
    template.execute(
        view,
        Map.of("style", style, "script", script, "exactDesk", exact(view.query().desk())),
        html);
    return html.toString();
  }

  String contentSecurityPolicy() {
    return contentSecurityPolicy;
  }

  /** For a hidden field, which must send back the very name that it was given. */
  private static String exact(String text) {
    return text.codePoints().mapToObj(letter -> "&#" + letter + ";").collect(Collectors.joining());
  }

  private static String hash(String source) {
    byte[] digest = Hashing.sha256().hashString(source, UTF_8).asBytes();
    return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
  }

  private static String resource(String name) {
    try (InputStream in = PageTemplate.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
