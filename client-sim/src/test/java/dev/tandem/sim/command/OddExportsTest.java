package dev.tandem.sim.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.logs.problem.Remedy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Exports that invite a plan from the wrong rows or columns. */
class OddExportsTest {
  private static final Path EXPORTS = Path.of("src/test/resources/exports");
  private static final String PLAIN = "arrived_at,type,handle_seconds,agent,status";
  private static final String DAILY =
      " --interval 24h --open 'mon-sun 00:00-24:00' --handle-time 4m";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Remedy.Kind.class)
  void everyRemedyIsAnOption(Remedy.Kind kind) {
    assertThat(new CommandLine(new PlanCommand()).getCommandSpec().optionsMap())
        .containsKey(Remedies.flag(kind.of()));
  }

  @Test
  void stopsAtLaterLegsAndOffersToKeepTheAgents() {
    PlanRun refusal =
        sample(
            "call-legs.csv",
            "-c 'arrived_at=Call Time' -c handle_seconds=Talking --date-order mdy");

    assertThat(refusal.err()).contains("later legs");
    refusal.followed().assertRead(12, 140);
  }

  @Test
  void aFewLegsAreEnoughToStopAndAFilterIsAskedForIfNoColumnShowsTheLast() throws IOException {
    Path log =
        write(
            "Ziel,Dauer,Beginn",
            100,
            i -> i % 12 == 0 ? "Menü,9," + at(i) + "\nAnna,120," : "Bo,120," + at(i));
    String columns = "-c arrived_at=Beginn -c handle_seconds=Dauer";

    assertThat(plan(log, columns).err()).contains("--fill-down Beginn --where FILTER");
    plan(log, columns + " --fill-down Beginn --where Ziel!=Menü").assertRead(100, 120);
  }

  @Test
  void hangUpsThatAreSortedTogetherDoNotStopIt() throws IOException {
    plan(write(PLAIN, 200, i -> i < 40 ? at(i) + ",sales,,,missed" : good(i)), "")
        .assertRead(160, 60);
  }

  @Test
  void hangUpsDoNotHideTheRowsThatMatter() throws IOException {
    Path log =
        write(
            PLAIN,
            100,
            i ->
                i % 4 == 0
                    ? at(i) + ",sales,,,"
                    : i % 10 == 1 ? at(i) + ",sales,1 Std,ann," : good(i));

    assertThat(plan(log, "").err())
        .contains("10 because handle_seconds is not a duration", "Try: ");
  }

  @Test
  void aMergedDateIsFilledDown() throws IOException {
    Path log =
        write(
            "date,time,handle_seconds",
            9,
            i -> "%s,09:%s7,60".formatted(i % 3 == 0 ? "2027-03-1" + (5 + i / 3) : "", i % 3));

    plan(log, "").followed().assertRead(9, 60);
  }

  @ParameterizedTest
  @CsvSource({
    "'@,sales,1 Std. 5 Min.,ann,', 12, is not a duration",
    "'@,chat,,,', 10, types that no other row has",
    "'@,sales,,ann,', 4, handle_seconds is empty",
    "'@,,60,ann,', 4, type is empty",
    "'@,sales,60,ann,a,b', 10, more cells than headings"
  })
  void stopsIfManyRowsFailAlike(String bad, int every, String says) throws IOException {
    Path log = write(PLAIN, 200, i -> i % every == 1 ? bad.replace("@", at(i)) : good(i));

    assertThat(plan(log, "").err()).contains(says, "could not be used", "Try: ");
    assertThat(plan(log, "--force").exitCode()).isZero();
  }

  @Test
  void stopsIfAStretchHasNoWorkAndOffersToBorrowIt() throws IOException {
    PlanRun refusal = plan(write(PLAIN, 200, i -> i < 20 ? at(i) + ",sales,,," : good(i)), "");

    assertThat(refusal.err()).contains("whole stretches");
    refusal.followed().assertRead(200, 60);
  }

  @ParameterizedTest
  @CsvSource({
    "'@,sales,,,missed', 3, ''",
    "'@,sales,-,,', 3, ''",
    "'@,sales,,ann,missed', 3, ''",
    "'@,sales,n/a,ann,', 10, ''",
    "'2027-13-45 10:00,sales,60,ann,', 40, ''",
    "'Subtotal,,600,,', 5, ''",
    "'arrived_at,type,handle_seconds,agent,status', 5, ''",
    "'?,sales,?,ann,test', 2, --where status!=test"
  })
  void hangUpsStraysRemarksAndFilteredRowsDoNotStopIt(String row, int every, String options)
      throws IOException {
    Path log = write(PLAIN, 120, i -> i % every == 1 ? row.replace("@", at(i)) : good(i));

    plan(log, options).assertRead(120 - 120 / every, 60);
  }

  @Test
  void tellsTheWorkFromTheWaitByTheCallerWhoHungUp() {
    PlanRun plan = sample("wait-as-work.csv", "").followed();

    plan.assertRead(10, 1640 / 9.0);
    assertThat(plan.number("log.abandoned")).isEqualTo(1);
    assertThat(plan.number("log.recorded_wait_seconds")).isCloseTo(150 / 9.0, within(1e-6));
    sample("wait-as-work.csv", "-c arrived_at=inicio -c handle_seconds=QCI_DURATION")
        .followed()
        .assertRead(10, 1640 / 9.0);
  }

  @Test
  void doesSoInAnyOrderOfColumns() throws IOException {
    Path log =
        write(
            "Dauer 1,Dauer 2,Nummer,Beginn,Dauer 3,Mitarbeiter",
            20,
            i ->
                (i % 5 == 0 ? "45,0,%s,%s,45," : "220,200,%s,%s,20,Bo").formatted(4000 + i, at(i)));
    PlanRun plan = plan(log, "").followed();

    plan.assertRead(20, 200);
    assertThat(plan.number("log.recorded_wait_seconds")).isEqualTo(20);
  }

  @Test
  void aTotalThatIncludesTheWaitIsNotTheWork() throws IOException {
    Path log = write("Call Date,Duration,Queue Time,Conversation", 9, i -> at(i) + ",230,30,200");

    plan(log, "").followed().assertRead(9, 200);
  }

  @Test
  void offersAColumnAndNotAGuess() throws IOException {
    Path german =
        write(
            "Datum;Uhrzeit;Gesprächsdauer;Wartezeit",
            9,
            "15. März 2027;09:0%s;0:03:00;0:00:20"::formatted);
    plan(german, "").followed().assertRead(9, 180);
    sample("spanish-months.csv", "").followed().assertRead(6, 1800);
    Path elapsed =
        write("opened,closed,Time worked", 9, i -> at(i) + "," + at(i + 900) + ",00:10:00");
    plan(elapsed, "-c arrived_at=opened -c start=opened -c end=closed")
        .followed()
        .assertRead(9, 600);
    Path channels =
        write(
            "arrived_at,talk,chat length,agent",
            20,
            i -> at(i) + (i % 2 == 0 ? ",60,,a" : ",,180,b"));
    plan(channels, "-c handle_seconds=talk").followed().assertRead(20, 120);
    Path apart = write("arrived_at,Uhrzeit,handle_seconds", 9, "2027-03-15,09:%s7,60"::formatted);
    assertThat(plan(apart, "").err()).contains("time=Uhrzeit").doesNotContain("--interval");
  }

  @Test
  void asksWhichColumnIfNothingShows() throws IOException {
    assertThat(plan(write("arrived_at,A,B", 9, i -> at(i) + ",25,300"), "").err())
        .contains("may be in A or B", "--column handle_seconds=HEADING");
  }

  @Test
  void readsTheOtherSamples() {
    sample("inner-quotes.csv", "-c arrived_at=calldate -c handle_seconds=billsec")
        .assertRead(5, 120);
    sample("spanish-months.csv", "-c arrived_at=Creada -c 'handle_seconds=Tiempo Trabajado'")
        .assertRead(6, 1800);
    PlanRun plan =
        sample(
            "split-date.csv",
            "-c 'date=Year+Month Number+Day' -c 'count=Total Incoming Calls'" + DAILY);
    plan.assertRead(3000, 240);
    assertThat(plan.get("log.first_day").getAsString()).isEqualTo("2027-03-15");
    assertThat(plan.get("log.last_day").getAsString()).isEqualTo("2027-03-17");
    sample("split-date.csv", "").followed().assertRead(3000, 600);
    sample("split-date.csv", "-c date=Year+Month+Day" + DAILY).followed().assertRead(3000, 240);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Tag;Monat;Jahr;Stunde;Minute | 4;März;2.027;14;5   | -c date=Tag+Monat+Jahr -c time=Stunde+Minute
          Month;Day;Year;Hour;Minute   | 3;4;2027.0;14;5     | -c arrived_at=Month+Day+Year+Hour+Minute
          a;b;c                        | 2027-03-04;2:05;PM  | -c arrived_at=a+b+c
          a;b;c;d;e                    | 2027;3;4;2;PM       | -c arrived_at=a+b+c+d+e
          """)
  void joinsThePartsOfAMoment(String headings, String cells, String options) throws IOException {
    PlanRun plan = plan(write(headings + ";handle_seconds", 1, i -> cells + ";60"), options);

    assertThat(plan.get("log.first_day").getAsString()).isEqualTo("2027-03-04");
    assertThat(plan.get("log.open").getAsString()).startsWith("thu 14:00");
  }

  @Test
  void aCountHasThousandsAndNotThreeDecimals() throws IOException {
    plan(
            write("date,n", 2, i -> "2027-03-1" + i + (i == 0 ? ",900" : ",1.100")),
            "-c count=n" + DAILY)
        .assertRead(2000, 240);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"\"Doe, J\" <301>\"",
        "\"\\\"Doe\\\", J\"",
        "\"said \"no\", then \"yes\"\"",
        "\"Hello\" he said",
        "\"never closed",
        "\"a 5\" disk\"",
        "\"size 5\"\""
      })
  void quotesInAColumnThatIsNotUsedDoNoHarm(String cell) throws IOException {
    for (String time : List.of("%s", "\"%s\"")) {
      plan(
              write(
                  "note,arrived_at,handle_seconds",
                  5,
                  i -> cell + "," + time.formatted(at(i)) + ",60"),
              "")
          .assertRead(5, 60);
    }
  }

  @Test
  void aPlanDoesNotReadScores() throws IOException {
    plan(write("arrived_at;handle_seconds;score", 5, i -> at(i) + ";60;1,234"), "")
        .assertRead(5, 60);
  }

  @Test
  void stopsIfAnIdIsNone() throws IOException {
    assertThat(plan(write(PLAIN, 200, OddExportsTest::good), "-c id=agent").err())
        .contains("200 rows to an id");
  }

  private static String good(int i) {
    return at(i) + ",sales,60,ann,";
  }

  private static String at(int i) {
    return LocalDateTime.parse("2027-03-15T09:00:07").plusSeconds(131L * i).toString();
  }

  private Path write(String headings, int rows, IntFunction<String> row) throws IOException {
    return Files.write(
        folder.resolve("log.csv"),
        Stream.concat(Stream.of(headings), IntStream.range(0, rows).mapToObj(row)).toList());
  }

  private static PlanRun sample(String name, String options) {
    return plan(EXPORTS.resolve(name), options);
  }

  private static PlanRun plan(Path log, String options) {
    return PlanRun.of(options, log, "--json", "--bots", EXPORTS.resolve("bots.csv"));
  }
}
