package dev.tandem.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TableTest {
  @Test
  void alignsFiguresRightAndDisarmsControlCharacters() {
    Table table = new Table("Type", "Wait");
    table.add("billing", "5 s");
    table.add("a\n\u202e", "120.5 s");

    assertThat(table.toString().lines())
        .containsExactly(
            "Type              Wait", "billing            5 s", "a\\u000a\\u202e  120.5 s");
  }

  @Test
  void alignsByTheRoomThatTextTakes() {
    Table table = new Table("Type", "N");
    List<String> fourWide =
        List.of("cafe\u0301", "請求", "ｱｲｳｴ", "\u1112\u1161\u11ab글", "📞❤\ufe0f", "🇮🇹👩\u200d💻");
    fourWide.forEach(name -> table.add(name, 1));

    assertThat(table.toString().lines().skip(1))
        .containsExactlyElementsOf(fourWide.stream().map(name -> name + "  1").toList());
  }
}
