package dev.tandem.server;

import static dev.tandem.server.Wire.await;
import static dev.tandem.server.Wire.outcome;
import static dev.tandem.server.Wire.parse;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.PERMISSION_DENIED;
import static io.grpc.Status.Code.UNAUTHENTICATED;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.UncheckedExecutionException;
import com.google.gson.JsonParser;
import dev.tandem.server.access.AccessInterceptor;
import dev.tandem.server.access.FileWatcher;
import dev.tandem.server.serve.AccessOptions;
import dev.tandem.store.Store;
import dev.tandem.v1.AdminServiceGrpc;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExportDeskRequest;
import dev.tandem.v1.ListDesksRequest;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.PolicyServiceGrpc;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.SnapshotResponse;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** What a token has begun must stop when the token file no longer allows it. */
@Timeout(120)
class WithdrawnTokenTest {
  private static final String SECRET = "-0123456789abcdef";
  private static final String POLL = "desk: 'd' agent {id: 'a'} poll {seconds: 600}";

  enum Way {
    GRPC,
    EXCHANGE,
    HTTP
  }

  @TempDir Path folder;
  @AutoClose private final FileWatcher watcher = new FileWatcher(Duration.ofMillis(20));
  @AutoClose private TestServer server;
  @AutoClose private HttpLine line;
  private int versions;

  @BeforeEach
  void start() throws IOException {
    String file = write("role: admin").toString();
    AccessOptions options = CommandLine.populateCommand(new AccessOptions(), "--tokens", file);
    server = Browser.serve(Store.inMemory(), options.load(watcher));
    line = new HttpLine(Browser.at(server));
  }

  static Stream<Arguments> changes() {
    return Stream.of(Way.values())
        .flatMap(
            way ->
                Stream.of(
                    Arguments.of(way, false, null, UNAUTHENTICATED),
                    Arguments.of(way, true, null, UNAUTHENTICATED),
                    Arguments.of(way, false, "role: read", PERMISSION_DENIED),
                    Arguments.of(way, false, "role: admin, desks: [other]", PERMISSION_DENIED),
                    Arguments.of(way, true, "role: simulate", PERMISSION_DENIED),
                    Arguments.of(way, false, "role: decide, desks: [d]", OK)));
  }

  @ParameterizedTest
  @MethodSource("changes")
  void aHeldPollGetsATaskOnlyIfItsTokenStillMay(
      Way way, boolean ephemeral, String rights, Status.Code expected) throws Exception {
    createDesk(ephemeral);
    Callable<Status.Code> poll = hold(way);
    await(() -> snapshot().getAgentsOnDuty() == 1);

    change(rights);
    decide("task {id: 'T-1' type: 'billing'}");

    assertThat(poll.call()).isEqualTo(expected);
    assertThat(decide("agent {id: 'b'}").getAssignment().getTaskId())
        .isEqualTo(expected == OK ? "" : "T-1");
  }

  @Test
  void anAgentsPollWithTheNewTokenOutlivesTheOneWithTheOld() throws Exception {
    createDesk(false);
    Callable<Status.Code> old = hold(Way.GRPC);
    await(() -> snapshot().getAgentsOnDuty() == 1);
    Future<DecideResponse> renewed = poll("ops");

    change(null);
    decide("task {id: 'T-1' type: 'billing'}");

    assertThat(old.call()).isEqualTo(UNAUTHENTICATED);
    assertThat(renewed.get().getAssignment().getTaskId()).isEqualTo("T-1");
  }

  @Test
  void reflectionStopsAnswering() throws Exception {
    var stream = ServerReflectionGrpc.newBlockingV2Stub(as("app")).serverReflectionInfo();
    var request = ServerReflectionRequest.newBuilder().setListServices("").build();
    stream.write(request);
    assertThat(stream.read().hasListServicesResponse()).isTrue();

    change(null);
    stream.write(request);

    assertThatThrownBy(stream::read).hasMessageContaining("UNAUTHENTICATED");
  }

  @ParameterizedTest
  @CsvSource({", UNAUTHENTICATED", "'role: admin, desks: [other]', PERMISSION_DENIED"})
  void anExportStopsWhereItIs(String grant, Status.Code expected) throws Exception {
    createDesk(false);
    // Far more than the connection can have under way.
    for (int batch = 0; batch < 80; batch++) {
      ObserveRequest.Builder tasks = ObserveRequest.newBuilder().setDesk("d");
      for (int i = 0; i < 1000; i++) {
        String id = "%0250d".formatted(batch * 1000 + i);
        tasks.addEventsBuilder().getTaskQueuedBuilder().getTaskBuilder().setId(id).setType("t");
      }
      var unused = PolicyServiceGrpc.newBlockingStub(as("ops")).observe(tasks.build());
    }
    var pieces =
        AdminServiceGrpc.newBlockingStub(as("app"))
            .exportDesk(parse(ExportDeskRequest.class, "desk: 'd'"));
    assertThat(pieces.next().getData()).isNotEmpty();

    change(grant);

    assertThat(outcome(() -> pieces.forEachRemaining(piece -> {}))).isEqualTo(expected);
  }

  /** Starts a poll with the token "app", and gives a way to wait for how it ends. */
  private Callable<Status.Code> hold(Way way) throws Exception {
    if (way == Way.EXCHANGE) {
      var stream = PolicyServiceGrpc.newBlockingV2Stub(as("app")).exchange();
      stream.write(parse(ExchangeRequest.class, "calls {decide {" + POLL + "}}"));
      return () -> Status.fromCodeValue(stream.read().getResults(0).getError().getCode()).getCode();
    }
    if (way == Way.HTTP) {
      String json = "{'desk': 'd', 'agent': {'id': 'a'}, 'poll': '600s'}";
      line.write(
          HttpLine.request("PolicyService/Decide", json, "authorization: Bearer app" + SECRET));
      return () -> {
        var code = JsonParser.parseString(line.read().body()).getAsJsonObject().get("code");
        return code == null ? OK : Status.Code.valueOf(code.getAsString().toUpperCase(Locale.ROOT));
      };
    }
    Future<DecideResponse> reply = poll("app");
    return () -> {
      try {
        var unused = Futures.getUnchecked(reply);
        return OK;
      } catch (UncheckedExecutionException e) {
        return Status.fromThrowable(e).getCode();
      }
    };
  }

  private Future<DecideResponse> poll(String holder) {
    return PolicyServiceGrpc.newFutureStub(as(holder)).decide(parse(DecideRequest.class, POLL));
  }

  /** Gives the token "app" these rights, or withdraws it, and waits until the server knows. */
  private void change(String rights) throws IOException {
    write(rights);
    var admin = AdminServiceGrpc.newBlockingStub(as("version" + versions));
    await(() -> outcome(() -> admin.listDesks(ListDesksRequest.getDefaultInstance())) == OK);
  }

  private Path write(String rights) throws IOException {
    String yaml =
        "tokens:\n"
            + entry("ops", "role: admin")
            + entry("version" + ++versions, "role: read")
            + (rights == null ? "" : entry("app", rights));
    Path draft = Files.writeString(folder.resolve("draft"), yaml);
    return Files.move(draft, folder.resolve("tokens.yaml"), ATOMIC_MOVE);
  }

  private static String entry(String name, String rights) {
    return "- {name: %s, token: %s, %s}\n".formatted(name, name + SECRET, rights);
  }

  private void createDesk(boolean ephemeral) {
    String desk = "desk {name: 'd' policy {name: 'never-bot'} ephemeral: " + ephemeral + "}";
    var unused =
        AdminServiceGrpc.newBlockingStub(as("ops"))
            .createDesk(parse(CreateDeskRequest.class, desk));
  }

  private DecideResponse decide(String request) {
    return PolicyServiceGrpc.newBlockingStub(as("ops"))
        .decide(parse(DecideRequest.class, "desk: 'd' " + request));
  }

  private SnapshotResponse snapshot() {
    return PolicyServiceGrpc.newBlockingStub(as("ops"))
        .snapshot(parse(SnapshotRequest.class, "desk: 'd'"));
  }

  private Channel as(String holder) {
    Metadata headers = new Metadata();
    headers.put(AccessInterceptor.AUTHORIZATION, "Bearer " + holder + SECRET);
    return ClientInterceptors.intercept(
        server.channel, MetadataUtils.newAttachHeadersInterceptor(headers));
  }
}
