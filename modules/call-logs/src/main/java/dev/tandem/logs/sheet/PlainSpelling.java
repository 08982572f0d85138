package dev.tandem.logs.sheet;

/**
 * Respells digits, spaces and punctuation in ASCII, for the parsers. Unicode's own NFKC would also
 * make 102 of 10².
 */
final class PlainSpelling {
  /** No number, duration or timestamp is longer, and a longer cell is not worth a parser's time. */
  static final int LONGEST_VALUE = 120;

  private static final int FULL_WIDTH_SHIFT = '！' - '!';

  private PlainSpelling() {}

  static String of(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        StringBuilder plain = new StringBuilder(text.length());
        text.codePoints()
            .filter(c -> Character.getType(c) != Character.FORMAT)
            .map(PlainSpelling::ascii)
            .forEach(plain::appendCodePoint);
        return plain.toString().strip();
      }
    }
    return text;
  }

  private static int ascii(int c) {
    if (c >= '！' && c <= '～') {
      return c - FULL_WIDTH_SHIFT;
    }
    if (Character.isDigit(c)) {
      return '0' + Character.digit(c, 10);
    }
    if (c == '−' || Character.getType(c) == Character.DASH_PUNCTUATION) {
      return '-';
    }
    return Character.isSpaceChar(c) ? ' ' : c;
  }
}
