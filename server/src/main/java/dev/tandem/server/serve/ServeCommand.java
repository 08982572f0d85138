package dev.tandem.server.serve;

import dev.tandem.cli.Subcommand;
import dev.tandem.contract.Refusal;
import dev.tandem.files.UserError;
import dev.tandem.server.ServerSetup;
import dev.tandem.server.TandemServer;
import dev.tandem.server.access.Access;
import dev.tandem.server.access.FileWatcher;
import dev.tandem.server.access.Grant;
import dev.tandem.server.config.DeclaredDesks;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.server.plugins.Plugins;
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code tandem serve}. */
@Command(
    name = "serve",
    description = "Run the policy server.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  tandem serve --port 50051 --data ./tandem-data",
      "  tandem serve --config tandem.yaml --check"
    })
public final class ServeCommand implements Subcommand, Callable<Integer> {
  private static final Duration RENEWAL_CHECK = Duration.ofSeconds(2);

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Read desks and any of these settings from a YAML file. Flags win over it.")
  private @Nullable Path configFile;

  @Option(
      names = "--check",
      description = "Check the settings and exit, without opening the store or a port.")
  private boolean checkOnly;

  @Option(
      names = "--port",
      converter = PortConverter.class,
      paramLabel = "N",
      description = "The gRPC port; 0 picks a free one. Default: 50051.")
  private int port = 50051;

  @Option(
      names = "--http-port",
      converter = PortConverter.class,
      paramLabel = "N",
      description =
          "Also serve calls in JSON, the status page, metrics and probes on this port; 0 picks a"
              + " free one.")
  private @Nullable Integer httpPort;

  @Mixin private final StoreOptions storeOptions = new StoreOptions();
  @Mixin private final AccessOptions accessOptions = new AccessOptions();
  @Mixin private final LimitOptions limitOptions = new LimitOptions();

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description =
          "Load policies from each jar, or folder of jars, in here. They are trusted code.")
  private @Nullable Path pluginFolder;

  @Option(
      names = "--drain",
      paramLabel = "DURATION",
      description =
          "On SIGTERM, report not ready but go on serving for this long, so that a load balancer"
              + " can move clients away. Default: 0s.")
  private Duration drain = Duration.ZERO;

  /** For a server that another command starts: stop when standard input closes. */
  @Option(names = "--child", hidden = true)
  private boolean child;

  @Override
  public Integer call() throws IOException, InterruptedException {
    ConfigFile config =
        configFile == null ? ConfigFile.none() : ConfigFile.load(configFile, spec.commandLine());
    try (FileWatcher watcher = new FileWatcher(RENEWAL_CHECK);
        Plugins plugins = config.locating(this::loadPlugins)) {
      Access access = config.locating(() -> accessOptions.load(watcher));
      Supplier<Store> store = config.locating(storeOptions::choose);
      config.desks().check(plugins.catalog());
      if (checkOnly) {
        spec.commandLine()
            .getOut()
            .println("The settings are valid. Desks declared: " + config.desks().size() + ".");
      } else {
        serve(start(access, store, plugins, config.desks()), plugins);
      }
    }
    return ExitCode.OK;
  }

  private Plugins loadPlugins() {
    Catalog builtIn = Catalog.builtIn();
    Path folder = pluginFolder;
    return folder == null
        ? Plugins.fixed(builtIn)
        : UserError.about("--plugins", () -> Plugins.open(folder, builtIn));
  }

  private TandemServer start(
      Access access, Supplier<Store> store, Plugins plugins, DeclaredDesks declared) {
    try {
      return TandemServer.start(
          new ServerSetup(
              access,
              port,
              httpPort == null ? OptionalInt.empty() : OptionalInt.of(httpPort),
              store.get(),
              plugins,
              InstantSource.system(),
              limitOptions.limits(),
              admin -> {
                plugins.keepFor(() -> admin.readAll(Grant.EVERYTHING).values());
                declared.apply(admin, plugins.catalog());
              }));
    } catch (StoreException | Refusal e) {
      throw new UserError(String.valueOf(e.getMessage()), e);
    }
  }

  private void serve(TandemServer server, Plugins plugins)
      throws IOException, InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, plugins), "tandem-stop"));
    // Whoever starts a server reads its address from this line.
    System.out.println("Tandem is listening on " + server.address());
    server.httpAddress().ifPresent(page -> System.out.println("The status page is at " + page));
    if (child) {
      System.in.transferTo(OutputStream.nullOutputStream());
    } else {
      System.out.println("Desks are kept in " + server.store());
      Thread.currentThread().join();
    }
  }

  private void stop(TandemServer server, Plugins plugins) {
    server.stop(drain);
    plugins.close();
    // A stop that was asked for and went well is a success, not the JVM's 128 + signal.
    Runtime.getRuntime().halt(0);
  }
}
