package dev.tandem.files;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PrintableTest {
  @Test
  void spellsOutWhatSteersOrHides() {
    assertThat(
            Printable.of("\0\n\u0085\u061c\u200b\u200e\u2028\u202e\u2066\ufeff\udb40\udc41\ud800"))
        .isEqualTo(
            "\\u0000\\u000a\\u0085\\u061c\\u200b\\u200e\\u2028\\u202e\\u2066\\ufeff\\udb40\\udc41\\ud800");
  }

  @Test
  void leavesEveryScriptAsItIs() {
    String names = "café $1 請求 חיוב می\u200cخواهم 👩\u200d💻 ❤\ufe0f";

    assertThat(Printable.of(names)).isEqualTo(names);
  }

  @Test
  void linesKeepTheirEndsButNotALoneReturn() {
    assertThat(Printable.ofLines("a\nb\r\nc\rd")).isEqualTo("a\nb\r\nc\\u000dd");
  }
}
