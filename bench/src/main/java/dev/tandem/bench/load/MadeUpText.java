package dev.tandem.bench.load;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Customers' messages, no two alike, with the common words, rare words and numbers of real ones.
 */
final class MadeUpText {
  static final int LENGTH = 300;

  /** A {@code #} stands for a number, and a {@code @} for a name. */
  private static final List<String> EASY =
      List.of(
          "I forgot the password of my @ account and can’t sign in.",
          "Where can I download the invoice for order #?",
          "How do I change the delivery address to # @ Street?",
          "Could you tell me when parcel # will arrive in @?",
          "Please cancel the @ newsletter, I get too many emails.",
          "What are the opening hours of your shop in @?");

  private static final List<String> HARD =
      List.of(
          "You charged my card twice for order #, and @ promised a refund!",
          "The @ crashes with error E# whenever it syncs with @.",
          "Someone called @ has taken over my account and spent €#.",
          "My @ arrived broken, and the replacement is missing parts.",
          "Our contract # was ended without notice, so expect a lawyer’s letter.",
          "Since the migration, # records have vanished from the @ export.");

  private static final List<String> NEUTRAL =
      List.of(
          "Hello, this is @ @ from @.",
          "I have been a customer for # days.",
          "It concerns the @ @ that I bought last week.",
          "My reference is @-#, if that helps.",
          "I already looked at the help pages about @, without luck.",
          "You can reach me on # or at @.@ after lunch.",
          "We mostly use it with @ and @ at the café.",
          "Sorry if this is the wrong place to ask.",
          "My colleague @ had a similar question in March.",
          "Thanks in advance, and best wishes from @.");

  private static final List<String> SYLLABLES =
      List.of("an bel cor da el fin gu ha is jo ka lum mi nor o pra ri sen tu vex".split(" "));
  private static final int NAMES = 50_000;

  private MadeUpText() {}

  /** A message whose first sentence shows whether it is easy. */
  static String of(boolean easy, RandomGenerator random) {
    StringBuilder text = new StringBuilder();
    for (var from = easy ? EASY : HARD; text.length() < LENGTH; from = NEUTRAL) {
      for (char next : from.get(random.nextInt(from.size())).toCharArray()) {
        switch (next) {
          case '#' -> text.append(random.nextInt(1_000_000));
          case '@' -> appendName(text, random);
          default -> text.append(next);
        }
      }
      text.append(' ');
    }
    return text.substring(0, LENGTH);
  }

  /** By Zipf's law, the name of rank n comes 1/n as often as the first. */
  private static void appendName(StringBuilder text, RandomGenerator random) {
    int start = text.length();
    int rank = (int) Math.pow(NAMES, random.nextDouble());
    for (int rest = rank + SYLLABLES.size(); rest > 0; rest /= SYLLABLES.size()) {
      text.append(SYLLABLES.get(rest % SYLLABLES.size()));
    }
    text.setCharAt(start, Character.toUpperCase(text.charAt(start)));
  }
}
