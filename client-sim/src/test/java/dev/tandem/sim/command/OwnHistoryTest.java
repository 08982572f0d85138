package dev.tandem.sim.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.logs.reading.FirstAttempts;
import dev.tandem.sim.workload.TriedBots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reading what {@code tandem desk history --csv} writes. */
class OwnHistoryTest {
  private static final String HEADINGS =
      "id,arrived_at,type,routed_type,outcome,queued_at,wait_seconds,closed_hours_seconds,"
          + "handle_seconds,agent,times_served,resolved_by:fin,time_zone,opening_hours\n";
  private static final String CALENDAR = "Europe/Rome,mon-fri 09:00-17:00; sat 09:00-12:00";

  /** Every task that an agent finished took 120 s. An @ stands for the day, and # for the desk. */
  private static final String ROWS =
      """
      night,@08:00:00+01:00,'=t,'=t,resolved_by_agent,@08:00:00+01:00,0,3600,120,'-ann,1,,#
      bot,@09:10:00+01:00,'=t,'=t,resolved_by_bot,,,,7,'-ann,0,yes,#
      "two
      lines",@09:20:00+01:00,legal,'=t,resolved_by_agent,@09:21:00+01:00,30,0,120,"b
      o",1,no,#
      gone,@09:30:00+01:00,'=t,'=t,abandoned,@09:30:00+01:00,50,0,,,0,,#
      spam,@09:40:00+01:00,'=t,'=t,cancelled,,,,,,0,,#
      merged,@09:50:00+01:00,'=t,,cancelled,@09:50:00+01:00,0,0,120,'-ann,1,,#
      untimed,@10:00:00+01:00,'=t,'=t,resolved_by_agent,,,,,,0,,#
      busy,@10:10:00+01:00,'=t,'=t,open,@10:10:00+01:00,10,0,5,'-ann,1,,#
      expired,,'=t,,resolved_by_agent,,20,,999,'-ann,1,,#
      unseen,@10:20:00+01:00,'=t,,closed,,,,,,0,,#
      """;

  @TempDir Path folder;

  @Test
  void everyTaskThatWasWantedIsDemandAndOnlyWholeWorkIsMeasured() throws IOException {
    PlanRun plan = plan("", write("tasks.csv", ROWS));

    plan.assertRead(7, 120);
    assertThat(plan.get("log.recognised_as").getAsString()).contains("Tandem");
    assertThat(plan.get("log.types").getAsJsonArray().get(0).getAsString()).isEqualTo("=t");
    assertThat(plan.get("log.types").getAsJsonArray()).hasSize(1);
    assertThat(plan.number("log.abandoned")).isEqualTo(1);
    assertThat(plan.number("log.recorded_wait_seconds")).isEqualTo((3600 + 30 + 0 + 10) / 4.0);
    assertThat(plan.get("log.open")).hasToString("[\"mon-fri 09:00-17:00\",\"sat 09:00-12:00\"]");
    assertThat(plan.get("warnings").toString()).contains("1 row: cancelled before anybody");
  }

  @Test
  void theUsersCalendarWinsAndABadOneIsRefused() throws IOException {
    Path log = write("tasks.csv", ROWS.replace("#", "Europe/Rone,"));

    assertThat(plan("", log).err()).contains("time_zone", "--zone");
    assertThat(plan("--zone Pacific/Honolulu", log).get("log.first_day").getAsString())
        .isEqualTo("2027-02-28");
    assertThat(plan("--open 'mon 08:00-12:00'", write("other.csv", ROWS)).get("log.open"))
        .hasToString("[\"mon 08:00-12:00\"]");
  }

  @Test
  void exportsThatOverlapCountATaskOnceAsItEnded() throws IOException {
    Path later =
        write(
            "later.csv",
            """
            bot,@09:10:00+01:00,'=t,'=t,resolved_by_bot,,,,,,0,yes,#
            busy,@10:10:00+01:00,'=t,'=t,abandoned,@10:10:00+01:00,10,0,,,0,,#
            bot,@11:00:00+01:00,'=t,'=t,resolved_by_bot,,,,,,0,yes,#
            """);

    PlanRun plan = plan("'" + later + "'", write("tasks.csv", ROWS));

    plan.assertRead(8, 120);
    assertThat(plan.number("log.abandoned")).isEqualTo(2);
  }

  @Test
  void aBotsFileThatTheHistoryBeliesIsPointedOut() throws IOException {
    String resolved =
        IntStream.range(10, 49)
            .mapToObj("T%1$d,@11:%1$d:07+01:00,'=t,'=t,resolved_by_bot,,,,,,0,yes,#\n"::formatted)
            .collect(Collectors.joining());

    assertThat(plan("", write("few.csv", ROWS)).out()).doesNotContain("bear out");
    assertThat(plan("", write("many.csv", ROWS + resolved)).out())
        .contains("fin resolved 98% of 41 attempts on =t, not 50%");
  }

  @Test
  void withNoBotsFileEachBotIsTakenToGoOnAsItDidWithFreshTasks() throws IOException {
    String failures = attempts(30, 40, "'=t,a,2.25,no,0.25,no,2");
    String first = attempts(0, 30, "'=t,a,1.25,yes,0.25,,") + failures;
    String others = attempts(40, 41, "legal,,0,,,,");

    assertThat(tried(first + others).get("warnings").toString())
        .contains("made from the history", "left to people: legal");
    assertThat(tried(first + others).number("least_agents"))
        .isEqualTo(tried(first + others, failures).number("least_agents"));
    assertThat(tried(first + attempts(40, 41, "t,b,2,,,yes,2")).err())
        .contains("only 1 first attempts by b");
    assertThat(tried(others).err()).contains("give --bots");
  }

  @Test
  void aBotsFeeIsWhatASuccessCostBeyondItsAttempt() {
    Name type = Name.of("t");
    List<FirstAttempts.Attempt> attempts =
        IntStream.range(0, 40)
            .mapToObj(i -> new FirstAttempts.Attempt(Name.of("a"), type, i < 30, 0.25, 1.25, false))
            .toList();

    assertThat(TriedBots.of(attempts).of(type))
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
        .isEqualTo(List.of(new Instance.Bot("a", 0.75, 0.25, 1, 0.1)));
  }

  private static String attempts(int from, int to, String cells) {
    return IntStream.range(from, to)
        .mapToObj(
            i -> "%1$s,2027-03-01T11:%1$02d:07Z,resolved_by_agent,120,1,%2$s\n".formatted(i, cells))
        .collect(Collectors.joining());
  }

  private PlanRun tried(String... exports) throws IOException {
    String headings =
        "id,arrived_at,outcome,handle_seconds,times_served,routed_type,routed_to_bot,spend,"
            + "resolved_by:a,cost:a,resolved_by:b,cost:b\n";
    List<Path> logs = new ArrayList<>();
    for (String rows : exports) {
      logs.add(Files.writeString(folder.resolve(logs.size() + ".csv"), headings + rows));
    }
    return PlanRun.of("--json", logs.toArray());
  }

  private Path write(String name, String rows) throws IOException {
    return Files.writeString(
        folder.resolve(name), HEADINGS + rows.replace("@", "2027-03-01T").replace("#", CALENDAR));
  }

  private PlanRun plan(String options, Path log) throws IOException {
    Path bots =
        Files.writeString(folder.resolve("bots.csv"), "type,bot,success_rate,cost\n*,fin,0.5,1");
    return PlanRun.of(options + " --json --bots", bots, log);
  }
}
