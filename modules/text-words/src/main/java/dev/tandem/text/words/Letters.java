package dev.tandem.text.words;

import static java.lang.Character.UnicodeScript.HAN;
import static java.lang.Character.UnicodeScript.HIRAGANA;
import static java.lang.Character.UnicodeScript.KATAKANA;
import static java.lang.Character.UnicodeScript.KHMER;
import static java.lang.Character.UnicodeScript.LAO;
import static java.lang.Character.UnicodeScript.MYANMAR;
import static java.lang.Character.UnicodeScript.THAI;

import java.lang.Character.UnicodeScript;
import java.util.EnumSet;
import java.util.Set;

/** What part each character has in a word. */
final class Letters {
  /** It parts two words. */
  static final int GAP = -1;

  /** It is a word by itself. */
  static final int ALONE = -2;

  /** It is of an alphabet that is written without spaces. */
  static final int UNSPACED = -3;

  private static final Set<UnicodeScript> SYLLABIC = EnumSet.of(HAN, HIRAGANA, KATAKANA);
  private static final Set<UnicodeScript> RUN_TOGETHER = EnumSet.of(THAI, LAO, KHMER, MYANMAR);

  /** The answers so far, with 0 for none. Threads that race write the same. */
  private static final int[] KNOWN = new int[Character.MAX_VALUE + 1];

  private Letters() {}

  /** The character in lower case, or else {@link #GAP}, {@link #ALONE} or {@link #UNSPACED}. */
  static int fold(char point) {
    int known = KNOWN[point];
    if (known == 0) {
      known = lookUp(point);
      KNOWN[point] = known;
    }
    return known;
  }

  private static int lookUp(char point) {
    int type = Character.getType(point);
    // Many scripts write their vowels as marks, and an emoji can say more than the words.
    boolean mark = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
    if (!mark && !Character.isLetterOrDigit(point)) {
      return type == Character.OTHER_SYMBOL || type == Character.SURROGATE ? ALONE : GAP;
    }
    UnicodeScript script = UnicodeScript.of(point);
    if (RUN_TOGETHER.contains(script)) {
      return UNSPACED;
    }
    return SYLLABIC.contains(script) ? ALONE : Character.toLowerCase(Character.toUpperCase(point));
  }
}
