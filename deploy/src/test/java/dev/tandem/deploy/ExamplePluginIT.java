package dev.tandem.deploy;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.tandem.v1.BotOutcome;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.Event;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.Route;
import dev.tandem.v1.Routing;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example plug-in, built as a stranger would: alone, from the unpacked archive. */
class ExamplePluginIT {
  @TempDir static Path unpacked;
  private static Path jar;

  @TempDir Path folder;

  @BeforeAll
  static void build() throws IOException {
    Path home = Files.createDirectory(unpacked.resolve("Program Files"));
    Path project = Tandem.unpack(home).resolve("examples/plugin");
    ProcessBuilder maven =
        new ProcessBuilder(
            Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
            "--batch-mode",
            "-Dmaven.repo.local=" + localRepository(),
            "package");
    maven.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
    // The Maven that runs this test says where its own project is.
    maven.environment().keySet().removeAll(List.of("MAVEN_BASEDIR", "MAVEN_PROJECTBASEDIR"));
    Tandem.Result built = Tandem.run(maven.directory(project.toFile()));
    assertThat(built.out())
        .contains("Tests run: 3, Failures: 0", "BUILD SUCCESS")
        .doesNotContain("WARNING");
    jar = project.resolve("target/worth-a-try.jar");
  }

  /** Shares all of the user's but Tandem, so that no other build of it is found or left there. */
  private static Path localRepository() throws IOException {
    Path shared = Path.of(System.getProperty("maven.repository"));
    Path own = unpacked.resolve("repository");
    linkAllBut("dev", shared, own);
    linkAllBut("tandem", shared.resolve("dev"), own.resolve("dev"));
    return own;
  }

  private static void linkAllBut(String name, Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> entries = Files.list(Files.createDirectories(from))) {
      for (Path entry : entries.filter(it -> !it.endsWith(name)).toList()) {
        Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
      }
    }
  }

  /** JUnit would warn of each link that leads out of the folder. */
  @AfterAll
  static void unlink() throws IOException {
    try (Stream<Path> files = Files.walk(unpacked.resolve("repository"), 2)) {
      for (Path link : files.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  @Test
  void aBusyDeskSwapsToItAndLosesNothing() throws Exception {
    Path plugins = Files.createDirectory(folder.resolve("plugins"));
    Path config =
        Files.writeString(
            folder.resolve("tandem.yaml"),
            "{data: data, plugins: plugins, desks: [{name: support, policy: always-bot}]}");
    try (ServerProcess server = ServerProcess.start("--config", config)) {
      Load load = new Load(server);
      assertThat(load.beforeSwap.await(60, SECONDS)).isTrue();

      Files.copy(jar, plugins.resolve("worth-a-try.jar"));
      assertThat(WarmTandem.run("plugins", "reload", "--target", server.target()).out())
          .containsPattern("worth-a-try.jar +worth-a-try +- +loaded");
      Tandem.Result swap =
          WarmTandem.run(
              "desk",
              "set-policy",
              "support",
              "worth-a-try:patience=2",
              "--target",
              server.target());
      assertThat(swap.exitCode()).as(swap.err()).isZero();
      assertThat(load.afterSwap.await(60, SECONDS)).isTrue();
      load.stop();

      SnapshotResponse desk =
          server.policy().snapshot(SnapshotRequest.newBuilder().setDesk("support").build());
      assertThat(desk.getTasks()).isEqualTo(load.tasks.get());
      assertThat(desk.getTypes(0).getBots(0).getSuccesses()).isEqualTo(load.resolved.get());
      assertThat(desk.getTotals().getPolicyFaults()).isZero();
      assertThat(server.stop()).isZero();
    }
  }

  @Test
  void theSimulatorRacesItAgainstABuiltInPolicy() throws IOException {
    Files.copy(jar, folder.resolve("worth-a-try.jar"));
    Path out = folder.resolve(".out");

    Tandem.Result run =
        WarmTandem.run(
            "sim",
            "run",
            "--plugins",
            folder,
            "--scenario",
            "paper",
            "--horizon",
            2000,
            "--runs",
            2,
            "--policy",
            "worth-a-try",
            "--policy",
            "always-bot",
            "--out",
            out);

    assertThat(run.exitCode()).as(run.err()).isZero();
    List<JsonObject> results =
        JsonParser.parseString(Files.readString(out.resolve("results.json")))
            .getAsJsonObject()
            .getAsJsonArray("results")
            .asList()
            .stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
    assertThat(results)
        .extracting(result -> result.get("policy").getAsString())
        .containsExactly("worth-a-try", "always-bot");
    assertThat(results.get(0).get("regret").getAsDouble())
        .isLessThan(results.get(1).get("regret").getAsDouble());
    assertThat(out.resolve("report.html")).content().contains("worth-a-try");
  }

  /** Clients that route tasks without a pause, and whose bot resolves every one that it gets. */
  private static final class Load {
    final AtomicLong tasks = new AtomicLong();
    final AtomicLong resolved = new AtomicLong();
    final CountDownLatch beforeSwap = new CountDownLatch(50);
    final CountDownLatch afterSwap = new CountDownLatch(50);

    private final AtomicBoolean stopped = new AtomicBoolean();
    private final List<CompletableFuture<Void>> clients;

    Load(ServerProcess server) {
      clients =
          Stream.generate(
                  () ->
                      CompletableFuture.runAsync(
                          () -> run(server), work -> new Thread(work).start()))
              .limit(2)
              .toList();
    }

    /** Throws if any call failed. */
    void stop() {
      stopped.set(true);
      clients.forEach(CompletableFuture::join);
    }

    private void run(ServerProcess server) {
      while (!stopped.get()) {
        Task task =
            Task.newBuilder().setId("T" + tasks.incrementAndGet()).setType("billing").build();
        Routing routing =
            server
                .policy()
                .decide(DecideRequest.newBuilder().setDesk("support").setTask(task).build())
                .getRouting();
        if (routing.getRoute() == Route.ROUTE_BOT) {
          Event.Builder success =
              Event.newBuilder()
                  .setBotOutcome(BotOutcome.newBuilder().setTaskId(task.getId()).setResolved(true));
          var unused =
              server
                  .policy()
                  .observe(
                      ObserveRequest.newBuilder().setDesk("support").addEvents(success).build());
          resolved.incrementAndGet();
        }
        (routing.getReason().contains("worth a try") ? afterSwap : beforeSwap).countDown();
      }
    }
  }
}
