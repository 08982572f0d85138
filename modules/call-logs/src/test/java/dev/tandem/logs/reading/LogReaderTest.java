package dev.tandem.logs.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.api.Name;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.Contents;
import dev.tandem.logs.log.DeclaredHours;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.sheet.DateOrder;
import dev.tandem.logs.sheet.Source;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogReaderTest {
  private static final LogFormat.Assumptions NOTHING_ASSUMED =
      new LogFormat.Assumptions(
          Name.of("all"),
          false,
          Optional.empty(),
          Optional.empty(),
          List.of(),
          (zone, lines) -> DeclaredHours.NONE,
          1);
  private static final String HEADER = "arrived_at\ttype\thandle_seconds\n";
  private static final long MOMENT = Instant.parse("2026-03-14T15:05:00Z").toEpochMilli();

  private @Nullable LogReader reader;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-14T15:05:00",
        "2026-03-14 15:05",
        "2026/3/14 15:05:00.000Z",
        "2026-03-14T16:05:00+01:00",
        "2026-03-14T16:05:00+01:00[Europe/Rome]",
        "2026-03-14 10:05:00 -0500",
        "2026-03-14 15:05:00 UTC",
        "14/03/2026 15:05:00",
        "3/14/2026 3:05 PM",
        "3/14/26 3:05:00 p.m.",
        "14.03.2026 15.05.00",
        "14-Mar-26 15:05",
        "March 14th, 2026 at 3:05pm",
        "Sat, 14 Mar 2026 15:05:00 GMT",
        "Sat Mar 14 15:05:00 2026",
        "20260314T150500Z",
        "20260314150500",
        "1773500700",
        "1773500700000",
        "46095.6284722"
      })
  void readsTheUsualSpellingsOfAMoment(String written) {
    assertThat(read(HEADER + written + "\ta\t1").firstArrival()).isEqualTo(MOMENT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "185|185", "185.5|185.5", "185,5|185.5", "1 850|1850", "1.850,5|1850.5", "1,850.5|1850.5",
        "0:03:05|185", "25:00:00|90000", "3:05|185", "3m5s|185", "PT3M5S|185", "1.85E+2|185"
      })
  void readsTheUsualSpellingsOfADuration(String written, double seconds) {
    CallLog log = read(HEADER + "2026-03-14 15:05\ta\t" + written);

    assertThat(log.calls().get(0).handle()).isEqualTo(Math.round(seconds * 1000));
  }

  @Test
  void aSpreadsheetsExportEqualsTheCleanFile() {
    CallLog clean =
        read(HEADER + "2026-03-04T08:00:00\tBilling\t1200\n2026-03-14T08:00:00\tbilling\t2.5");
    CallLog saved =
        read(
            """
            sep=;
            Calls, March 2026;;

             Type ;ARRIVED AT;Handle-Seconds;
            BILLING ;14/03/2026 08:00; "2,5" ;
            ;;;
            "Billing";04/03/2026 08:00;1.200;
            """);

    assertThat(saved.calls()).isEqualTo(clean.calls());
    assertThat(saved.provenance().leftOut().groups()).isEmpty();
  }

  @Test
  void mapsColumnsAndFiltersRows() {
    String export =
        """
        day,at,queue,picked up,done,result
        990228,23:58:00,a,23:59:00,0:01:00,Answered
        990228,9:00:00,a,0:00:00,0:00:00,abandoned
        990201,9:00:00,a,9:00:00,9:01:00,answered
        """;
    Map<LogField, String> columns =
        Map.of(
            LogField.DATE,
            "day",
            LogField.TIME,
            "at",
            LogField.TYPE,
            "queue",
            LogField.START,
            "picked up",
            LogField.END,
            "done");

    CallLog log = read(export, format(columns, null, null, "result=answered", "day>=1999-02-02"));

    long arrival = Instant.parse("1999-02-28T23:58:00Z").toEpochMilli();
    assertThat(log.calls())
        .containsExactly(new LoggedCall(arrival, Name.of("a"), 120_000, 60_000, null));
    assertThat(log.provenance().leftOut().groups()).hasSize(2);
  }

  @Test
  void countsWhatItLeavesOutByReasonAndLine() {
    CallLog log =
        read(
            HEADER
                + """
                2026-03-14 15:05\ta\t1
                2026-02-30 15:05\ta\t1

                2026-03-14 15:05\ta\tn/a
                2026-03-14 15:05\ta\t?
                2026-03-14 15:05\t\t1
                2026-03-14 15:05\ta\t-1
                2026-03-14 15:05\ta\t1\t5
                """);

    assertThat(log.calls()).hasSize(1);
    assertThat(log.provenance().leftOut().summary())
        .containsExactly(
            "Left out 1 row: arrived_at has no date that can be read (line 3; such as '2026-02-30 15:05').",
            "Left out 2 rows: handle_seconds is not a duration (lines 5, 6; such as 'n/a').",
            "Left out 1 row: type is empty (line 7).",
            "Left out 1 row: handle_seconds gives a handle time that is negative or over a year (line 8; such as '-1').",
            "Left out 1 row: there are more cells than headings (line 9).");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          03/04/2026 10:00>a>1                                           | 2026-04-03 or 2026-03-04
          13/04/2026 10:00>a>1~04/13/2026 10:00>a>1~03/04/2026 10:00>a>1 | do not settle it
          2026-03-04 10:00>a>1,234                                       | decimals or thousands
          2026-03-04 10:00>a>1~2026-03-04 10:00Z>a>1                     | zone
          2026-03-04 10:00 EST>a>1~2026-03-04 10:00 EDT>a>1              | zone
          2026-03-04 10:00>"a>1~2026-03-04 10:00>a>1                     | quote
          2026-03-04 10:00>"a>1~2026-03-04 10:00>a">1                    | quote
          """)
  void stopsWhereItCouldMisread(String rows, String advice) {
    assertThatThrownBy(() -> read(HEADER + rows.replace('>', '\t').replace('~', '\n')))
        .hasMessageStartingWith("log.csv")
        .hasMessageContaining(advice);
  }

  @Test
  void optionsSettleTheOrderOfADateAndItsZone() {
    CallLog log =
        read(
            HEADER + "03/04/2026 10:00\ta\t1",
            format(Map.of(), DateOrder.DMY, ZoneId.of("Europe/Rome")));

    assertThat(Instant.ofEpochMilli(log.firstArrival())).isEqualTo("2026-04-03T08:00:00Z");
  }

  @Test
  void readsScoresAndRealOutcomesAndTakesWhatItCannotReadAsBlank() {
    Name bot = Name.of("bot");
    CallLog log =
        read(
            """
        arrived_at,type,handle_seconds,Score,solved
        2026-03-14 15:05,a,1,-2.5,YES
        2026-03-14 15:06,a,1,,0
        2026-03-14 15:07,a,1,0,
        2026-03-14 15:08,a,1,good,partly
        """,
            new LogFormat(
                Map.of(),
                new LogFormat.Details(
                    Map.of(new NamedField(NamedField.Kind.RESOLVED_BY, bot), "solved"),
                    List.of(bot),
                    true),
                List.of(),
                Map.of(),
                spelling(null, null),
                NOTHING_ASSUMED));

    assertThat(log.calls())
        .map(LoggedCall::score)
        .containsExactly(-2.5, Double.NaN, 0.0, Double.NaN);
    assertThat(log.calls())
        .map(call -> call.resolvedBy().get(bot))
        .containsExactly(true, false, null, null);
    assertThat(notes(log))
        .hasSize(2)
        .allMatch(note -> note.endsWith("1. They are taken as blank."));
  }

  @Test
  void findsTextsAttributesOutcomesAndCostsByTheirHeadings() {
    CallLog log =
        read(
            """
            arrived_at;type;handle_seconds;Text;Attribute: tier;Cost:Large;resolved by:large;cost:gone
            2026-03-14 15:05;a;1;"Hello;
            ""where"" is it?";gold;0,25;no;1
            2026-03-14 15:06;a;1;;;;;1
            2026-03-14 15:07;a;1;%s;%s;-1;;1
            """
                .formatted("😀".repeat(3001), "x".repeat(201)));

    assertThat(log.calls())
        .map(LoggedCall::contents)
        .containsExactly(
            new Contents("Hello;\n\"where\" is it?", Map.of("tier", "gold")),
            Contents.NONE,
            new Contents("😀".repeat(3000), Map.of()));
    assertThat(log.calls().get(2).contents().text()).hasSize(6000);
    assertThat(log.calls())
        .map(LoggedCall::costs)
        .containsExactly(Map.of(Name.of("large"), 0.25), Map.of(), Map.of());
    assertThat(log.calls().get(0).resolvedBy()).isEqualTo(Map.of(Name.of("large"), false));
    assertThat(String.join(" ", notes(log)))
        .contains(
            "cost:gone is not used",
            "tier that are longer than 200",
            "Large that are not an amount");
  }

  @Test
  void joinsThePartsOfATextAndFiltersOnOneOfSeveralLines() {
    CallLog log =
        read(
            """
            arrived_at,type,handle_seconds,subject,body
            2026-03-14 15:05,a,1,Refund,"One
            two"
            2026-03-14 15:06,a,1,Lost,
            """,
            format(Map.of(LogField.TEXT, "subject+body"), null, null, "body!="));

    assertThat(log.calls()).map(call -> call.contents().text()).containsExactly("Refund\nOne\ntwo");
  }

  @Test
  void aTextThatSpillsIntoOtherCellsIsNotShown() {
    CallLog log =
        read(
            """
            arrived_at,type,handle_seconds,text
            2026-03-14 15:05,a,1,my password
            is hunter2
            """);

    assertThat(log.provenance().leftOut().summary())
        .singleElement()
        .asString()
        .contains("line 3")
        .doesNotContain("hunter2");
    assertThat(log.calls().toString()).doesNotContain("password");
  }

  @Test
  void aLineOfATextIsNotTakenForTheHeader() {
    assertThatThrownBy(
            () -> read("2026-03-14 15:05,a,1,\"Hello\nhunter2; thanks\nBye\"\n".repeat(5)))
        .hasMessageContaining("there is no header, and the rows have 4 columns");
  }

  @Test
  void refusesMoreAttributesThanADeskTakes() {
    String headings =
        IntStream.range(0, 33).mapToObj(i -> "\tattribute:a" + i).collect(Collectors.joining());

    assertThatThrownBy(() -> read(HEADER.strip() + headings + "\n2026-03-14 15:05\ta\t1"))
        .hasMessageContaining("more attributes");
  }

  private List<String> notes(CallLog log) {
    return Objects.requireNonNull(reader)
        .problems(log, OpenWeek.of(log, DeclaredHours.NONE))
        .stream()
        .map(ReadingProblem::text)
        .filter(text -> !text.startsWith("The mean"))
        .toList();
  }

  private CallLog read(String text) {
    return read(text, format(Map.of(), null, null));
  }

  private CallLog read(String text, LogFormat format) {
    reader = new LogReader(List.of(Source.of("log.csv", text)), format);
    return reader.read();
  }

  private static LogFormat format(
      Map<LogField, String> columns, DateOrder order, ZoneId zone, String... filters) {
    List<RowFilter> parsed = Stream.of(filters).map(RowFilter::parse).toList();
    return new LogFormat(
        columns,
        new LogFormat.Details(Map.of(), List.of(Name.of("large")), true),
        parsed,
        Map.of(),
        spelling(order, zone),
        NOTHING_ASSUMED);
  }

  private static LogFormat.Spelling spelling(DateOrder order, ZoneId zone) {
    return new LogFormat.Spelling(
        false,
        List.of(),
        Optional.ofNullable(order),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.ofNullable(zone),
        Optional.empty());
  }
}
