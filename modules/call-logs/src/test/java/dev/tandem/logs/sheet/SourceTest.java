package dev.tandem.logs.sheet;

import static dev.tandem.logs.sheet.Archives.gzip;
import static dev.tandem.logs.sheet.Archives.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import dev.tandem.files.UserError;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.mutation.Mutator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceTest {
  private static final SourceOptions NONE = new SourceOptions(Optional.empty(), Optional.empty());
  private static final String TABLE = "type,n\ncafé,1\n";
  private static final List<List<String>> ROWS = List.of(List.of("café", "1"));

  @TempDir Path folder;

  @Test
  void readsGzipInAnyEncodingAndInSeveralMembers() throws IOException {
    assertThat(rows(gzip(TABLE.getBytes(UTF_16)))).isEqualTo(ROWS);
    assertThat(rows(Bytes.concat(gzip("type,n\n".getBytes(UTF_8)), gzip("café,1".getBytes(UTF_8)))))
        .isEqualTo(ROWS);

    Source western = Source.only(save(gzip(TABLE.getBytes(ISO_8859_1))), NONE);
    assertThat(rows(western)).isEqualTo(ROWS);
    assertThat(western.notes())
        .map(ReadingProblem::text)
        .singleElement()
        .asString()
        .contains("windows-1252");
  }

  @Test
  void findsTheTablesInAZipAndSaysWhatItSkipped() throws IOException {
    Path file =
        save(
            zip(
                Map.of(
                    "logs/", "",
                    "logs/1.csv", TABLE,
                    "logs/2.csv.gz", gzip(TABLE.getBytes(UTF_8)),
                    "logs/3.xlsx", workbook(),
                    "__MACOSX/logs/._1.csv", "\0\5",
                    ".DS_Store", "\0\1",
                    "README.txt", "Hello, world",
                    "chart.png", "\0\1")));

    List<Source> sources = Source.open(file, NONE);

    assertThat(sources)
        .map(Source::name)
        .containsExactly(file + "/logs/1.csv", file + "/logs/2.csv.gz", file + "/logs/3.xlsx");
    assertThat(sources).map(SourceTest::rows).containsOnly(ROWS);
    assertThat(sources.get(0).notes())
        .map(ReadingProblem::text)
        .singleElement()
        .asString()
        .endsWith("README.txt, chart.png.");
    assertThatThrownBy(() -> Source.only(file, NONE)).hasMessageContaining("holds 3 tables");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          %PDF-1.7                              | is a PDF
          [{"type": "a", "n": 1}]               | is JSON
          {"type": "a"}                         | is JSON
          <!DOCTYPE html><table>                | is a web page
          <table border=1><tr><td>a,b           | is a web page
          <?xml version="1.0"?><Workbook><Table> | is XML
          ÐÏ\021à                               | Excel 97-2003
          Rar!\032x                             | unpack it first
          """)
  void saysWhatAFileIsThatItDoesNotRead(String start, String what) throws IOException {
    assertRefused(start.getBytes(ISO_8859_1), what);
  }

  @Test
  void tellsOtherDocumentsFromTables() throws IOException {
    byte[] compound = Arrays.copyOf("ÐÏ\021à".getBytes(ISO_8859_1), 512);

    assertRefused(Bytes.concat(compound, "EncryptedPackage".getBytes(UTF_16LE)), "encrypted");
    assertRefused(zip(Map.of("mimetype", "x", "content.xml", "<a/>")), "(.ods)");
    assertRefused(zip(Map.of("[Content_Types].xml", "<Types/>")), "not a workbook");
    assertRefused(zip(Map.of("readme.md", "x")), "holds no table, only readme.md");
    assertRefused(zip(Map.of("a.csv", TABLE, "b.xls", compound)), "b.xls is an Excel 97-2003");
    assertRefused(gzip(gzip(gzip(TABLE.getBytes(UTF_8)))), "within archives");
    assertThat(rows("[type],{n}\ncafé,1".getBytes(UTF_8))).isEqualTo(ROWS);
  }

  @Test
  void refusesPastALimitByLine() throws IOException {
    String cell = "x".repeat(SheetLimits.CELL_CHARACTERS);

    assertThat(rows((TABLE + cell + ",1").getBytes(UTF_8))).hasSize(2);
    assertRefused(TABLE + "\"" + cell + "\nx", ":3: a cell is longer than 1,000,000 characters");
    assertRefused(cell + "x", ":1: a cell is longer");
    assertRefused(TABLE + (cell + ",").repeat(5), ":3: the row is longer than 4,000,000");
    assertRefused(TABLE + "a,".repeat(20_000), ":3: the row has more than 16,384 cells");
  }

  @Test
  void refusesArchivesThatUnpackHugely() throws IOException {
    byte[] half = ("a".repeat(1023) + "\n").repeat(17 << 10).getBytes(UTF_8);
    byte[] packed = gzip(half);

    assertRefused(Bytes.concat(packed, packed), "it unpacks to more than 32 MB");
    assertRefused(zip(Map.of("a.gz", packed, "b.gz", packed)), "b.gz:15");
  }

  /** A damaged byte may be one that nothing depends on, but never gives other rows. */
  @Test
  void aDamagedArchiveGivesTheRightRowsOrAnError() throws IOException {
    Random random = new Random(1);
    for (byte[] whole :
        List.of(gzip(TABLE.getBytes(UTF_8)), zip(Map.of("a.csv", TABLE)), workbook())) {
      for (int i = 0; i < Mutator.TRIES / 50; i++) {
        int at = 4 + random.nextInt(whole.length - 4);
        byte[] damaged = whole.clone();
        damaged[at] ^= (byte) (1 + random.nextInt(255));
        try {
          assertThat(rows(damaged)).as("byte %s", at).isEqualTo(ROWS);
        } catch (UserError e) {
          assertThat(e).hasMessageStartingWith(folder.toString());
        }
        assertRefused(Arrays.copyOf(whole, at), "damaged or cut short");
      }
    }
  }

  @Test
  void damageInAZipsDirectoryDoesNotHideAFileOrAWorkbook() throws IOException {
    String two = new String(zip(Map.of("a.csv", TABLE, "b.csv", TABLE)), ISO_8859_1);
    byte[] damaged = two.getBytes(ISO_8859_1);
    damaged[two.lastIndexOf("PK\1\2")] = 0;

    assertRefused(damaged, "damaged");
    assertRefused(
        new String(workbook(), ISO_8859_1).replace("[Content", "[Xontent").getBytes(ISO_8859_1),
        "damaged");
  }

  private static byte[] workbook() throws IOException {
    Archives.Tab tab = new Archives.Tab("name='a'", Archives.rows("type,n", "café,1"));
    return zip(Archives.workbook("General", false, List.of(tab)));
  }

  private void assertRefused(String text, String problem) {
    assertRefused(text.getBytes(UTF_8), problem);
  }

  private void assertRefused(byte[] bytes, String problem) {
    assertThatThrownBy(() -> rows(bytes))
        .isInstanceOf(UserError.class)
        .hasMessageStartingWith(folder.toString())
        .hasMessageContaining(problem);
  }

  private List<List<String>> rows(byte[] bytes) throws IOException {
    return rows(Source.only(save(bytes), NONE));
  }

  private static List<List<String>> rows(Source source) {
    List<List<String>> rows = new ArrayList<>();
    Sheet.find(source, List.of("type", "n")).forEach(row -> rows.add(row.cells()));
    return rows;
  }

  private Path save(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("export"), bytes);
  }
}
