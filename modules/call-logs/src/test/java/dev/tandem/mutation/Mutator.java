package dev.tandem.mutation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Makes near misses of well-formed text, a token at a time. {@code -Dtries=N} makes more. */
public final class Mutator {
  public static final int TRIES = Integer.getInteger("tries", 1000);

  private static final Pattern TOKEN = Pattern.compile("(?s)\\d+|\\p{L}+|.");
  private static final List<String> AWKWARD =
      List.of(
          "0",
          "00",
          "-0",
          "12",
          "13",
          "24",
          "31",
          "60",
          "99",
          "366",
          "9999",
          "2147483648",
          "9223372036854775808",
          "9".repeat(400),
          "1e99",
          "e999999999",
          "NaN",
          "Infinity",
          "0x1p3",
          ".",
          "..",
          ",",
          ":",
          "-",
          "+",
          "%",
          "/",
          "|",
          "=",
          "<",
          "!",
          "'",
          "\"",
          "\\",
          "$1",
          "%s",
          "[",
          "(",
          " ",
          "\t",
          "\n",
          "\0",
          "\u0085",
          "\u202f",
          "\u200f",
          "\ud83d",
          "５",
          "٣",
          "²",
          "İ",
          "T",
          "Z",
          "P",
          "d",
          "pm");

  private Mutator() {}

  /** Shows a property the examples, and then many mutants of them. A failure names its input. */
  public static void check(List<String> examples, Consumer<String> property) {
    Random random = new Random(examples.hashCode());
    List<String> vocabulary = examples.stream().flatMap(text -> tokens(text).stream()).toList();
    for (int i = 0; i < examples.size() + TRIES; i++) {
      List<String> tokens = new ArrayList<>(tokens(examples.get(i % examples.size())));
      for (int edits = i < examples.size() ? 0 : 1 + random.nextInt(3); edits > 0; edits--) {
        edit(tokens, random.nextBoolean() ? AWKWARD : vocabulary, random);
      }
      String text = String.join("", tokens);
      try {
        property.accept(text);
      } catch (RuntimeException | AssertionError | StackOverflowError e) {
        throw new AssertionError("for '%.200s', of length %s".formatted(text, text.length()), e);
      }
    }
  }

  private static void edit(List<String> tokens, List<String> words, Random random) {
    int at = random.nextInt(tokens.size());
    String word = words.get(random.nextInt(words.size()));
    if (random.nextInt(200) == 0) {
      // Long runs find the patterns that recurse or backtrack.
      String run =
          String.join("", tokens.subList(at, Math.min(tokens.size(), at + 1 + random.nextInt(2))));
      tokens.add(at, run.repeat(50_000 / Math.max(1, run.length())));
      return;
    }
    switch (random.nextInt(4)) {
      case 0 -> tokens.add(at + random.nextInt(2), word);
      case 1 -> tokens.set(at, "");
      case 2 -> tokens.set(at, String.valueOf(random.nextLong() >>> random.nextInt(64)));
      default -> tokens.set(at, word);
    }
  }

  private static List<String> tokens(String text) {
    return TOKEN.matcher(text).results().map(MatchResult::group).toList();
  }
}
