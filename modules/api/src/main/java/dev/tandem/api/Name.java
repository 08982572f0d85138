package dev.tandem.api;

import java.text.Normalizer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The name of a desk, a type or a bot. Two names are equal when they match after trimming, Unicode
 * NFC and locale-free case folding, so {@code "Billing"} and {@code "billing "} are one name.
 */
public final class Name implements Comparable<Name> {
  private final String text;
  private final String key;

  private Name(String text, String key) {
    this.text = text;
    this.key = key;
  }

  /** The name that {@code written} spells. */
  public static Name of(String written) {
    String text = trim(written);
    return new Name(text, isAscii(text) ? text.toLowerCase(Locale.ROOT) : fold(text));
  }

  /** The folded form that equality and order go by. */
  public String key() {
    return key;
  }

  /** The name as it was written, trimmed. */
  @Override
  public String toString() {
    return text;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Name name && key.equals(name.key);
  }

  @Override
  public int hashCode() {
    return key.hashCode();
  }

  @Override
  public int compareTo(Name other) {
    return key.compareTo(other.key);
  }

  /** Unlike {@link String#strip}, this also trims the no-break spaces that spreadsheets leave. */
  private static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        return false;
      }
    }
    return true;
  }

  /**
   * The JDK has no case folding. Going down, up and down again one letter at a time gives the same
   * classes (sharp s with "ss", both sigmas), except that it would merge the dotless i with "i".
   */
  private static String fold(String text) {
    StringBuilder folded = new StringBuilder();
    for (int letter : Normalizer.normalize(text, Normalizer.Form.NFD).codePoints().toArray()) {
      String one = Character.toString(letter);
      folded.append(
          letter == 'ı'
              ? one
              : one.toLowerCase(Locale.ROOT).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT));
    }
    return Normalizer.normalize(folded, Normalizer.Form.NFC);
  }
}
