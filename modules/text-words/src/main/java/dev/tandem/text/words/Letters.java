package dev.tandem.text.words;

import static java.lang.Character.UnicodeScript.HAN;
import static java.lang.Character.UnicodeScript.HIRAGANA;
import static java.lang.Character.UnicodeScript.KATAKANA;
import static java.lang.Character.UnicodeScript.KHMER;
import static java.lang.Character.UnicodeScript.LAO;
import static java.lang.Character.UnicodeScript.MYANMAR;
import static java.lang.Character.UnicodeScript.THAI;
import static java.lang.Character.UnicodeScript.TIBETAN;

import java.lang.Character.UnicodeScript;
import java.util.EnumSet;
import java.util.Set;

/** What part each character has in a word. */
final class Letters {
  /** It parts two words. */
  static final int GAP = -1;

  /** It is a word by itself. */
  static final int ALONE = -2;

  private static final Set<UnicodeScript> UNSPACED =
      EnumSet.of(HAN, HIRAGANA, KATAKANA, THAI, LAO, KHMER, MYANMAR, TIBETAN);

  /** The answers so far, with 0 for none. Threads that race write the same. */
  private static final int[] KNOWN = new int[Character.MAX_VALUE + 1];

  private Letters() {}

  /** The character in lower case, or else {@link #GAP} or {@link #ALONE}. */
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
    return UNSPACED.contains(UnicodeScript.of(point))
        ? ALONE
        : Character.toLowerCase(Character.toUpperCase(point));
  }
}
