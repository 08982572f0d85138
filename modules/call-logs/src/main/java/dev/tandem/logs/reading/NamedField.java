package dev.tandem.logs.reading;

import dev.tandem.api.Name;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What a column of a log holds of one bot or one attribute, such as {@code cost:large}. */
public record NamedField(Kind kind, Name name) {
  /** What goes before the colon. */
  public enum Kind {
    RESOLVED_BY,
    COST,
    ATTRIBUTE
  }

  /** The field that this spells, whatever the case, spaces, hyphens and underscores of its kind. */
  public static Optional<NamedField> parse(String written) {
    String[] parts = written.split(":", 2);
    Name name = Name.of(parts.length == 2 ? parts[1] : "");
    return Stream.of(Kind.values())
        .filter(kind -> letters(kind.name()).equalsIgnoreCase(letters(parts[0])))
        .filter(kind -> !name.key().isEmpty())
        .findFirst()
        .map(kind -> new NamedField(kind, name));
  }

  public boolean isOfBot() {
    return kind != Kind.ATTRIBUTE;
  }

  /** The heading that it goes by unless it is mapped to another. */
  @Override
  public String toString() {
    return kind.name().toLowerCase(Locale.ROOT) + ":" + name;
  }

  private static String letters(String words) {
    return words.replaceAll("[\\s_-]", "");
  }
}
