package dev.tandem.sim.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Master.csv as each configuration writes it. The calls come from 09:00 to 12:00 in New York. */
class AsteriskTest {
  private static final String DESK = "--zone America/New_York";
  private static final String HOURS = "mon 09:00-12:00";

  @TempDir Path folder;

  /** A # stands for the unique id, and a ? for a user field that has two values. */
  @ParameterizedTest
  @ValueSource(
      strings = {"", ",#", ",?", ",#,?", ",pbx-#,", ",,#,7", ",?,,#,7", ",#,,#,7", ",#,?,,#,7"})
  void everyChoiceOfOptionalColumnsGivesTheSameCalls(String optional) throws IOException {
    PlanRun plan = plan(master(optional, "UTC"), "");

    plan.assertRead(120, 60);
    assertThat(plan.number("log.abandoned")).isZero();
    assertThat(plan.get("warnings").toString()).contains("--log-zone UTC --zone ZONE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTC", "America/New_York"})
  void theUniqueIdsShowTheZoneOfTheTimes(String written) throws IOException {
    assertThat(plan(master(",#,?", written), DESK).get("log.open").getAsString()).isEqualTo(HOURS);
  }

  @Test
  void withNoIdsItAsks() throws IOException {
    assertThat(plan(master(",?", "UTC"), DESK).followed().get("log.open").getAsString())
        .isEqualTo(HOURS);
    Path local = master("", "America/New_York");
    assertThat(plan(local, DESK + " --log-zone America/New_York").get("log.open").getAsString())
        .isEqualTo(HOURS);
  }

  @Test
  void aSwitchMayBeInAThirdZone() throws IOException {
    Path log = master(",#", "Asia/Kolkata");

    assertThat(plan(log, DESK).err()).contains("neither in UTC nor", "--log-zone ZONE");
    assertThat(plan(log, DESK + " --log-zone Asia/Kolkata").get("log.open").getAsString())
        .isEqualTo(HOURS);
  }

  /** Every third call also rings a phone that does not answer. */
  private Path master(String optional, String zone) throws IOException {
    DateTimeFormatter clock =
        DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss").withZone(ZoneId.of(zone));
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 120; i++) {
      Instant start = Instant.parse("2027-03-15T13:00:00Z").plusSeconds(90L * i);
      String row =
          ",100,200,sales,\"\"Doe, J\" <100>\",SIP/trunk-%08x,SIP/%%s-1,Dial,x,%s,%%s,%s,70,%%s,%%s,3%s\n"
              .formatted(
                  i,
                  clock.format(start),
                  clock.format(start.plusSeconds(70)),
                  optional
                      .replace("#", start.getEpochSecond() + "." + i)
                      .replace("?", i % 2 == 0 ? "new" : "old"));
      text.append(i % 3 == 0 ? row.formatted(202, "", 0, "NO ANSWER") : "")
          .append(row.formatted(201, clock.format(start.plusSeconds(10)), 60, "ANSWERED"));
    }
    return Files.writeString(folder.resolve("Master.csv"), text);
  }

  private static PlanRun plan(Path log, String options) {
    return PlanRun.of(options, log, "--json", "--bots", "src/test/resources/exports/bots.csv");
  }
}
