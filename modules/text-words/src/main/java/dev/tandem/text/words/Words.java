package dev.tandem.text.words;

import dev.tandem.api.TextModel;
import java.text.Normalizer;

/**
 * Reads a text as its words, the beginnings of its longer words, and each pair of neighbours. In a
 * script that has no spaces each character is taken for a word, so that the pairs find the real
 * ones.
 *
 * <p>It hashes as it goes and makes no strings. Lucene's tokeniser alone would take all the time
 * that a call can spare. Desks store weights by these ids, so they must never change.
 */
public final class Words implements TextModel {
  /** Pairs are many and seldom seen twice, so each counts for less. */
  private static final double PAIR = 0.5;

  /** So many letters stand in for a stem, in any language that inflects at the end. */
  private static final int STEM = 4;

  @Override
  public String name() {
    return "words";
  }

  @Override
  public String description() {
    return "Words and pairs of words, in any language.";
  }

  @Override
  public void read(String text, Features features) {
    char[] plain = normalised(text);
    long previous = 0;
    int at = 0;
    while (at < plain.length) {
      int letter = Letters.fold(plain[at]);
      if (letter == Letters.GAP) {
        at++;
        continue;
      }
      int start = at;
      long word = 0;
      if (letter == Letters.ALONE) {
        int point = Character.codePointAt(plain, at);
        word = extend(0, point);
        at += Character.charCount(point);
      } else {
        for (; letter >= 0; letter = ++at < plain.length ? Letters.fold(plain[at]) : Letters.GAP) {
          word = extend(word, letter);
        }
      }
      features.add(word, 1);
      features.add(Long.rotateLeft(previous, 29) - 3 * word, PAIR);
      if (at - start > STEM) {
        features.add(stem(plain, start), 1);
      }
      previous = word;
    }
  }

  private static long stem(char[] text, int start) {
    long stem = 0;
    for (int i = 0; i < STEM; i++) {
      stem = extend(stem, Letters.fold(text[start + i]));
    }
    return stem;
  }

  /** So that an accent, or a full-width letter, reads the same however it was typed. */
  private static char[] normalised(String text) {
    char[] chars = text.toCharArray();
    int bits = 0;
    for (char c : chars) {
      bits |= c;
    }
    return bits < 0x80 ? chars : Normalizer.normalize(text, Normalizer.Form.NFKC).toCharArray();
  }

  /** A step of FNV-1a. The desk hashes the result again, with its key. */
  private static long extend(long hash, int letter) {
    return (hash ^ letter) * 0x100000001b3L;
  }
}
