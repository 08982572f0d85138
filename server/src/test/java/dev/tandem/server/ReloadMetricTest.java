package dev.tandem.server;

import static dev.tandem.server.Wire.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.server.access.Access;
import dev.tandem.server.access.FileWatcher;
import dev.tandem.server.access.Tls;
import dev.tandem.server.desks.Limits;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.server.plugins.Plugins;
import dev.tandem.server.serve.AccessOptions;
import dev.tandem.store.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import javax.net.SocketFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** A file that will not load shows in the metrics for as long as that lasts. */
class ReloadMetricTest {
  private static final String TOKEN = "ops-0123456789abcdef";

  @TempDir Path folder;
  @AutoClose private final FileWatcher watcher = new FileWatcher(Duration.ofMillis(20));

  @ParameterizedTest
  @CsvSource({
    "tokens.yaml, tokens",
    "server.crt, tls_cert",
    "server.key, tls_cert",
    "client.crt, tls_client_ca"
  })
  void aSecretThatIsDamagedOrGone(String name, String setting) throws Exception {
    Identity own = Identity.make(folder, "server", "EC", true);
    Identity client = Identity.make(folder, "client", "EC", true);
    Path tokens = folder.resolve("tokens.yaml");
    Files.writeString(tokens, "tokens: [{name: ops, role: read, token: " + TOKEN + "}]");
    Access access =
        CommandLine.populateCommand(
                new AccessOptions(),
                "--tokens=" + tokens,
                "--tls-cert=" + own.certificate(),
                "--tls-key=" + own.key(),
                "--tls-client-ca=" + client.certificate())
            .load(watcher);
    Path file = folder.resolve(name);
    String good = Files.readString(file);
    try (FileWatcher never = new FileWatcher(Duration.ofHours(1));
        TestServer server = Browser.serve(Store.inMemory(), access)) {
      Tls tls = Tls.load(client.certificate(), client.key(), own.certificate(), never);
      Browser browser = new Browser(Browser.at(server).site(), tls.sslContext().getSocketFactory());
      assertThat(failing(browser)).isEmpty();

      Files.writeString(file, "damaged");
      await(() -> failing(browser).equals(List.of(series(setting))));
      Files.writeString(file, good);
      await(() -> failing(browser).isEmpty());
      Files.delete(file);
      await(() -> failing(browser).equals(List.of(series(setting))));
    }
  }

  @Test
  void aPlugInThatIsDamagedOrAFolderThatIsGone() throws Exception {
    Path jars = Files.createDirectory(folder.resolve("plugins"));
    Path jar = Files.writeString(jars.resolve("damaged.jar"), "no jar");
    try (Plugins plugins = Plugins.open(jars, Catalog.builtIn());
        TandemServer server =
            TandemServer.start(
                new ServerSetup(
                    TestServer.LOOPBACK,
                    0,
                    OptionalInt.of(0),
                    Store.inMemory(),
                    plugins,
                    InstantSource.system(),
                    Limits.standard(),
                    admin -> {}))) {
      Browser browser = new Browser(server.httpAddress().orElseThrow(), SocketFactory.getDefault());
      assertThat(failing(browser)).containsExactly(series("plugins"));

      Files.delete(jar);
      new Shell(server).out("plugins reload");
      assertThat(failing(browser)).isEmpty();

      Files.delete(jars);
      new Shell(server).err("plugins reload");
      assertThat(failing(browser)).containsExactly(series("plugins"));
    }
  }

  @Test
  void askingAServerWithoutPlugInsToReloadThemIsNoFailure() {
    try (TestServer server = Browser.serve(Store.inMemory(), TestServer.LOOPBACK)) {
      new Shell(server.server).err("plugins reload");

      assertThat(failing(Browser.at(server))).isEmpty();
    }
  }

  private static List<String> failing(Browser browser) {
    Map<String, Double> scrape = browser.scrape("authorization: Bearer " + TOKEN);
    assertThat(scrape).containsKey(series("plugins"));
    return scrape.keySet().stream()
        .filter(series -> series.startsWith("tandem_reload_failing") && scrape.get(series) == 1)
        .toList();
  }

  private static String series(String setting) {
    return "tandem_reload_failing{setting='" + setting + "'}";
  }
}
