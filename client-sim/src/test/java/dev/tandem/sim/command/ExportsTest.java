package dev.tandem.sim.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files in the shapes of real exports, each with its right values. */
class ExportsTest {
  private static final Path EXPORTS = Path.of("src/test/resources/exports");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          milliseconds.csv;      "";                                                  12; 300;   0.5;     Genesys Cloud
          milliseconds.csv;      -c type=Queue -c 'handle_seconds=Total Handle';      12; 300;   0.5;     Genesys Cloud
          sparse-tickets.csv;    "";                                                  6;  14400; 0.02381; Jira
          Master.csv;            "";                                                  6;  120;   0.2;     Asterisk
          Master.csv;            --no-header -c arrived_at=10 -c handle_seconds=14;   6;  120;   0.2;     Asterisk
          no-type.csv;           -c 'time=Time Received' -c 'handle_seconds=Talk Time'; 6; 240;  0.4;     no column of types
          duplicate-heading.csv; -c arrived_at=opened_at -c type=category;            6;  240;   0.4;     each headed category
          """)
  void readsWhatNeedsNoMoreSaid(
      String file, String options, int calls, double handle, double load, String says) {
    PlanRun plan = plan(EXPORTS.resolve(file), options);

    plan.assertRead(calls, handle);
    assertThat(plan.number("log.load")).isCloseTo(load, within(1e-5));
    assertThat(plan.number("agents")).isEqualTo(1);
    assertThat(plan.get("log.types")).hasToString("[\"sales\"]");
    assertThat(plan.out()).contains(says);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          interval.csv;     -c arrived_at=datetime -c type=Portfolio -c handle_seconds=CCT;                 grid of 30m;       480; 300; 10
          event-log.csv;    -c arrived_at=opened_at -c type=category -c start=opened_at -c end=resolved_at; elapsed time;      6;   600; 0.5
          transfers.csv;    -c type=queue -c start=answered -c end=hangup;                                  11 of 12 calls overlap; 12; 90; 0.75
          activity-log.csv; -c 'arrived_at=Complete Timestamp' -c type=service_type;                        activity log;      4;   600; 0.5
          wide.csv;         "";                                                                             Created, Kind, Spent; 3; 240; 0.4
          """)
  void refusesAMisreadingWithTheCommandThatMendsIt(
      String file, String options, String cause, int calls, double handle, double load) {
    PlanRun refusal = plan(EXPORTS.resolve(file), options);
    PlanRun plan = refusal.followed();

    assertThat(refusal.err()).contains(cause);
    plan.assertRead(calls, handle);
    assertThat(plan.number("log.load")).isCloseTo(load, within(1e-9));
  }

  @Test
  void forceTurnsARefusalIntoAWarning() {
    PlanRun plan =
        plan(
            EXPORTS.resolve("interval.csv"),
            "-c arrived_at=datetime -c handle_seconds=CCT --force");

    plan.assertRead(8, 300);
    assertThat(plan.get("warnings").toString()).contains("count=Call Volume");
  }

  @Test
  void followsCallsThroughAnAsterisksQueueLog() throws IOException {
    PlanRun plan =
        plan(
            """
            1773651500|NONE|NONE|NONE|QUEUESTART|
            1773651590|0.9|sales|SIP/1|COMPLETEAGENT|3|50|1
            1773651600|1.1|sales|NONE|ENTERQUEUE||555|1
            1773651605|1.1|sales|SIP/2|RINGNOANSWER|5000
            1773651610|1.1|sales|SIP/1|CONNECT|10|1.2|2
            1773651620|1.3|sales|NONE|ENTERQUEUE||556|1
            1773651650|1.3|sales|NONE|ABANDON|1|1|30
            1773651710|1.1|sales|SIP/1|BLINDTRANSFER|200|from-internal|10|100|1
            1773651710|1.1|support|NONE|ENTERQUEUE||555|1
            1773651730|1.1|support|SIP/2|CONNECT|20|1.4|2
            1773651930|1.1|support|SIP/2|COMPLETECALLER|20|200|1
            """,
            "");

    plan.assertRead(3, 150);
    assertThat(plan.number("log.abandoned")).isEqualTo(1);
    assertThat(plan.number("log.recorded_wait_seconds")).isEqualTo(15);
    assertThat(plan.get("log.types")).hasToString("[\"sales\",\"support\"]");
  }

  @Test
  void anAmazonContactEndsWithItsAfterContactWork() throws IOException {
    PlanRun plan =
        plan(
            """
            Contact ID,Initiation timestamp,Enqueue timestamp,Queue,Agent,Connected to agent timestamp,Disconnect timestamp,ACW end timestamp,Initiation method
            a,2026-03-16 09:00:00,2026-03-16 09:00:30,sales,ann,2026-03-16 09:00:40,2026-03-16 09:03:40,2026-03-16 09:04:40,INBOUND
            a,2026-03-16 09:00:00,2026-03-16 09:00:30,sales,ann,2026-03-16 09:00:40,2026-03-16 09:03:40,2026-03-16 09:04:40,INBOUND
            b,2026-03-16 09:01:00,2026-03-16 09:01:30,sales,,,2026-03-16 09:02:30,,INBOUND
            c,2026-03-16 09:05:00,,sales,ann,2026-03-16 09:05:00,2026-03-16 09:25:00,,OUTBOUND
            d,2026-03-16 09:30:00,,,,,2026-03-16 09:30:20,,INBOUND
            """,
            "");

    plan.assertRead(2, 240);
    assertThat(plan.number("log.abandoned")).isEqualTo(1);
    assertThat(plan.number("log.recorded_wait_seconds")).isEqualTo(10);
  }

  @Test
  void aGenesysInteractionGoesByItsFirstQueue() throws IOException {
    PlanRun plan =
        plan(
            """
            Full Export Completed,Users,Date,Direction,Queue,Abandoned,Total Queue,Total Handle
            YES,Ann; Bo,3/16/26 09:00 AM,Inbound,sales; support,NO, 00:00:08.000, 00:05:00.000
            YES,,3/16/26 09:07 AM,Inbound,sales,YES, 00:01:00.000,
            YES,Ann,3/16/26 09:20 AM,Outbound,sales,NO,, 00:20:00.000
            """,
            "");

    plan.assertRead(2, 300);
    assertThat(plan.get("log.types")).hasToString("[\"sales\"]");
  }

  @Test
  void aJiraExportWithNoTimeSpentIsNotTimedByItsResolution() throws IOException {
    PlanRun refusal =
        plan(
            """
            Issue key,Issue Type,Created,Resolved
            S-1,sales,16/Mar/26 9:00 AM,19/Mar/26 9:00 AM
            S-2,sales,16/Mar/26 9:47 AM,20/Mar/26 9:00 AM
            """,
            "");

    assertThat(refusal.err()).contains("recognised as Jira", "--handle-time");
    refusal.followed().assertRead(2, 600);
  }

  @Test
  void theRowsOfATicketAddUpUnlessTheyAreARunningTotal() throws IOException {
    String header = "id,arrived_at,type,handle_seconds\n";

    plan(header + "1,2026-03-16 09:00,sales,100\n1,2026-03-16 09:30,sales,200", "-c id=id")
        .assertRead(1, 300);
    plan(
            header
                + "1,2026-03-16 09:00,sales,\n1,2026-03-16 09:00,sales,100\n1,2026-03-16 09:00,sales,200",
            "-c id=id")
        .assertRead(1, 200);
  }

  @Test
  void anIntervalReportMayHoldTotalsFractionsAndEmptyRows() throws IOException {
    String report =
        """
        arrived_at,type,Offered,Total talk
        2026-03-16 09:00,sales,2.5,500
        2026-03-16 09:15,sales,,
        2026-03-16 09:30,sales,7.5,1500
        """;

    plan(report, "-c count=Offered -c 'handle_seconds=Total talk'").followed().assertRead(10, 200);
  }

  @Test
  void talkHoldAndWrapUpMayBeAdded() throws IOException {
    plan(
            "arrived_at,type,talk,hold,acw\n2026-03-16 09:00,sales,0:02:00,,30",
            "-c handle_seconds=talk+hold+acw")
        .assertRead(1, 150);
  }

  @Test
  void aHeadingThatStatesItsUnitIsBelieved() throws IOException {
    PlanRun plan =
        plan(
            "arrived_at,type,Talk (min),Wait in ms\n2026-03-16 09:00,sales,12,3000",
            "-c 'handle_seconds=Talk (min)' -c 'wait_seconds=Wait in ms'");

    plan.assertRead(1, 720);
    assertThat(plan.number("log.recorded_wait_seconds")).isEqualTo(3);
  }

  @Test
  void aWorkbooksColumnsAreSuggested() {
    PlanRun plan = plan(EXPORTS.resolve("workbook.xlsx"), "").followed();

    plan.assertRead(5, 240);
    assertThat(plan.err()).contains("Left out 1 row");
  }

  @Test
  void suggestsTheWholeOfTheWorkAndOnlyIncomingCalls() throws IOException {
    plan(
            """
            Started,Direction,Campaign,Talk Time,Hold Time,ACW
            2026-03-16 09:00,Inbound,sales,00:02:00,00:00:20,00:00:10
            2026-03-16 09:07,Outbound,sales,00:09:00,00:00:00,00:00:00
            """,
            "")
        .followed()
        .assertRead(1, 150);
  }

  @Test
  void anEventsTimeIsTheColumnThatChanges() throws IOException {
    String events =
        """
        number,state,opened_at,updated_at,type
        1,New,2026-03-16 09:00,2026-03-16 09:00,sales
        1,Active,2026-03-16 09:00,2026-03-16 09:05,sales
        1,Resolved,2026-03-16 09:00,2026-03-16 09:25,sales
        """;

    plan(events, "").followed().assertRead(1, 1200);
    plan(events, "-c arrived_at=opened_at").followed().followed().assertRead(1, 1200);
  }

  @Test
  void aDailyReportIsSpreadOverTheOpeningHours() throws IOException {
    PlanRun plan =
        plan(
                """
                Date,Incoming Calls,Answer Speed (AVG),Talk Duration (AVG)
                2026-03-16,240,0:00:17,0:04:00
                2026-03-17,240,0:00:20,0:04:00
                """,
                "")
            .followed();

    plan.assertRead(480, 240);
    assertThat(plan.number("log.load")).isCloseTo(2, within(0.01));
  }

  @Test
  void aReportMayGiveTheHourAsANumberAndEndWithItsTotal() throws IOException {
    String rows =
        "2026-03-16,9,30,120\n2026-03-16,10,30,120\n2026-03-16,11,30,120\n2026-03-16,9,90,120";

    PlanRun plan = plan("Date,Hour,Calls offered,AHT\n" + rows, "").followed();

    plan.assertRead(90, 120);
    assertThat(plan.number("log.load")).isCloseTo(1, within(1e-9));
  }

  @Test
  void stopsIfMostTicketsHaveNoTimeSpent() throws IOException {
    String rows =
        IntStream.range(0, 120)
            .mapToObj(
                i ->
                    "S-%s,sales,16/Mar/26 9:%02d AM,%s\n"
                        .formatted(i, i / 2, i % 10 == 0 ? "60" : ""))
            .collect(Collectors.joining());

    PlanRun refusal = plan("Issue key,Issue Type,Created,Time Spent\n" + rows, "");

    assertThat(refusal.err()).contains("108 rows could not be used, against 12");
    refusal.followed().assertRead(120, 60);
  }

  @Test
  void aCallerWhoTimesOutAndQueuesAgainHasNotHungUp() throws IOException {
    PlanRun plan =
        plan(
            """
            1773651600|1.1|sales|NONE|ENTERQUEUE||555|1
            1773651630|1.1|sales|NONE|EXITWITHTIMEOUT|1|1|30
            1773651635|1.1|sales|NONE|ENTERQUEUE||555|1
            1773651645|1.1|sales|SIP/1|CONNECT|10|1.2|2
            1773651745|1.1|sales|SIP/1|COMPLETEAGENT|10|100|1
            """,
            "");

    plan.assertRead(1, 100);
    assertThat(plan.number("log.recorded_wait_seconds")).isEqualTo(45);
  }

  @Test
  void thePhonesThatRangInVainAreNoHangUps() throws IOException {
    String call =
        ",100,200,sales,x,SIP/100-1,SIP/%s-2,Dial,x,2026-03-16 09:00:00,%s,2026-03-16 09:02:10,130,%s,%s,3\n";

    PlanRun plan =
        plan(
            call.formatted(201, "", 0, "NO ANSWER")
                + call.formatted(202, "2026-03-16 09:00:10", 120, "ANSWERED"),
            "");

    plan.assertRead(1, 120);
    assertThat(plan.number("log.abandoned")).isZero();
  }

  @Test
  void millisecondsAreNotReadAsSeconds() throws IOException {
    plan("arrived_at,type,handle_seconds\n2026-03-16 09:00,sales,300000", "")
        .followed()
        .assertRead(1, 300);
  }

  @Test
  void stopsIfTheNamedAgentsCouldNotHaveDoneTheWork() throws IOException {
    String log =
        IntStream.range(0, 50)
            .mapToObj(i -> "2026-03-16 09:%02d:%02d,sales,3000,ann\n".formatted(i, i))
            .collect(Collectors.joining());

    PlanRun refusal = plan("arrived_at,type,handle_seconds,agent\n" + log, "");

    assertThat(refusal.exitCode()).isEqualTo(1);
    assertThat(refusal.err()).contains("log's 1 agent would keep 49.2 busy", "--handle-time");
  }

  @Test
  void neverShowsARowOfDataAsHeadings() throws IOException {
    PlanRun refusal =
        plan("5551234,2026-03-16 09:00:00,sales,240\n5559876,2026-03-16 09:07:00,sales,240", "");

    assertThat(refusal.err()).doesNotContain("5551234").contains("no header", "arrived_at=2");
  }

  @Test
  void severalFilesAreOneLogWhateverTheOrderOfTheirColumns() throws IOException {
    Path other =
        Files.writeString(
            folder.resolve("other.csv"),
            "handle_seconds;type;arrived_at\n300;sales;17/03/2026 09:00\n?;sales;17/03/2026 09:00");

    PlanRun plan =
        plan("arrived_at,type,handle_seconds\n2026-03-16 09:00,sales,100", "'" + other + "'");

    plan.assertRead(2, 200);
    assertThat(plan.err()).contains("1 row of " + other);
  }

  @Test
  void aStarInTheBotsFileStandsForEveryOtherType() throws IOException {
    Path bots =
        Files.writeString(
            folder.resolve("bots.csv"), "type,bot,success_rate,cost\n*,bot,0.5,1\nb,bot,0,1");
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            "arrived_at,type,handle_seconds\n2026-03-16 09:00,a,900\n2026-03-16 09:30,b,900");

    assertThat(PlanRun.of("--json --bots", bots, log).number("least_agents"))
        .isCloseTo(0.375, within(1e-9));
  }

  @Test
  void namesCannotSteerTheTerminal() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            "arrived_at,type,handle_seconds\n2026-03-16 09:00,a\u202eb,900");
    Path bots =
        Files.writeString(folder.resolve("bots.csv"), "type,bot,success_rate,cost\n*,bot,0.5,1");

    assertThat(PlanRun.of("--bots", bots, log).out())
        .contains("a\\u202eb")
        .doesNotContain("\u202e");
    PlanRun json = PlanRun.of("--json --bots", bots, log);
    assertThat(json.out()).doesNotContain("\u202e");
    assertThat(json.get("log.types").getAsString()).isEqualTo("a\u202eb");
  }

  private PlanRun plan(String text, String options) throws IOException {
    return plan(Files.writeString(folder.resolve("log.csv"), text), options);
  }

  private static PlanRun plan(Path log, String options) {
    return PlanRun.of(options, log, "--json", "--bots", EXPORTS.resolve("bots.csv"));
  }
}
