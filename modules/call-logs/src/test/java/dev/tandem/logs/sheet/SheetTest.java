package dev.tandem.logs.sheet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.logs.problem.ReadingProblem;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SheetTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "5551234,Queue,2026-03-16 09:00:00\n5551235,Dial,2026-03-16 09:10:00",
        "Calls in March\n5551234,a,16/Mar/26 9:00 AM\n5551235,b,16/Mar/26 9:10 AM",
        "5551234;3;1,5\n5551235;3;2,5"
      })
  void neverTakesDataForTheHeader(String text) {
    Sheet sheet = find(text, "queue", "3");

    assertThat(sheet.hasHeader()).isFalse();
    assertThat(sheet.sample(9)).hasSize((int) text.lines().count());
    assertThat(sheet.columns()).map(Column::heading).containsExactly("1", "2", "3");
    assertThat(sheet.lacks("type", ""))
        .hasMessage("t.csv: no column type: there is no header, and the rows have 3 columns");
  }

  @Test
  void findsAHeaderThatHasNoExpectedHeading() {
    Sheet sheet =
        find("From,2026-03-01,2026-03-31\nWann;Was;Dauer\n9:00;a;1,5\n9:10;b;2,5", "type");

    assertThat(sheet.headings()).isEqualTo("Wann, Was, Dauer");
    assertThat(sheet.sample(1)).map(row -> row.get(sheet.require("3"))).containsExactly("1,5");
    assertThat(sheet.column("4")).isEmpty();
  }

  @Test
  void namesTheColumnsOfRowsThatDifferInWidth() {
    Sheet sheet =
        Sheet.headerless(Source.of("q", "1773651600|NONE|START\n1773651601|1.1|CONNECT|5|x"))
            .named(List.of("time", "id", "event", "data"));

    assertThat(sheet.sample(5)).map(row -> row.get(sheet.require("data"))).containsExactly("", "5");
    assertThat(sheet.require("3").heading()).isEqualTo("event");
  }

  @Test
  void saysWhenARepeatedHeadingMatters() {
    Sheet sheet = find("kind,kind,same,same,other,other\na,a,x,x,1,2\na,b,y,y,1,2", "kind");

    assertThat(sheet.require("kind").index()).isZero();
    assertThat(sheet.require("same").index()).isEqualTo(2);
    assertThat(sheet.notes())
        .map(ReadingProblem::text)
        .singleElement()
        .asString()
        .startsWith("Columns 1, 2 of t.csv");
  }

  @Test
  void saysHowManyHeadingsItLeavesOut() {
    String header = IntStream.range(0, 250).mapToObj(i -> "h" + i).collect(Collectors.joining(","));

    assertThat(find(header).headings()).endsWith("h198, h199 and 50 more");
  }

  private static Sheet find(String text, String... expected) {
    return Sheet.find(Source.of("t.csv", text), List.of(expected));
  }
}
