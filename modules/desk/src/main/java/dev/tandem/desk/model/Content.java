package dev.tandem.desk.model;

import java.util.Map;

/** What a customer said, and what is known of them. It lives only as long as its call. */
public record Content(String text, Map<String, String> attributes) {
  public static final Content NONE = new Content("", Map.of());

  /** Leaves all of it out, so that no log or error can repeat it. */
  @Override
  public String toString() {
    return "Content";
  }
}
