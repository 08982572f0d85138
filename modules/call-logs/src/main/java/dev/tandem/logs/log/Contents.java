package dev.tandem.logs.log;

import dev.tandem.files.DeskLimits;
import java.util.Map;

/** What a task says, and what else is known of it. Only the desk is shown them. */
public record Contents(String text, Map<String, String> attributes) {
  public static final Contents NONE = new Contents("", Map.of());
  public static final int MOST_ATTRIBUTES = 32;

  /** Of an attribute's name or value. */
  public static final int LONGEST_ATTRIBUTE = 200;

  /** Keeps no more of the text than a desk reads. */
  public Contents {
    if (text.codePointCount(0, text.length()) > DeskLimits.TEXT_READ) {
      text = text.substring(0, text.offsetByCodePoints(0, DeskLimits.TEXT_READ));
    }
  }

  public boolean isEmpty() {
    return text.isEmpty() && attributes.isEmpty();
  }

  /** Leaves out the words, so that no message can show them. */
  @Override
  public String toString() {
    return "%s characters and %s attributes".formatted(text.length(), attributes.size());
  }
}
