package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TableTest {
  @Test
  void alignsFiguresRightAndDisarmsControlCharacters() {
    Table table = new Table("Type", "Wait");
    table.add("billing", "5 s");
    table.add("a\nb", "120.5 s");

    assertThat(table.toString().lines())
        .containsExactly("Type        Wait", "billing      5 s", "a b      120.5 s");
  }
}
