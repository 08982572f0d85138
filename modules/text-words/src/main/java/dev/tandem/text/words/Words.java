package dev.tandem.text.words;

import dev.tandem.api.TextModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;

/**
 * Reads a text as its words, the beginnings of its longer words, and each pair of neighbours. Words
 * are found by Unicode's rules, which need no dictionary: they make each Chinese character a word,
 * so that the pairs find the real ones.
 *
 * <p>Desks store weights by these ids, so they must never change.
 */
public final class Words implements TextModel {
  /** Pairs are many and seldom seen twice, so each counts for less. */
  private static final double PAIR = 0.5;

  /** So many letters stand in for a stem, in any language that inflects at the end. */
  private static final int STEM = 4;

  /**
   * In Thai and its neighbours Unicode finds only phrases, which are read as runs of this length.
   */
  private static final int RUN = 3;

  private static final String UNSPACED =
      StandardTokenizer.TOKEN_TYPES[StandardTokenizer.SOUTHEAST_ASIAN];

  /** Loaded with the first text, so that a server that gets none starts no slower. */
  private static final class Tokens {
    static final Analyzer ANALYZER = new StandardAnalyzer();
  }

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
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC);
    try (TokenStream tokens = Tokens.ANALYZER.tokenStream("", plain)) {
      CharTermAttribute term = tokens.getAttribute(CharTermAttribute.class);
      TypeAttribute kind = tokens.getAttribute(TypeAttribute.class);
      tokens.reset();
      long previous = 0;
      while (tokens.incrementToken()) {
        char[] letters = term.buffer();
        long word = hash(letters, 0, term.length());
        features.add(word, 1);
        features.add(Long.rotateLeft(previous, 29) - 3 * word, PAIR);
        previous = word;
        if (kind.type().equals(UNSPACED)) {
          for (int from = 0; from + RUN <= term.length(); from++) {
            features.add(hash(letters, from, from + RUN), 1);
          }
        } else if (term.length() > STEM) {
          features.add(hash(letters, 0, STEM), 1);
        }
      }
      tokens.end();
    } catch (IOException e) {
      throw new UncheckedIOException("reading from memory failed", e);
    }
  }

  /** FNV-1a, straight from the tokeniser's buffer. The desk hashes it again, with its key. */
  private static long hash(char[] letters, int from, int to) {
    long hash = 0xcbf29ce484222325L;
    for (int i = from; i < to; i++) {
      hash = (hash ^ letters[i]) * 0x100000001b3L;
    }
    return hash;
  }
}
