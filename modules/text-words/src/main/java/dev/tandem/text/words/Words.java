package dev.tandem.text.words;

import dev.tandem.api.TextModel;
import java.text.Normalizer;

/**
 * Reads a text as its words, the beginnings of its longer words, and each pair of neighbours. In
 * Chinese and Japanese each character is taken for a word, so that the pairs find the real ones.
 *
 * <p>It hashes as it goes and makes no strings. Lucene's tokeniser alone would take all the time
 * that a call can spare. Desks store weights by these ids, so they must never change.
 */
public final class Words implements TextModel {
  /** Pairs are many and seldom seen twice, so each counts for less. */
  private static final double PAIR = 0.5;

  /** So many letters stand in for a stem, in any language that inflects at the end. */
  private static final int STEM = 4;

  /** In Thai and its neighbours, each run of so many letters stands in for a word. */
  private static final int RUN = 3;

  /**
   * People say what they want first. Words after this many characters count for less, or a long
   * footer would drown them, and their stems and pairs are not worth the time.
   */
  private static final int LEAD = 150;

  private static final double LEAST_WEIGHT = 0.2;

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
      if (letter == Letters.UNSPACED) {
        at = readRuns(plain, at, features);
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
      double weight = weight(start);
      features.add(word, weight);
      if (start <= LEAD || letter == Letters.ALONE) {
        features.add(Long.rotateLeft(previous, 29) - 3 * word, PAIR * weight);
      }
      if (start <= LEAD && at - start > STEM) {
        features.add(stem(plain, start), 1);
      }
      previous = word;
    }
  }

  /** Reads a phrase that has no spaces, and says where it ends. */
  private static int readRuns(char[] text, int start, Features features) {
    int end = start;
    while (end < text.length && Letters.fold(text[end]) == Letters.UNSPACED) {
      end++;
    }
    for (int from = start; from == start || from + RUN <= end; from++) {
      long run = 0;
      for (int i = from; i < Math.min(end, from + RUN); i++) {
        run = extend(run, text[i]);
      }
      features.add(run, weight(from));
    }
    return end;
  }

  private static double weight(int position) {
    return position <= LEAD ? 1 : Math.max(LEAST_WEIGHT, (double) LEAD / position);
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
