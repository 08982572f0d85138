package dev.tandem.server;

import static dev.tandem.server.Wire.assertRefused;
import static dev.tandem.server.Wire.parse;
import static io.grpc.Status.Code.NOT_FOUND;
import static io.grpc.Status.Code.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.store.Store;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.PolicyInfo;
import dev.tandem.v1.PolicyServiceGrpc;
import dev.tandem.v1.Route;
import dev.tandem.v1.SetPolicyRequest;
import dev.tandem.v1.SnapshotResponse;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DurabilityTest {
  @TempDir Path data;

  private TestServer start() {
    return new TestServer(Store.inFolder(data));
  }

  static Set<String> policies() {
    return Set.copyOf(
        Lists.transform(Catalog.builtIn().describe().getPoliciesList(), PolicyInfo::getName));
  }

  @ParameterizedTest
  @MethodSource("policies")
  void aRunWithRestartsDecidesAsOneWithout(String policy) {
    String rates =
        """
        parameters [{key: 'p.a' value: '0.5'}, {key: 'p.b' value: '0.5'},
                    {key: 'mu.a' value: '0.4'}, {key: 'mu.b' value: '0.4'}]
        """;
    String desk =
        Workload.SETTINGS
            + "policy {name: '%s' %s}".formatted(policy, policy.equals("oracle-dpp") ? rates : "");
    Workload steady = new Workload();
    SnapshotResponse end;
    try (TestServer server = new TestServer()) {
      server.create(desk);
      steady.run(server, 160);
      end = server.snapshot();
    }

    Workload restarted = new Workload();
    try (TestServer server = start()) {
      server.create(desk);
    }
    for (int life = 0; life < 4; life++) {
      try (TestServer server = start()) {
        restarted.run(server, 40);
      }
    }

    assertThat(restarted.answers).isEqualTo(steady.answers);
    try (TestServer server = start()) {
      assertThat(server.snapshot()).isEqualTo(end);
    }
  }

  @Test
  void checkpointsKeepTheJournalShortAndEphemeralDesksOutOfIt() throws SQLException {
    SnapshotResponse end;
    try (TestServer server = start()) {
      server.create(Workload.SETTINGS + "retention {closed_tasks: 10}");
      server.create("name: 'e' ephemeral: true");
      new Workload().run(server, 700);
      end = server.snapshot();
    }

    assertThat(query("SELECT head FROM tandem_desk_heads")).isGreaterThan(900);
    assertThat(query("SELECT count(*) FROM tandem_desk_entries")).isLessThan(400);
    try (TestServer server = start()) {
      assertThat(server.snapshot()).isEqualTo(end);
      assertRefused(NOT_FOUND, "'e'", () -> server.snapshot("e"));
    }
  }

  @Test
  void aCheckpointGoesOnInSmallPartsAcrossRestarts() throws Exception {
    ByteString expected;
    try (TestServer server = start()) {
      server.create("name: 'd' manual_clock: true policy {name: 'never-bot'}");
      server.queue("old", 400);
      expected = server.export("d");
    }
    int parts = 0;
    for (; query("SELECT base FROM tandem_desk_heads") == 1 && parts < 20; parts++) {
      try (TestServer server = start()) {
        assertThat(server.export("d")).isEqualTo(expected);
        server.decide("task {id: 'new%d' type: 'billing'} agent {id: 'a%1$d'}".formatted(parts));
        expected = server.export("d");
      }
    }

    assertThat(parts).as("64 tasks at a time").isEqualTo(7);
    assertThat(query("SELECT min(sequence) FROM tandem_desk_entries")).isEqualTo(3);
    try (TestServer server = start()) {
      assertThat(server.export("d")).isEqualTo(expected);
    }

    execute("DELETE FROM tandem_desk_entries WHERE sequence > 5");
    execute("UPDATE tandem_desk_heads SET head = 5");
    try (TestServer server = start()) {
      assertRefused(UNAVAILABLE, "its checkpoint has no end", server::snapshot);
    }
  }

  @Test
  @Timeout(120)
  void finishingAnIdleDesksCheckpointMovesItsTimeAndNothingElse() throws Exception {
    try (TestServer server = start()) {
      // This puts off the server's first round of its desks.
      server.skew = Duration.ofSeconds(-50);
      server.create("name: 'd' policy {name: 'never-bot'}");
      server.queue("old", 400);
      server.route("begins-the-checkpoint");
      SnapshotResponse.Builder before = server.snapshot().toBuilder();

      server.skew = Duration.ofMinutes(1);
      while (query("SELECT base FROM tandem_desk_heads") == 1) {
        Thread.sleep(20);
      }

      SnapshotResponse after = server.snapshot();
      assertThat(after.getTime().getSeconds()).isGreaterThan(before.getTime().getSeconds() + 60);
      before.setTime(after.getTime());
      before.getTypesBuilder(0).setOldestWait(after.getTypes(0).getOldestWait());
      assertThat(after).isEqualTo(before.build());
    }
  }

  @Test
  @Timeout(120)
  void entriesLeftBeforeACheckpointAreDeletedAfterARestart() throws Exception {
    try (TestServer server = start()) {
      server.create("name: 'd'");
    }
    execute(
        """
        WITH RECURSIVE old(sequence) AS (SELECT 0 UNION SELECT sequence - 1 FROM old LIMIT 2500)
        INSERT INTO tandem_desk_entries SELECT id, sequence, false, 0, x'00' FROM tandem_desk_heads, old
        """);

    try (TestServer server = start()) {
      while (query("SELECT count(*) FROM tandem_desk_entries WHERE sequence < 1") > 0) {
        Thread.sleep(20);
      }
      assertThat(server.snapshot().getDesk().getName()).isEqualTo("d");
    }
  }

  @Test
  void aFailedWriteIsUnavailableAndMemoryDoesNotRunAhead() throws SQLException {
    try (TestServer server = start()) {
      server.create("name: 'd' policy {name: 'always-bot'}");
      server.route("1");
      SnapshotResponse before = server.snapshot();
      execute(
          "CREATE TRIGGER full BEFORE INSERT ON tandem_desk_entries BEGIN SELECT RAISE(FAIL, 'full'); END");

      assertRefused(UNAVAILABLE, "safe to retry", () -> server.route("2"));
      assertRefused(UNAVAILABLE, "safe to retry", () -> server.create("name: 'new'"));
      assertThat(server.snapshot()).isEqualTo(before);
      server.skew = Duration.ofHours(1);
      assertThat(server.snapshot()).as("with a timeout due").isEqualTo(before);
      assertRefused(NOT_FOUND, "'new'", () -> server.snapshot("new"));

      Wire.await(() -> !server.isReady());
      server.skew = Duration.ZERO;
      server.snapshot();
      assertThat(server.isReady()).as("a read proves nothing").isFalse();

      execute("DROP TRIGGER full");
      Wire.await(server::isReady);
      server.route("2");
      assertThat(server.snapshot().getTasks()).isEqualTo(2);
    }
  }

  @Test
  void concurrentCallsNeverOverspendABudget() throws Exception {
    try (TestServer server = start()) {
      server.create("name: 'd' policy {name: 'always-bot'} budget {limit: 25}");
      List<Future<DecideResponse>> calls = new ArrayList<>();
      for (int i = 0; i < 300; i++) {
        String request = "desk: 'd' task {id: '%d' type: 't'}".formatted(i);
        calls.add(
            PolicyServiceGrpc.newFutureStub(server.channel)
                .decide(parse(DecideRequest.class, request)));
      }
      double effort = 0;
      for (Future<DecideResponse> call : calls) {
        effort += call.get().getRouting().getEffort();
      }
      assertThat(effort).isEqualTo(25);
    }
    try (TestServer server = start()) {
      assertThat(server.route("after").getRouting().getRoute()).isEqualTo(Route.ROUTE_HUMAN);
    }
  }

  @Test
  void aDeskOutlivesAPluginThatFailsAndThenDisappears() {
    Policy broken = mock(Policy.class);
    when(broken.route(any(), any())).thenThrow(new IllegalStateException("a stranger's bug"));
    PolicyProvider plugin = mock(PolicyProvider.class);
    when(plugin.name()).thenReturn("stranger");
    when(plugin.create(any())).thenReturn(broken);
    Catalog withPlugin = Catalog.builtIn().with(List.of(plugin), List.of(), List.of());
    try (TestServer server =
        new TestServer(Store.inFolder(data), TestServer.LOOPBACK, withPlugin)) {
      server.create("name: 'd' policy {name: 'stranger'}");
      assertThat(server.route("1").getRouting().getReason()).contains("policy failed");
    }

    try (TestServer server = start()) {
      assertThat(server.snapshot().getTotals().getPolicyFaults()).isEqualTo(1);
      assertThat(server.snapshot().getPolicy().getProblem()).contains("unknown policy 'stranger'");
      server
          .admin()
          .setPolicy(parse(SetPolicyRequest.class, "desk: 'd' policy {name: 'overflow'}"));
      assertThat(server.snapshot().getPolicy().getProblem()).isEmpty();
      assertThat(server.decide("agent {id: 'a'}").getAssignment().getTaskId()).isEqualTo("1");
    }
  }

  private Connection connect() throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite:" + data.resolve("tandem.db"));
  }

  private void execute(String sql) throws SQLException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private long query(String sql) throws SQLException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(sql)) {
      row.next();
      return row.getLong(1);
    }
  }
}
