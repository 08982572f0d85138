package dev.tandem.sim.desks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A made-up language, in Latin letters or in ideographs with no spaces. */
final class Language {
  private static final int COMMON_WORDS = 500;
  private static final String CONSONANTS = "bdfghklmnprstvz";
  private static final String VOWELS = "aeiou";
  private static final int FIRST_IDEOGRAPH = 0x4e00;

  private final Dice dice;
  private final boolean spaced;
  private final List<String> common;
  private final IntSupplier commonWord;

  Language(Dice dice, boolean spaced) {
    this.dice = dice;
    this.spaced = spaced;
    common = words(COMMON_WORDS);
    commonWord =
        dice.weighted(IntStream.rangeClosed(1, COMMON_WORDS).mapToDouble(k -> 1.0 / k).toArray());
  }

  List<String> words(int count) {
    return Stream.generate(this::word).limit(count).toList();
  }

  /** Some common words, and four times in five a few of a topic's own among them. */
  String sentence(List<String> topic) {
    List<String> words = new ArrayList<>();
    for (int left = dice.whole(3, 15); left > 0; left--) {
      words.add(common.get(commonWord.getAsInt()));
    }
    for (int left = dice.chance(0.8) ? dice.whole(1, 3) : 0; left > 0; left--) {
      words.add(dice.whole(0, words.size()), dice.oneOf(topic));
    }
    return String.join(spaced ? " " : "", words);
  }

  private String word() {
    StringBuilder word = new StringBuilder();
    for (int left = dice.whole(2, 3); left > 0; left--) {
      if (spaced) {
        word.append(letter(CONSONANTS)).append(letter(VOWELS));
      } else {
        word.appendCodePoint(FIRST_IDEOGRAPH + dice.whole(0, 1500));
      }
    }
    return word.toString();
  }

  private char letter(String letters) {
    return letters.charAt(dice.whole(0, letters.length() - 1));
  }
}
