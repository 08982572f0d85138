package dev.tandem.logs.sheet;

import static dev.tandem.logs.sheet.Archives.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.files.UserError;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.sheet.Archives.Tab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookTest {
  private static final List<Tab> TABS =
      List.of(
          new Tab("name='Cover'", rows("Calls in March")),
          new Tab("name='Lookup' state='hidden'", rows("code,word", "1,a")),
          new Tab("name='Totals'", rows("week,calls", "1,2")),
          new Tab("name='Calls'", rows("type,talk", "a,3")));

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          14                          | 46097              | 2026-03-16
          14                          | 46097.375          | 2026-03-16 09:00:00
          22                          | 46097              | 2026-03-16 00:00:00
          dd/mm/yyyy\\ hh:mm          | 46095.6284722      | 2026-03-14 15:05:00
          [$-F400]h:mm:ss\\ AM/PM     | 46097.99999999     | 2026-03-17 00:00:00
          31                          | 46097              | 2026-03-16
          20                          | 0.375              | 09:00:00
          45                          | 2.7777777777778E-3 | 00:04:00
          mm:ss.0                     | 0.002783564814815  | 00:04:00.500
          46                          | 1.5                | 36:00:00
          [mm]:ss                     | 0.0625             | 01:30:00
          [s]                         | -0.0625            | -01:30:00
          d "days" hh:mm              | 2.25               | 54:00:00
          General                     | 1.234              | 1.2340
          General                     | 240.00000000000003 | 240
          General                     | 1773651600123456   | 1773651600123456
          General                     | 1E+999999999       | #NUM!
          0%                          | 0.65               | 0.65
          000000                      | 93000              | 093000
          [Red]0.0 "days";0\\ \\s_h   | 2.5                | 2.5
          """)
  void spellsANumberByItsFormat(String format, String value, String text) throws IOException {
    assertThat(cells(format, false, "<c s='1'><v>" + value + "</v></c>")).containsExactly(text);
  }

  @Test
  void countsFrom1904OnlyInDates() throws IOException {
    assertThat(cells("22", true, "<c s='1'><v>44635.375</v></c><c s='1'><v>0.375</v></c>"))
        .containsExactly("2026-03-16 09:00:00", "09:00:00");
  }

  @Test
  void readsEveryKindOfCellInItsPlace() throws IOException {
    String xml =
        """
        <c r='B1' t='s'><v>0</v></c><c t='b'><v>1</v></c><c t='e'><f>1/0</f><v>#DIV/0!</v></c>
        <c s='1'><f>A1-B1</f><v>0.0625</v></c><c t='str'><f>A1</f><v>a_x000D_&#10;b</v></c>
        <c><f>A1</f></c><c r='I1'><v>7</v></c>
        """;

    assertThat(cells("46", false, xml))
        .containsExactly("", "rich text", "true", "#DIV/0!", "01:30:00", "a b", "", "", "7");
  }

  @Test
  void optionsAboutTextDoNotChangeWhatACellMeans() throws IOException {
    String row =
        "<row><c s='1'><v>46085</v></c><c s='1'><v>0.0625</v></c><c><v>1.234</v></c></row>";
    Sheet sheet = Sheet.headerless(open(Archives.workbook("45", false, tab(row)), null));
    Row first = sheet.sample(1).get(0);
    List<Column> columns = sheet.columns();
    NumberParser numbers =
        new NumberParser(sheet, columns, Optional.of(NumberParser.DecimalMark.COMMA));

    assertThat(
            new DateParser(sheet, columns, Optional.of(DateOrder.DMY), Optional.empty())
                .parse(first, TimestampText.of(first.get(columns.get(0))).date()))
        .hasToString("Optional[2026-03-04]");
    assertThat(
            new DurationParser(numbers, DurationParser.Unit.HOURS).seconds(first, columns.get(1)))
        .isEqualTo(5400);
    assertThat(numbers.read(first, columns.get(2))).isEqualTo(1.234);
  }

  @Test
  void choosesTheWorksheetAndSaysSo() throws IOException {
    Source source = open(Archives.workbook("General", false, TABS), null);

    assertThat(Sheet.find(source, List.of("other")).headings()).isEqualTo("week, calls");
    assertThat(Sheet.find(source, List.of("type")).notes())
        .map(ReadingProblem::text)
        .singleElement()
        .asString()
        .contains("worksheet 'Calls'", "also has 'Cover', 'Lookup' (hidden), 'Totals'");
  }

  @Test
  void takesAWorksheetByNameOrNumber() throws IOException {
    Map<String, String> parts = Archives.workbook("General", false, TABS);

    assertThat(Sheet.find(open(parts, "totals"), List.of("type")).headings()).startsWith("week");
    assertThat(Sheet.find(open(parts, "2"), List.of("type")).headings()).startsWith("code");
    assertThatThrownBy(() -> open(parts, "5"))
        .hasMessageEndingWith(
            "no worksheet '5'; it has 'Cover', 'Lookup' (hidden), 'Totals', 'Calls'");
  }

  @Test
  void keepsARowWithANoteBesideItAndNeedsNoStyles() throws IOException {
    Map<String, String> parts = Archives.workbook("General", false, tab(rows("type,n", "a,1,,x")));
    parts.put("[Content_Types].xml", "<Types/>");

    assertThat(Sheet.find(open(parts, null), List.of("type", "n")).sample(5))
        .map(Row::line)
        .containsExactly(2L);
  }

  @Test
  void refusesCellsThatWouldFillTheHeap() {
    assertRefused("<c r='ZZZZZZ1'><v>1</v></c>", ":1: the row has more than 16,384 cells");
    assertRefused("<c t='s'><v>2000000000</v></c>", "damaged");
    assertRefused("<c t='str'><v>" + "x".repeat(1_000_001) + "</v></c>", ":1: a cell is longer");
    assertRefused("<c/>".repeat(4_300_000), ":1: the row takes more than 16 MB");
  }

  private void assertRefused(String xml, String problem) {
    assertThatThrownBy(() -> cells("General", false, xml))
        .isInstanceOf(UserError.class)
        .hasMessageContaining(problem);
  }

  private List<String> cells(String format, boolean from1904, String xml) throws IOException {
    Source source = open(Archives.workbook(format, from1904, tab("<row>" + xml + "</row>")), null);
    return Sheet.headerless(source).sample(1).get(0).cells();
  }

  private static List<Tab> tab(String rows) {
    return List.of(new Tab("name='Calls'", rows));
  }

  private Source open(Map<String, String> parts, String worksheet) throws IOException {
    return Source.only(
        Files.write(folder.resolve("export.csv"), Archives.zip(parts)),
        new SourceOptions(Optional.empty(), Optional.ofNullable(worksheet)));
  }
}
