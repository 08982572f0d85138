package dev.tandem.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Escapers;
import com.samskivert.mustache.Mustache;
import dev.tandem.files.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A module's own templates and styles, on top of those that all pages share. */
public final class Look {
  private final Function<String, @Nullable InputStream> ownResources;

  /**
   * The look of one module's pages.
   *
   * @param ownResources opens a resource by name, which only its own module may do
   */
  public Look(Function<String, @Nullable InputStream> ownResources) {
    this.ownResources = ownResources;
  }

  /** Loads templates by name. Every value is made {@link Printable}, and escaped. */
  public Mustache.Compiler templates() {
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .withEscaper(text -> Escapers.HTML.escape(Printable.of(text)))
        .withLoader(name -> new StringReader(text(name + ".mustache")));
  }

  /** The shared style sheet, followed by one of the module's own. */
  public String style(String own) {
    return text("look.css") + text(own);
  }

  /** A resource of the module's own, or else a shared one. */
  public String text(String name) {
    InputStream own = ownResources.apply(name);
    try (InputStream in = own == null ? Look.class.getResourceAsStream(name) : own) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
