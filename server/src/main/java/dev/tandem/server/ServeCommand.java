package dev.tandem.server;

import dev.tandem.cli.ChildServer;
import dev.tandem.cli.Subcommand;
import dev.tandem.cli.UserError;
import dev.tandem.server.access.Access;
import dev.tandem.server.access.Renewals;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.server.plugins.Plugins;
import dev.tandem.store.StoreException;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.InstantSource;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code tandem serve}. */
@Command(
    name = "serve",
    description = "Run the policy server.",
    sortOptions = false,
    footer = {"", "Example:", "  tandem serve --port 50051 --data ./tandem-data"})
public final class ServeCommand implements Subcommand, Callable<Integer> {
  private static final Duration RENEWAL_CHECK = Duration.ofSeconds(2);

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The gRPC port; 0 picks a free one. Default: 50051.")
  private int port = 50051;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description =
          "Also serve the status page, metrics and probes on this port; 0 picks a free one.")
  private @Nullable Integer httpPort;

  @Mixin private final StoreOptions storeOptions = new StoreOptions();
  @Mixin private final AccessOptions accessOptions = new AccessOptions();

  @Option(
      names = "--drain",
      paramLabel = "DURATION",
      description =
          "On SIGTERM, report not ready but go on serving for this long, so that a load balancer"
              + " can move clients away. Default: 0s.")
  private Duration drain = Duration.ZERO;

  /** For {@link ChildServer}: stop when standard input closes. */
  @Option(names = "--child", hidden = true)
  private boolean child;

  @Override
  public Integer call() throws IOException, InterruptedException {
    checkPort("--port", port);
    checkPort("--http-port", httpPort);
    TandemServer server = start(accessOptions.load(new Renewals(RENEWAL_CHECK)));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server), "tandem-stop"));
    System.out.println(ChildServer.READY + server.address());
    server.httpAddress().ifPresent(page -> System.out.println("The status page is at " + page));
    if (child) {
      System.in.transferTo(OutputStream.nullOutputStream());
    } else {
      System.out.println("Desks are kept in " + server.store());
      Thread.currentThread().join();
    }
    return 0;
  }

  private TandemServer start(Access access) {
    try {
      return TandemServer.start(
          new ServerSetup(
              access,
              port,
              httpPort == null ? OptionalInt.empty() : OptionalInt.of(httpPort),
              storeOptions.open(),
              Plugins.fixed(Catalog.builtIn()),
              InstantSource.system(),
              admin -> {}));
    } catch (StoreException e) {
      throw new UserError(String.valueOf(e.getMessage()), e);
    }
  }

  private static void checkPort(String option, @Nullable Integer port) {
    if (port != null && (port < 0 || port > 65_535)) {
      throw new UserError(option + " must be from 0 to 65535, not " + port);
    }
  }

  private void stop(TandemServer server) {
    server.stop(drain);
    // A stop that was asked for and went well is a success, not the JVM's 128 + signal.
    Runtime.getRuntime().halt(0);
  }
}
