package dev.tandem.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.store.Store;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.ListDesksRequest;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The status page's charts. Times are in March 2027, when the 1st is a Monday. */
class StatusHistoryTest {
  private static final String PEOPLE = "name: 'd' manual_clock: true policy {name: 'never-bot'} ";
  private static final String BOTS =
      """
      name: 'd' manual_clock: true policy {name: 'always-bot'}
      bots {name: 'fin' cost: 0.25 cost_per_resolution: 1}
      """;
  private static final Pattern BAR = Pattern.compile("<g class=\"(\\w+)\"><title>([^<]*)");

  @AutoClose private static final TestServer SERVER = serve(Store.inMemory());

  private TestServer server = SERVER;
  private int tasks;

  @AfterEach
  void deleteDesk() {
    if (SERVER.admin().listDesks(ListDesksRequest.getDefaultInstance()).getDesksCount() > 0) {
      SERVER.admin().deleteDesk(DeleteDeskRequest.newBuilder().setDesk("d").build());
    }
  }

  @Test
  void eachHourIsJudgedByItsOwnTargetAndIdleOrClosedOnesAreGaps() {
    String calendar = "calendar {time_zone: 'Asia/Kolkata' open: 'mon-fri 09:00-17:00'} ";
    server.create(PEOPLE + calendar + "target_wait {seconds: 60}");
    serve("01T03:40", "01T03:42");
    serve("01T05:40", "01T05:41");
    server.update(PEOPLE + calendar + "target_wait {seconds: 300}");
    serve("01T06:40", "01T06:42");

    assertThat(bars(0))
        .endsWith(
            "PLAIN Mon 08:00: closed",
            "WARNING Mon 09:00: 2 min, target 60 s, 1 served",
            "PLAIN Mon 10:00: –",
            "PLAIN Mon 11:00: 60 s, target changed to 5 min, 1 served",
            "GOOD Mon 12:00: 2 min, target 5 min, 1 served");
    assertThat(bars(4))
        .endsWith(
            "PLAIN Sun 28 Feb: closed",
            "PLAIN Mon 1 Mar: 100 s, target changed to 5 min, 3 served");
  }

  @Test
  void aStuckQueueIsNeverOnTargetEvenWithNoCalls() {
    server.create(PEOPLE + "target_wait {seconds: 120}");
    serve("01T09:00", "01T09:01");
    route("01T09:30");
    tick("01T11:30");

    assertThat(bars(0))
        .endsWith(
            "WARNING Mon 09:00: 16 min, target 2 min, 1 served, 1 still waiting after 30 min",
            "BAD Mon 10:00: 90 min, target 2 min, 0 served, 1 still waiting after 90 min",
            "BAD Mon 11:00: 2 h, target 2 min, 0 served, 1 still waiting after 2 h");
    assertThat(page()).contains("The queue of billing is stuck").doesNotContain("tile GOOD");

    tick("20T12:00");

    assertThat(bars(4)).hasSize(7).allMatch(bar -> bar.startsWith("BAD"));
  }

  @Test
  void tasksStillWaitingPastTheServiceLevelCountAsLate() {
    server.create(PEOPLE + "service_level {share: 0.8 within {seconds: 60}}");
    serve("01T08:00", "01T08:01");
    serve("01T09:00", "01T09:01");
    route("01T09:30");
    tick("01T10:05");

    assertThat(bars(0))
        .endsWith(
            "GOOD Mon 08:00: 100%, target 80% in 60 s, 1 served",
            "WARNING Mon 09:00: 50%, target 80% in 60 s, 1 served, 1 still waiting after 30 min",
            "BAD Mon 10:00: 0%, target 80% in 60 s, 0 served, 1 still waiting after 35 min");
  }

  @Test
  void theSavingCountsWhatStayedResolvedByTheWorkOfItsType() {
    server.create(BOTS + "budget {limit: 48 renews: RENEWAL_DAILY}");
    resolve("01T09:00");
    resolve("01T09:10");
    resolve("01T09:20");
    assertThat(Browser.at(server).read("/"))
        .contains("Bots resolved 3 tasks and cost 3.75 . No work time is known yet for 3 tasks.");

    server.observe(
        """
        events {task_reopened {task_id: 't1'}}
        events {work_outcome {task_id: 't1' completed: true work {seconds: 900}}}
        """
            + at("01T10:00"));

    assertThat(Browser.at(server).read("/"))
        .contains(
            "Bots resolved 2 tasks and cost 2.75 .",
            "an estimated 30 min of people’s work, at 5.50 an hour.");
    assertThat(bars(1)).endsWith("PLAIN Mon 09:00: 2.75 of 2.00", "PLAIN Mon 10:00: –");
    assertThat(bars(2)).contains("PLAIN Mon 09:00: 100% sent and 67% resolved, of 3 tasks");
    assertThat(bars(5)).endsWith("PLAIN Mon 1 Mar: 2.75 of 48.00");
  }

  @Test
  void theDayOnWhichTheClocksChangeHasItsOwnLength() {
    server.create(
        BOTS + "budget {limit: 46 renews: RENEWAL_DAILY} calendar {time_zone: 'Europe/Rome'}");
    List.of("27T22:59", "27T23:00", "28T00:30", "28T01:30", "28T21:59").forEach(this::resolve);

    assertThat(bars(1))
        .startsWith(
            "PLAIN Sat 23:00: 1.25 of 1.92",
            "PLAIN Sun 00:00: 1.25 of 2.00",
            "PLAIN Sun 01:00: 1.25 of 2.00",
            "PLAIN Sun 03:00: 1.25 of 2.00");
    assertThat(bars(5))
        .endsWith("PLAIN Sat 27 Mar: 1.25 of 46.00", "PLAIN Sun 28 Mar: 5.00 of 46.00");
  }

  @Test
  void itOutlastsARestartAndAMoveButNotTheDesk(@TempDir Path data) throws InterruptedException {
    String before;
    try (TestServer first = serve(Store.inFolder(data))) {
      server = first;
      server.create(BOTS);
      List.of("01T09:00", "01T15:00", "03T09:00", "03T10:00").forEach(this::resolve);
      before = page();
      assertThat(bars(5)).contains("PLAIN Mon 1 Mar: 2.50", "PLAIN Tue 2 Mar: –");
    }
    try (TestServer second = serve(Store.inFolder(data))) {
      server = second;
      assertThat(page()).isEqualTo(before);
      SERVER.importDesk(second.export("d"), "");
    }
    server = SERVER;
    assertThat(page()).isEqualTo(before);

    deleteDesk();
    server.create(BOTS);

    assertThat(page()).contains("No tasks in this time").doesNotContain("<figure>");
  }

  private static TestServer serve(Store store) {
    return Browser.serve(store, TestServer.LOOPBACK);
  }

  private void serve(String arrival, String answer) {
    String id = route(arrival);
    long given = server.decide("agent {id: 'a'} " + at(answer)).getAssignment().getId();
    server.observe(
        "events {work_outcome {task_id: '%s' assignment_id: %d completed: true}}"
            .formatted(id, given));
  }

  private void resolve(String time) {
    server.observe("events {bot_outcome {task_id: '%s' resolved: true}}".formatted(route(time)));
  }

  private String route(String time) {
    String id = "t" + ++tasks;
    server.decide("task {id: '%s' type: 'billing'} %s".formatted(id, at(time)));
    return id;
  }

  /** Moves the clock, with an agent on duty who takes nothing. */
  private void tick(String time) {
    server.observe("events {agent_available {agent {id: 'idle'}}} " + at(time));
  }

  private static String at(String time) {
    return "time {seconds: " + Instant.parse("2027-03-" + time + ":00Z").getEpochSecond() + "}";
  }

  private String page() {
    return Browser.at(server).get("/").body();
  }

  /** The tone and words of each bar in a chart. The day's four charts come before the week's. */
  private List<String> bars(int chart) {
    return BAR.matcher(page().split("<figure>", -1)[chart + 1])
        .results()
        .map(bar -> bar.group(1) + " " + bar.group(2))
        .toList();
  }
}
