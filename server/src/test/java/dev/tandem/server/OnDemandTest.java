package dev.tandem.server;

import static dev.tandem.server.Wire.assertRefused;
import static dev.tandem.server.Wire.await;
import static dev.tandem.server.Wire.outcome;
import static dev.tandem.server.Wire.parse;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static io.grpc.Status.Code.UNAVAILABLE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.server.desks.Desks;
import dev.tandem.server.desks.Limits;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.store.Store;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Desk;
import dev.tandem.v1.DeskEvent;
import dev.tandem.v1.ListDesksRequest;
import dev.tandem.v1.ListEventsRequest;
import dev.tandem.v1.ObserveRequest;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Desks that come and go from memory, and desks that must not crowd each other out. */
@Timeout(120)
class OnDemandTest {
  private static final Limits AMPLE = new Limits(1 << 30, 1 << 20, 1_000, 10);
  private static final Limits SMALL = new Limits(4 << 20, 1 << 20, 1_000, 4);
  private static final Limits FORGETFUL = AMPLE.with(0.5, 0, 1_000);
  private static final String PEOPLE = " policy {name: 'never-bot'} target_wait {seconds: 60}";

  @TempDir Path folder;

  @Test
  void aDeskThatIsDroppedAfterEveryCallAnswersAndRemembersLikeOneThatStays() {
    List<List<Object>> accounts = new ArrayList<>();
    for (Limits limits : List.of(AMPLE, FORGETFUL)) {
      try (TestServer server = serve(folder.resolve("" + accounts.size()), limits)) {
        server.create(Workload.SETTINGS + " retention {closed_tasks: 20}");
        Workload workload = new Workload();
        workload.run(server, 300);
        List<DeskEvent> events =
            server
                .admin()
                .listEvents(parse(ListEventsRequest.class, "desk: 'd' page_size: 1000"))
                .getEventsList();

        assertThat(server.snapshot().getTotals().getBotTimeouts()).isPositive();
        assertThat(metric(server, "tandem_desks_dropped_total") >= 600)
            .isEqualTo(limits.equals(FORGETFUL));
        accounts.add(List.of(workload.answers, events, server.snapshot()));
      }
    }
    assertThat(accounts.get(1)).isEqualTo(accounts.get(0));
  }

  @Test
  void aDeskWithAHeldPollStaysUntilThePollEnds() throws Exception {
    try (TestServer server = serve(folder, FORGETFUL)) {
      server.create("name: 'd'" + PEOPLE);
      Future<DecideResponse> poll = server.poll("id: 'ann'", 600);
      await(() -> server.snapshot().getAgentsOnDuty() == 1);

      server.route("1");

      assertThat(poll.get().getAssignment().getTaskId()).isEqualTo("1");
    }
  }

  @Test
  void startingListingScrapingAndThePageLoadNoDesk() {
    List<Desk> created = new ArrayList<>();
    try (TestServer server = serve(folder, AMPLE)) {
      for (int desk = 0; desk < 300; desk++) {
        created.add(
            server.create("name: 't%03d' types {name: 'billing'}".formatted(desk) + PEOPLE));
      }
      queue(server, "t299", 0, 7);
    }

    try (TestServer server = serve(folder, AMPLE)) {
      assertThat(
              server
                  .admin()
                  .listDesks(parse(ListDesksRequest.class, "page_size: 1000"))
                  .getDesksList())
          .isEqualTo(created);
      assertThat(Browser.at(server).read("/?q=t299")).contains("t299 No warnings 7 ");
      assertThat(Browser.at(server).scrape())
          .containsEntry("tandem_desk_tasks{desk='t299',stage='waiting'}", 7.0)
          .containsEntry("tandem_desks_unjudged", 0.0)
          .containsEntry("tandem_desks_omitted", 0.0);
      assertThat(metric(server, "tandem_desks_loaded")).isZero();
    }
  }

  @Test
  void aDeskThatIsNotInMemoryStillHasItsTimeoutsFiredAndItsQueueJudged() throws SQLException {
    try (TestServer server = serve(folder, FORGETFUL)) {
      server.create(
          "name: 'd' policy {name: 'always-bot'} target_wait {seconds: 60} bot_timeout {seconds: 60}");
      server.route("1");
      await(() -> stored("SELECT max(head) FROM tandem_desk_summaries") == 2);

      server.skew = Duration.ofMinutes(10);

      // Nothing here calls or watches the desk, which would load it.
      await(() -> stored("SELECT max(head) FROM tandem_desk_summaries") > 2);
      assertThat(
              stored(
                  "SELECT count(*) FROM tandem_desk_summaries WHERE instr(brief, CAST('billing' AS BLOB))"))
          .as("a trouble that names the type")
          .isOne();
    }
  }

  @Test
  void aQuietDeskThatIsLoadedOnlyForVisitsStillForgetsAndTrimsItsHistory() {
    try (TestServer server = serve(folder, FORGETFUL)) {
      server.create("name: 'd' history {keep_for {seconds: 86400}}" + PEOPLE);
      server.route("secret");
      server.observe("events {task_cancelled {task_id: 'secret'}}");
      String traces =
          "SELECT (SELECT count(*) FROM tandem_desk_entries WHERE instr(facts, CAST('secret' AS BLOB)))"
              + " + (SELECT count(*) FROM tandem_desk_history WHERE length(events) > 0)";
      assertThat(stored(traces)).isPositive();

      server.skew = Duration.ofDays(8);
      await(
          () -> {
            server.skew = server.skew.plusMinutes(10);
            return stored(traces) == 0;
          });
    }
  }

  @Test
  void pollsEndEmptyRatherThanKeepMoreDesksThanFit() throws Exception {
    try (TestServer server = serve(folder, SMALL)) {
      List<CompletableFuture<DecideResponse>> polls = new ArrayList<>();
      for (String desk : List.of("a", "b", "c", "d")) {
        server.create("name: '" + desk + "'" + PEOPLE);
        queue(server, desk, 0, 1_000);
        String poll = "desk: '" + desk + "' agent {id: 'x' skills: 'other'} poll {seconds: 600}";
        polls.add(
            CompletableFuture.supplyAsync(
                () -> server.policy().decide(parse(DecideRequest.class, poll)),
                task -> new Thread(task).start()));
        await(() -> server.snapshot(desk).getAgentsOnDuty() == 1);
      }

      assertThat(polls.get(0).get().hasAssignment()).isFalse();
      assertThat(polls.get(3)).isNotDone();
      assertThat(server.snapshot("a").getTypes(0).getWaiting()).isEqualTo(1_000);
    }
  }

  @Test
  void idleDesksAreLetGo() {
    try (TestServer server = serve(folder, AMPLE)) {
      IntStream.range(0, 50).forEach(desk -> server.create("name: 't" + desk + "'"));
      assertThat(metric(server, "tandem_desks_loaded")).isEqualTo(50);

      server.skew = Duration.ofMinutes(11);

      await(() -> metric(server, "tandem_desks_loaded") == Desks.FEW);
    }
  }

  @Test
  void moreDesksThanFitAreAllServed() {
    try (TestServer server = serve(folder, SMALL)) {
      for (int desk = 0; desk < 12; desk++) {
        server.create("name: 't" + desk + "'" + PEOPLE);
        queue(server, "t" + desk, 0, 500);
      }
      for (int desk = 0; desk < 12; desk++) {
        queue(server, "t" + desk, 500, 600);
        assertThat(server.snapshot("t" + desk).getTypes(0).getWaiting()).isEqualTo(600);
      }
      assertThat(metric(server, "tandem_desks_loaded")).isLessThan(6);
      assertThat(metric(server, "tandem_heap_budget_used_ratio")).isLessThan(0.6);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDeskThatHasHadItsShareOfMemoryIsRefusedAndTheOthersAreNot(boolean ephemeral) {
    try (TestServer server = serve(folder, SMALL)) {
      server.create("name: 'd'" + PEOPLE);
      server.create("name: 'hog' ephemeral: " + ephemeral + PEOPLE);
      AtomicInteger taken = new AtomicInteger();
      while (outcome(() -> queue(server, "hog", taken.get(), taken.get() + 50)) == OK) {
        assertThat(taken.addAndGet(50)).isLessThan(2_500);
      }

      assertRefused(
          RESOURCE_EXHAUSTED,
          "desk 'hog' has its whole share",
          () -> queue(server, "hog", 9_000, 9_100));
      queue(server, "d", 0, 500);
      assertThat(metric(server, "tandem_desk_share_refusals_total{desk='hog',resource='memory'}"))
          .isEqualTo(2);
      assertThat(metric(server, "tandem_heap_budget_used_ratio")).isBetween(0.95, 1.0);
    }
  }

  @Test
  void oneDeskCannotHoldEveryPoll() {
    try (TestServer server = serve(folder, SMALL)) {
      server.create("name: 'd'");
      server.create("name: 'e'");
      var unused = List.of(server.poll("id: 'a'", 600), server.poll("id: 'b'", 600));
      await(() -> server.snapshot().getAgentsOnDuty() == 2);
      String brief = "agent {id: 'c'} poll {nanos: 1}";

      assertRefused(
          RESOURCE_EXHAUSTED, "share of the server's held polls", () -> server.decide(brief));
      assertThat(
              outcome(
                  () -> server.policy().decide(parse(DecideRequest.class, "desk: 'e' " + brief))))
          .isEqualTo(OK);
    }
  }

  @Test
  void damageInALargeStoreIsFoundOnLoadingAndRefusesThatDeskAlone() throws SQLException {
    try (TestServer server = serve(folder, AMPLE)) {
      server.create("name: 'd'");
      server.create("name: 'large'");
      for (int first = 0; first < 12_000; first += 1_000) {
        queue(server, "large", first, first + 1_000);
      }
    }
    try (Connection file =
        DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("tandem.db"))) {
      file.createStatement()
          .execute(
              "UPDATE tandem_desk_entries SET checksum = 1 WHERE (desk, sequence) = (SELECT id, head FROM tandem_desk_heads WHERE name = 'large')");
    }

    try (TestServer server = serve(folder, AMPLE)) {
      assertRefused(UNAVAILABLE, "desk 'large' is damaged", () -> server.snapshot("large"));
      assertThat(server.route("1").hasRouting()).isTrue();
    }
  }

  private static TestServer serve(Path data, Limits limits) {
    return new TestServer(
        Store.inFolder(data), TestServer.LOOPBACK, Catalog.builtIn(), OptionalInt.of(0), limits);
  }

  private static double metric(TestServer server, String series) {
    return Browser.at(server).scrape().get(series);
  }

  private static void queue(TestServer server, String desk, int from, int to) {
    String events =
        IntStream.range(from, to)
            .mapToObj("events {task_queued {task {id: '%0200d' type: 'billing'}}}"::formatted)
            .collect(joining());
    server.policy().observe(parse(ObserveRequest.class, "desk: '" + desk + "' " + events));
  }

  private long stored(String query) {
    try (Connection file =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("tandem.db"));
        ResultSet row = file.createStatement().executeQuery(query)) {
      return row.getLong(1);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }
}
