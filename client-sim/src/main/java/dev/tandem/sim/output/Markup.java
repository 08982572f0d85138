package dev.tandem.sim.output;

import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.util.Arrays;
import java.util.Locale;

/**
 * HTML or SVG under construction. Whatever is put into a template is escaped, unless it is markup.
 */
final class Markup {
  private final StringBuilder text = new StringBuilder();

  @FormatMethod
  void add(String template, Object... values) {
    text.append(
        String.format(Locale.ROOT, template, Arrays.stream(values).map(Markup::safe).toArray()));
    text.append('\n');
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private static Object safe(Object value) {
    return value instanceof Number || value instanceof Markup
        ? value
        : XmlEscapers.xmlAttributeEscaper().escape(value.toString());
  }
}
