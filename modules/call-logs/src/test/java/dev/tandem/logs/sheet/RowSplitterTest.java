package dev.tandem.logs.sheet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RowSplitterTest {
  private final Random random = new Random(1);

  @Test
  void anyCellsThatAreQuotedByTheRulesComeBackWithTheirLines() throws IOException {
    List<Row> written = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    long line = 1;
    for (int i = 0; i < 20_000; i++) {
      List<String> cells = Stream.generate(this::cell).limit(1 + random.nextInt(4)).toList();
      String row =
          cells.stream().map(RowSplitterTest::quoted).collect(Collectors.joining(",", "", "\n"));
      written.add(new Row("t", line, cells));
      text.append(row);
      line += row.chars().filter(c -> c == '\n').count();
    }

    assertThat(rows(text.toString())).isEqualTo(written);
  }

  @Test
  void anyOtherTextIsSplitToo() throws IOException {
    for (int i = 0; i < 20_000; i++) {
      String line = (cell() + cell()).replace('\n', '"');
      assertThat(rows(line + "\nnext,row"))
          .last()
          .extracting(Row::cells)
          .isEqualTo(List.of("next", "row"));
    }
  }

  private String cell() {
    return random
        .ints(random.nextInt(6), 0, 5)
        .mapToObj(i -> "a,\" \n".substring(i, i + 1))
        .collect(Collectors.joining());
  }

  private static String quoted(String cell) {
    return cell.matches("[a ]*") ? cell : '"' + cell.replace("\"", "\"\"") + '"';
  }

  private static List<Row> rows(String text) throws IOException {
    RowSplitter splitter = new RowSplitter("t", new StringReader(text), ',');
    List<Row> rows = new ArrayList<>();
    while (splitter.hasNext()) {
      rows.add(splitter.next());
    }
    return rows;
  }
}
