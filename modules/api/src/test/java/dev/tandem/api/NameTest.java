package dev.tandem.api;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NameTest {
  @ParameterizedTest
  @CsvSource({
    "Billing, 'billing '",
    "'\u00a0Billing\t', BILLING",
    "Caf\u00e9, CAFE\u0301",
    "Straße, STRASSE",
    "STRAẞE, strasse",
    "ΟΔΟΣ, οδος",
    "\u212aelvin, kelvin"
  })
  void spellingsOfOneNameMatch(String one, String other) {
    assertThat(Name.of(one)).isEqualTo(Name.of(other)).hasSameHashCodeAs(Name.of(other));
    assertThat(Name.of(Name.of(one).key())).isEqualTo(Name.of(one));
  }

  @ParameterizedTest
  @CsvSource({"cafe, café", "sık, sik", "a b, ab"})
  void differentNamesStayApart(String one, String other) {
    assertThat(Name.of(one)).isNotEqualTo(Name.of(other));
  }

  /** The store holds keys, and reads them back as names. */
  @Test
  void foldingAKeyChangesNothing() {
    for (int letter = 0x21; letter < 0x20000; letter++) {
      String key = Name.of("a" + Character.toString(letter)).key();
      assertThat(Name.of(key).key()).isEqualTo(key);
    }
  }

  @Test
  void isShownAsWritten() {
    assertThat(Name.of("  Billing ")).hasToString("Billing");
  }
}
