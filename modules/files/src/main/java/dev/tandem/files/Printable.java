package dev.tandem.files;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes text from other people's calls and files safe to show, on a terminal or a page. */
public final class Printable {
  /**
   * What can move the cursor, break a line, reorder the text around it or hide in it. The two
   * joiners are spared, since Persian, Indic scripts and emoji are spelt with them.
   */
  private static final String UNSAFE = "[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}&&[^\\u200c\\u200d]]";

  private static final Pattern IN_A_LINE = Pattern.compile(UNSAFE);
  private static final Pattern IN_LINES = Pattern.compile("(?!\\r?\\n)" + UNSAFE);

  private Printable() {}

  /** The text on one line, with each unsafe character spelled as JSON would escape it. */
  public static String of(String text) {
    return IN_A_LINE.matcher(text).replaceAll(Printable::escape);
  }

  /** The same for text that keeps its line ends. */
  public static String ofLines(String text) {
    return IN_LINES.matcher(text).replaceAll(Printable::escape);
  }

  private static String escape(MatchResult unsafe) {
    return Matcher.quoteReplacement(
        unsafe.group().chars().mapToObj("\\u%04x"::formatted).collect(Collectors.joining()));
  }
}
