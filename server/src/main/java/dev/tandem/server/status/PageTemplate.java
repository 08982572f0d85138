package dev.tandem.server.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.samskivert.mustache.Template;
import dev.tandem.pages.Look;
import java.io.StringWriter;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The page's markup. Every value is escaped; and should one ever slip through, the content security
 * policy admits only the one style sheet and the one script, by their hashes.
 */
final class PageTemplate {
  private final Look look = new Look(name -> PageTemplate.class.getResourceAsStream(name));
  private final String style = look.style("page.css");
  private final String script = look.text("refresh.js");
  private final Template template = look.templates().loadTemplate("page");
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
}
