package dev.tandem.sim.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.cli.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
  private static final String NAME = "<script>\"a\" & 100%s</script>";

  @TempDir Path folder;

  @Test
  void namesStayTextInThePageAndThePlots() throws Exception {
    OutputFolder output = OutputFolder.create(folder, List.of());
    LineChart chart = new LineChart(NAME, "x", "y");
    chart.line(
        NAME + "\1",
        0,
        List.of(new LineChart.Point(1, 2, 0, NAME), new LineChart.Point(2, Double.NaN, 0)));
    Table table = new Table(NAME);
    table.add(NAME);
    Map<String, Object> experiment =
        Map.of(
            "folder",
            NAME,
            "regret",
            output.plot("plot", chart),
            "summary",
            table,
            "differences",
            Map.of("caption", NAME, "table", table));
    ShareChart shares = new ShareChart(NAME, List.of(NAME));
    shares.bar(NAME, List.of(1.0));

    assertThat(
            output.report(
                "figures",
                new DataRecord()
                    .with("title", NAME)
                    .with("experiments", List.of(experiment))
                    .with("backlogs", shares.figure())))
        .content()
        .doesNotContain("<script", "NaN")
        .contains("<th scope=\"row\">&lt;script&gt;");
    var svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("plot.svg").toFile());
    assertThat(svg.getDocumentElement().getTextContent()).contains(NAME);
  }

  @Test
  void namesAreNotFormulasInCsvButNumbersKeepTheirSign() {
    DataRecord row =
        new DataRecord().with("type", "=1+1").with("regret", -2.5).with("wait", Double.NaN);

    OutputFolder.create(folder, List.of()).csv("rows", Stream.of(row));

    assertThat(folder.resolve("rows.csv")).hasContent("type,regret,wait\n'=1+1,-2.5,\n");
  }

  @Test
  void jsonKeepsItsOrderAndHasNullForAFigureThatDoesNotExist() {
    Average wait = new Average();
    DataRecord data =
        new DataRecord()
            .with("runs", 2)
            .with("wait", wait)
            .with("types", Stream.of(new DataRecord().with("name", "<a>")))
            .with("warnings", Stream.of());

    assertThat(data.toJson())
        .isEqualToIgnoringWhitespace(
            """
        {"runs": 2, "wait": null, "wait_se": 0.0, "types": [{"name": "<a>"}], "warnings": []}
        """);
  }

  @Test
  void anEarlierRunsFileIsSetAsideButAnInputStays() throws IOException {
    Path input = Files.writeString(folder.resolve("costs.csv"), "mine");
    Files.writeString(folder.resolve("tandem.yaml"), "edited");
    OutputFolder output = OutputFolder.create(folder, List.of(input));

    Stream.of("tandem.yaml", "costs.csv", "absent").forEach(output::setAside);

    assertThat(folder.resolve("tandem.yaml")).doesNotExist();
    assertThat(folder.resolve("tandem.yaml.old")).hasContent("edited");
    assertThat(input).hasContent("mine");
  }

  @Test
  void neverWritesOverAnInput() throws IOException {
    Path input = Files.writeString(folder.resolve("summary.csv"), "mine");
    OutputFolder output = OutputFolder.create(folder, List.of(input));

    assertThatThrownBy(() -> output.csv("summary", Stream.of())).hasMessageContaining("--out");
    assertThat(input).hasContent("mine");
  }
}
