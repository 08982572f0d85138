package dev.tandem.cli.operator;

import dev.tandem.cli.DisplayWidth;
import dev.tandem.cli.Table;
import dev.tandem.files.Printable;
import java.io.PrintWriter;
import java.util.Map;

/** Output for a person. Ids and reasons come from other people, so all of it is made safe here. */
final class Terminal {
  private final PrintWriter out;

  Terminal(PrintWriter out) {
    this.out = out;
  }

  void line(String text) {
    out.println(Printable.of(text));
  }

  void gap() {
    out.println();
  }

  /** Values beside their labels, in order. An empty value is left out. */
  void facts(Map<String, String> facts) {
    int width = facts.keySet().stream().mapToInt(DisplayWidth::of).max().orElse(0) + 2;
    facts.forEach(
        (label, value) -> {
          if (!value.isEmpty()) {
            line(label + DisplayWidth.padding(label, width) + value);
          }
        });
  }

  void table(Table table) {
    out.print(table);
  }
}
