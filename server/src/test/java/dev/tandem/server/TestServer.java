package dev.tandem.server;

import static dev.tandem.server.Wire.parse;
import static io.grpc.health.v1.HealthCheckResponse.ServingStatus.SERVING;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;

import com.google.protobuf.ByteString;
import dev.tandem.server.access.Access;
import dev.tandem.server.access.Authenticator;
import dev.tandem.server.desks.Limits;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.server.plugins.Plugins;
import dev.tandem.store.Store;
import dev.tandem.v1.AdminServiceGrpc;
import dev.tandem.v1.CallResult;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Desk;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExportDeskRequest;
import dev.tandem.v1.ImportDeskRequest;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.PolicyServiceGrpc;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.UpdateDeskRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.StatusException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthGrpc;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** The real server on a loopback port, in this process. Its shortcuts address the desk "d". */
final class TestServer implements AutoCloseable {
  /** No TLS and no tokens. */
  static final Access LOOPBACK =
      new Access(InetAddress.getLoopbackAddress(), null, Authenticator.OPEN);

  final TandemServer server;
  final ManagedChannel channel;

  /** Added to the wall clock. */
  volatile Duration skew = Duration.ZERO;

  TestServer() {
    this(Store.inMemory());
  }

  TestServer(Store store) {
    this(store, LOOPBACK, Catalog.builtIn());
  }

  TestServer(Store store, Access access, Catalog catalog) {
    this(store, access, catalog, OptionalInt.empty());
  }

  TestServer(Store store, Limits limits) {
    this(store, LOOPBACK, Catalog.builtIn(), OptionalInt.empty(), limits);
  }

  TestServer(Store store, Access access, Catalog catalog, OptionalInt httpPort) {
    this(store, access, catalog, httpPort, Limits.standard());
  }

  TestServer(Store store, Access access, Catalog catalog, OptionalInt httpPort, Limits limits) {
    server =
        TandemServer.start(
            new ServerSetup(
                access,
                0,
                httpPort,
                store,
                Plugins.fixed(catalog),
                () -> Instant.now().plus(skew),
                limits,
                admin -> {}));
    channel =
        Grpc.newChannelBuilder(server.address().toString(), InsecureChannelCredentials.create())
            .directExecutor()
            .build();
  }

  PolicyServiceGrpc.PolicyServiceBlockingStub policy() {
    return PolicyServiceGrpc.newBlockingStub(channel).withDeadlineAfter(60, SECONDS);
  }

  AdminServiceGrpc.AdminServiceBlockingStub admin() {
    return AdminServiceGrpc.newBlockingStub(channel).withDeadlineAfter(60, SECONDS);
  }

  boolean isReady() {
    var health = HealthGrpc.newBlockingStub(channel);
    return health.check(HealthCheckRequest.getDefaultInstance()).getStatus() == SERVING;
  }

  Desk create(String desk) {
    return admin().createDesk(parse(CreateDeskRequest.class, "desk {" + desk + "}")).getDesk();
  }

  Desk update(String desk) {
    return admin().updateDesk(parse(UpdateDeskRequest.class, "desk {" + desk + "}")).getDesk();
  }

  /** Queues tasks with long ids, in one call. */
  void queue(String prefix, int tasks) {
    observe(
        IntStream.range(0, tasks)
            .mapToObj(
                i ->
                    "events {task_queued {task {id: '%s%0200d' type: 'billing'}}}"
                        .formatted(prefix, i))
            .collect(joining()));
  }

  /** Sends one batch on a stream of its own. */
  List<CallResult> exchange(String calls) {
    var stream = PolicyServiceGrpc.newBlockingV2Stub(channel).exchange();
    try {
      stream.write(parse(ExchangeRequest.class, calls));
      stream.halfClose();
      return stream.read().getResultsList();
    } catch (StatusException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  DecideResponse decide(String request) {
    return policy().decide(parse(DecideRequest.class, "desk: 'd' " + request));
  }

  DecideResponse route(String task) {
    return decide("task {id: '" + task + "' type: 'billing'}");
  }

  Future<DecideResponse> poll(String agent, int seconds) {
    String request = "desk: 'd' agent {%s} poll {seconds: %d}".formatted(agent, seconds);
    return PolicyServiceGrpc.newFutureStub(channel).decide(parse(DecideRequest.class, request));
  }

  List<EventResult> observe(String request) {
    return policy().observe(parse(ObserveRequest.class, "desk: 'd' " + request)).getResultsList();
  }

  SnapshotResponse snapshot() {
    return snapshot("d");
  }

  SnapshotResponse snapshot(String desk) {
    return policy().snapshot(SnapshotRequest.newBuilder().setDesk(desk).build());
  }

  ByteString export(String desk) {
    ByteString archive = ByteString.EMPTY;
    var pieces = admin().exportDesk(ExportDeskRequest.newBuilder().setDesk(desk).build());
    while (pieces.hasNext()) {
      archive = archive.concat(pieces.next().getData());
    }
    return archive;
  }

  Desk importDesk(ByteString archive, String name) throws InterruptedException {
    var call = AdminServiceGrpc.newBlockingV2Stub(channel).importDesk();
    try {
      for (int at = 0; at < archive.size(); at += 1 << 16) {
        ByteString piece = archive.substring(at, Math.min(archive.size(), at + (1 << 16)));
        call.write(ImportDeskRequest.newBuilder().setName(name).setData(piece).build());
      }
      call.halfClose();
      return call.read().getDesk();
    } catch (StatusException e) {
      throw e.getStatus().asRuntimeException();
    }
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.close();
  }
}
