package dev.tandem.server;

import com.google.common.net.HostAndPort;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.api.benchmark.Benchmark;
import dev.tandem.files.UserError;
import dev.tandem.server.calls.AdminCalls;
import dev.tandem.server.calls.DeskCalls;
import dev.tandem.server.calls.DeskReader;
import dev.tandem.server.desks.Desks;
import dev.tandem.server.http.HttpHandlers;
import dev.tandem.server.http.HttpLimits;
import dev.tandem.server.http.HttpPort;
import dev.tandem.server.http.OpenApi;
import dev.tandem.server.metrics.Metrics;
import dev.tandem.server.plugins.Plugins;
import dev.tandem.server.rpc.AdminEndpoint;
import dev.tandem.server.rpc.GrpcPort;
import dev.tandem.server.rpc.PolicyEndpoint;
import dev.tandem.server.rpc.Transfers;
import dev.tandem.server.status.StatusPage;
import dev.tandem.store.Store;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A running server: its parts, started in order and stopped in reverse. */
public final class TandemServer implements AutoCloseable {
  private static final int WORKERS = 2;

  private final Deque<Runnable> closers;
  private final Store store;
  private final Desks desks;
  private final PolicyEndpoint policyService;
  private final GrpcPort grpc;
  private final Optional<HttpPort> http;

  private TandemServer(ServerSetup setup, Deque<Runnable> closers) {
    this.closers = closers;
    this.store = setup.store();
    Plugins plugins = setup.plugins();
    closers.push(store::close);

    Metrics metrics = new Metrics();
    metrics.watchReloads(setup.access().failingReloads(), plugins::isFailing);
    desks = Desks.open(store, plugins::catalog, setup.clock(), setup.limits(), metrics.commits());
    closers.push(desks::close);

    Executor workers = threads("worker", WORKERS);
    Executor batchThreads = threads("batch", Runtime.getRuntime().availableProcessors());

    Transfers transfers =
        new Transfers(setup.limits().transferBytes(), threads("transfer", 1), System::nanoTime);

    DeskCalls calls = new DeskCalls(desks, benchmark(), workers);
    AdminCalls admin = new AdminCalls(desks);
    setup.prepare().accept(admin);

    policyService = new PolicyEndpoint(desks, calls, batchThreads);
    grpc =
        GrpcPort.open(
            setup.access(),
            setup.port(),
            List.of(policyService, new AdminEndpoint(admin, calls, plugins, workers, transfers)),
            metrics.calls(),
            desks::isReady);
    closers.push(grpc::close);

    if (setup.httpPort().isPresent()) {
      DeskReader reader = new DeskReader(desks, admin, calls);
      metrics.watch(reader, desks, setup.limits().desksInMetrics());
      HttpHandlers handlers =
          new HttpHandlers(
              desks::isLive,
              desks::isReady,
              metrics,
              new StatusPage(reader, desks::isReady),
              OpenApi.of(grpc.services(), setup.access().hasTokens()));
      HttpPort port =
          HttpPort.open(
              setup.access(),
              setup.httpPort().getAsInt(),
              handlers,
              grpc.services(),
              HttpLimits.standard(setup.limits().heldPolls()));
      closers.push(port::close);
      http = Optional.of(port);
    } else {
      http = Optional.empty();
    }
  }

  /** Starts serving. The server owns the store from here on, even if it fails to start. */
  public static TandemServer start(ServerSetup setup) {
    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      return new TandemServer(setup, closers);
    } catch (RuntimeException e) {
      closers.forEach(Runnable::run);
      throw e;
    }
  }

  /** Where gRPC is served. */
  public HostAndPort address() {
    return grpc.address();
  }

  /** Where HTTP is served, if it is. */
  public Optional<URI> httpAddress() {
    return http.map(HttpPort::address);
  }

  /** Where desks are kept, for a person to read. */
  public String store() {
    return store.toString();
  }

  /**
   * Reports not ready, serves on for {@code drain}, finishes the calls under way, and stops.
   *
   * <p>While it drains, each HTTP connection is closed after its next reply. Held polls then end
   * with no assignment, and each Exchange stream with UNAVAILABLE after its current batch.
   */
  public void stop(Duration drain) {
    grpc.reportStopping();
    http.ifPresent(HttpPort::reportStopping);
    desks.reportStopping();
    Uninterruptibles.sleepUninterruptibly(drain);
    desks.endPolls();
    policyService.endExchanges();
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }

  @Override
  public void close() {
    stop(Duration.ZERO);
  }

  private Executor threads(String job, int count) {
    ExecutorService pool =
        Executors.newFixedThreadPool(
            count, new ThreadFactoryBuilder().setNameFormat("tandem-" + job + "-%d").build());
    closers.push(pool::shutdown);
    return pool;
  }

  private static Benchmark benchmark() {
    return ServiceLoader.load(Benchmark.class)
        .findFirst()
        .orElseThrow(() -> new UserError("the benchmark module is missing from lib/"));
  }
}
