package dev.tandem.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Strings;
import com.google.common.collect.Streams;
import com.google.common.io.Resources;
import com.google.protobuf.ByteString;
import dev.tandem.v1.AdminServiceGrpc;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Event;
import dev.tandem.v1.ExportDeskRequest;
import dev.tandem.v1.ExportDeskResponse;
import dev.tandem.v1.ImportDeskRequest;
import dev.tandem.v1.ImportDeskResponse;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.Task;
import dev.tandem.v1.TaskCancelled;
import dev.tandem.v1.TaskQueued;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.BlockingClientCall;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A server whose heap is really small, filled until it refuses. */
class HeapIT {
  private static final int BATCH = 250;
  private static final int HEAP_MB = Tandem.THOROUGH ? 128 : 72;

  /** Those of 128 MB, in proportion to the room for desks: two thirds of the heap, less 24 MB. */
  private static final int FEWEST_TASKS = 25_000 * (HEAP_MB - 36) / (128 - 36);

  private static final CreateDeskRequest CREATE =
      CreateDeskRequest.newBuilder().setDesk(Desk.newBuilder().setName("d")).build();
  private static final ExportDeskRequest EXPORT =
      ExportDeskRequest.newBuilder().setDesk("d").build();

  @TempDir Path data;

  @ParameterizedTest
  @CsvSource({"sqlite, 256", "postgres, 36"})
  void aFullServerRestartsInItsHeapAndDrains(String store, int idLength) throws Exception {
    try (EmbeddedPostgres postgres = store.equals("postgres") ? EmbeddedPostgres.start() : null) {
      ProcessBuilder serve =
          postgres == null
              ? ServerProcess.command("--data", data)
              : ServerProcess.command("--store", postgres.getJdbcUrl("postgres", "postgres"));
      serve.environment().merge("JAVA_OPTS", " -Xmx" + HEAP_MB + "m", String::concat);
      IntFunction<String> id = task -> Strings.padStart(Integer.toString(task), idLength, '0');

      int queued;
      try (ServerProcess server = ServerProcess.start(serve)) {
        server.admin().createDesk(CREATE);
        queued = fill(server, id);
        assertThat(queued).isGreaterThan(FEWEST_TASKS);
      }

      try (ServerProcess server = ServerProcess.start(serve)) {
        assertThat(server.policy().snapshot(Crowd.SNAPSHOT).getTypes(0).getWaiting())
            .isEqualTo(queued);
        for (int first = 0; first < queued; first += BATCH) {
          observe(
              server,
              first,
              task ->
                  Event.newBuilder()
                      .setId("delivery-" + task)
                      .setTaskCancelled(TaskCancelled.newBuilder().setTaskId(id.apply(task))));
        }
        assertThat(export(server)).isNotEmpty();
      }

      try (ServerProcess server = ServerProcess.start(serve)) {
        assertThat(server.policy().snapshot(Crowd.SNAPSHOT).getTotals().getCancelled())
            .isEqualTo(queued);
      }
    }
  }

  @Test
  @Timeout(300)
  void manyExportsAndImportsAtOnceAreServedOrRefusedButNeverEndTheServer() throws Exception {
    ProcessBuilder serve = ServerProcess.command("--data", data);
    serve.environment().merge("JAVA_OPTS", " -Xmx" + HEAP_MB + "m", String::concat);
    ExecutorService threads = Executors.newCachedThreadPool();
    try (ServerProcess server = ServerProcess.start(serve)) {
      server.admin().createDesk(CREATE);
      int queued = fill(server, task -> Strings.padStart(Integer.toString(task), 256, '0'));
      ByteString archive = export(server);
      var calls = AdminServiceGrpc.newBlockingV2Stub(server.admin().getChannel());

      for (int reader = 0; reader < 25; reader++) {
        var unusedAndStalled = calls.exportDesk(EXPORT);
      }
      List<Callable<Object>> exports = nCopies(30, () -> export(server).equals(archive));
      while (!outcomes(threads, exports).contains(true)) {
        Thread.sleep(500);
      }
      server.admin().deleteDesk(DeleteDeskRequest.newBuilder().setDesk("d").build());
      List<Callable<Object>> imports = nCopies(8, () -> upload(calls.importDesk(), archive));
      while (!outcomes(threads, imports).contains(true)) {
        Thread.sleep(500);
      }

      assertThat(server.policy().snapshot(Crowd.SNAPSHOT).getTypes(0).getWaiting())
          .isEqualTo(queued);
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void moreDesksThanFitAreAllServedAcrossACrash() throws Exception {
    int desks = Tandem.THOROUGH ? 600 : 60;
    ProcessBuilder serve = ServerProcess.command("--data", data, "--http-port", 0);
    serve
        .environment()
        .merge("JAVA_OPTS", Tandem.THOROUGH ? " -Xmx192m" : " -Xmx72m", String::concat);

    try (ServerProcess server = ServerProcess.start(serve)) {
      inParallel(
          desks,
          desk -> {
            server
                .admin()
                .createDesk(
                    CreateDeskRequest.newBuilder()
                        .setDesk(Desk.newBuilder().setName(desk))
                        .build());
            ObserveRequest.Builder request = ObserveRequest.newBuilder().setDesk(desk);
            for (int task = 0; task < 1_000; task++) {
              request
                  .addEventsBuilder()
                  .getTaskQueuedBuilder()
                  .getTaskBuilder()
                  .setId("ticket-" + task)
                  .setType("t");
            }
            server.policy().observe(request.build());
          });
      inParallel(desks, desk -> assertServes(server, desk, 0));
    }
    try (ServerProcess server = ServerProcess.start(serve)) {
      inParallel(desks, desk -> assertServes(server, desk, 1));
      assertThat(Resources.readLines(server.site().resolve("/metrics").toURL(), UTF_8))
          .contains("tandem_desks " + (double) desks, "tandem_desks_unjudged 0.0")
          .filteredOn(line -> line.startsWith("tandem_queue_tasks") && line.endsWith(" 998.0"))
          .hasSize(desks);
    }
  }

  private static void assertServes(ServerProcess server, String desk, int task) {
    DecideRequest.Builder request = DecideRequest.newBuilder().setDesk(desk);
    request.getAgentBuilder().setId("agent-" + task);
    assertThat(server.policy().decide(request.build()).getAssignment().getTaskId())
        .isEqualTo("ticket-" + task);
  }

  private static void inParallel(int desks, Consumer<String> work) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(16);
    try {
      for (Future<?> done :
          IntStream.range(0, desks)
              .mapToObj(i -> threads.submit(() -> work.accept("d" + i)))
              .toList()) {
        done.get();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private static List<Object> outcomes(ExecutorService threads, List<Callable<Object>> calls)
      throws InterruptedException {
    List<Object> outcomes = new ArrayList<>();
    for (Future<Object> call : threads.invokeAll(calls)) {
      try {
        outcomes.add(call.get());
      } catch (ExecutionException e) {
        outcomes.add(Status.fromThrowable(e).getCode());
      }
    }
    assertThat(outcomes).isSubsetOf(true, Code.RESOURCE_EXHAUSTED, Code.ALREADY_EXISTS);
    return outcomes;
  }

  private static ByteString export(ServerProcess server) {
    return Streams.stream(server.admin().exportDesk(EXPORT))
        .map(ExportDeskResponse::getData)
        .reduce(ByteString.EMPTY, ByteString::concat);
  }

  private static boolean upload(
      BlockingClientCall<ImportDeskRequest, ImportDeskResponse> call, ByteString archive)
      throws InterruptedException, StatusException {
    for (int at = 0; at < archive.size(); at += 1 << 18) {
      ByteString piece = archive.substring(at, Math.min(archive.size(), at + (1 << 18)));
      call.write(ImportDeskRequest.newBuilder().setData(piece).build());
    }
    call.halfClose();
    return call.read().hasDesk();
  }

  private static int fill(ServerProcess server, IntFunction<String> id) {
    for (int first = 0; first < 1_000_000; first += BATCH) {
      try {
        observe(
            server,
            first,
            task ->
                Event.newBuilder()
                    .setTaskQueued(
                        TaskQueued.newBuilder()
                            .setTask(Task.newBuilder().setId(id.apply(task)).setType("t"))));
      } catch (StatusRuntimeException e) {
        assertThat(e).hasMessageStartingWith("RESOURCE_EXHAUSTED").hasMessageContaining("heap");
        return first;
      }
    }
    throw new AssertionError("the server never refused");
  }

  private static void observe(ServerProcess server, int first, IntFunction<Event.Builder> event) {
    ObserveRequest.Builder request = ObserveRequest.newBuilder().setDesk("d");
    IntStream.range(first, first + BATCH).mapToObj(event).forEach(request::addEvents);
    server.policy().observe(request.build());
  }
}
