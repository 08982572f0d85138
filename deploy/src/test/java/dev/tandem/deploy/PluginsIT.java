package dev.tandem.deploy;

import static dev.tandem.deploy.PluginJars.provider;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.Desk;
import dev.tandem.v1.ListDesksRequest;
import dev.tandem.v1.ListPoliciesRequest;
import dev.tandem.v1.PluginStatus;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.PolicyInfo;
import dev.tandem.v1.ReloadPluginsRequest;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Module layers are only real in the packaged server, so the plug-in folder is tested here. */
class PluginsIT {
  @TempDir static Path folder;
  @TempDir static Path scratch;
  private static ServerProcess server;

  private final PluginJars jars = new PluginJars(scratch);

  @BeforeAll
  static void start() {
    server = ServerProcess.start("--store", "memory", "--plugins", folder);
  }

  @AfterAll
  static void stop() {
    server.stop();
    server.close();
  }

  @AfterEach
  void emptyTheServer() throws IOException {
    deleteDesks();
    MoreFiles.deleteDirectoryContents(folder);
    assertThat(reload()).isEmpty();
  }

  @Test
  void loadsModularAndPlainJarsEachIntoItsOwnLayer() throws IOException {
    String layered =
        "\"own layer: \" + (Lazy.class.getModule().getLayer() != ModuleLayer.boot() && Lazy.class.getModule().isNamed())";
    jars.pack(jars.modular(provider("modular", layered), "requires java.net.http;"), file("m.jar"));
    jars.pack(jars.plain(provider("plain", layered)), file("plain-1.0.JAR"));
    Files.writeString(file("README.txt"), "not a plug-in");
    Files.writeString(file("._m.jar"), "left by macOS");

    assertThat(reload()).containsOnlyKeys("m.jar", "plain-1.0.JAR");
    assertThat(policies().get("modular").getModule()).isEqualTo("p");
    assertThat(policies().get("plain").getModule()).isEqualTo("plain");
    assertThat(reasonOf("modular")).isEqualTo("own layer: true");
    assertThat(reasonOf("plain")).isEqualTo("own layer: true");
  }

  @Test
  void aTextModelIsGivenTheStartOfEachTextAndOutlastsItsJarWhileADeskUsesIt() throws IOException {
    String source =
        """
        package p;
        public class Model implements dev.tandem.api.TextModel {
          public String name() { return "picky"; }
          public String description() { return "For a test."; }
          public void read(String text, Features features) { features.add(1, 1 / (text.length() - 2999)); }
        }
        """;
    jars.pack(
        jars.compile(
            Map.of("Model.java", source, "META-INF/services/dev.tandem.api.TextModel", "p.Model")),
        file("picky.jar"));
    assertThat(reload().get("picky.jar").getTextModelsList()).containsExactly("picky");
    Desk.Builder desk = Desk.newBuilder().setName("d").setTextModel("picky");
    var unused = server.admin().createDesk(CreateDeskRequest.newBuilder().setDesk(desk).build());
    Files.delete(file("picky.jar"));

    assertThat(reload().get("picky.jar").getProblem()).contains("picky, which a desk uses");
    assertThat(problemAfterReading("x".repeat(100_000))).isEmpty();
    assertThat(problemAfterReading("x".repeat(2_999) + "👍")).contains("ArithmeticException");
  }

  @Test
  void loadsPlainJarsThatCannotBeModules() throws IOException {
    String unpackaged = provider("unpackaged", "\"a\"").replace("package p;", "");
    jars.pack(
        jars.compile(Map.of("Provider.java", unpackaged, PluginJars.SERVICES, "Provider")),
        file("unpackaged.jar"));
    jars.pack(jars.plain(provider("odd-name", "\"b\"")), file("1st try (2).jar"));
    String model =
        """
        public class Model implements dev.tandem.api.TextModel {
          public String name() { return "loose"; }
          public String description() { return "For a test."; }
          public void read(String text, Features features) {}
        }
        """;
    jars.pack(
        jars.compile(
            Map.of("Model.java", model, "META-INF/services/dev.tandem.api.TextModel", "Model")),
        file("loose.jar"));

    assertThat(reload().get("loose.jar").getTextModelsList()).containsExactly("loose");
    assertThat(reasonOf("unpackaged")).isEqualTo("a");
    assertThat(reasonOf("odd-name")).isEqualTo("b");
  }

  @Test
  void aFolderUsesItsOwnLibrariesButTheServersApi() throws IOException {
    Path library =
        jars.compile(
            Map.of(
                "module-info.java", "module com.google.gson { exports com.google.gson; }",
                "Gson.java",
                    "package com.google.gson; public class Gson { public static String whose() { return \"mine\"; } }"));
    String whose = "com.google.gson.Gson.whose()";
    Path gson = jars.pack(library, file("modular/gson.jar"));
    jars.pack(
        jars.modular(provider("modular", whose), "requires com.google.gson;", gson),
        file("modular/p.jar"));
    Files.copy(PluginJars.API, file("modular/tandem-api.jar"));
    jars.pack(jars.plain(provider("plain", whose), gson), file("plain/p.jar"));
    Files.copy(gson, file("plain/gson.jar"));
    Files.copy(PluginJars.API, file("plain/tandem-api.jar"));

    reload();

    assertThat(reasonOf("modular")).isEqualTo("mine");
    assertThat(reasonOf("plain")).isEqualTo("mine");
  }

  @Test
  void anEstimatorServesTheBuiltInPolicies() throws IOException {
    String estimator =
        """
        package e;
        public class Sure implements dev.tandem.api.Estimator {
          public String name() { return "sure"; }
          public String description() { return "For a test."; }
          public double upper(double successes, double trials, double level) { return 1; }
          public double lower(double successes, double trials, double level) { return 1; }
        }
        """;
    jars.pack(
        jars.compile(
            Map.of("Sure.java", estimator, "META-INF/services/dev.tandem.api.Estimator", "e.Sure")),
        file("sure.jar"));

    assertThat(reload().get("sure.jar").getEstimatorsList()).containsExactly("sure");
    assertThat(policies().get("ucb-dpp").getParametersList())
        .anyMatch(parameter -> parameter.getValidValues().contains("sure"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          return "bad";         | return null;                              | name() gave null
          return "bad";         | throw new IllegalStateException("boom");  | name() gave java.lang.IllegalStateException: boom
          return "bad";         | return "Not A Name";                      | must be lower-case
          return "For a test."; | return null;                              | description() gave null
          return "For a test."; | throw new AssertionError("boom");         | boom
          public Policy         | public java.util.List<Parameter<?>> parameters() { return null; } public Policy | parameters()
          public Policy         | static int n = 1 / "".length(); public Policy | / by zero
          """)
  void aFaultyProviderIsReportedAndLeavesTheOthersWorking(String good, String bad, String problem)
      throws IOException {
    jars.pack(jars.plain(provider("bad", "\"\"").replace(good, bad)), file("bad.jar"));
    jars.pack(jars.plain(provider("good", "\"fine\"")), file("good.jar"));

    assertThat(reload().get("bad.jar").getProblem()).contains(problem);
    assertThat(policies()).containsKeys("good", "ucb-dpp").doesNotContainKey("bad");
  }

  @Test
  void listingThePoliciesRunsNoPlugInCode() throws IOException {
    String fickle =
        provider("fickle", "\"\"")
            .replace(
                "public String description() { return \"For a test.\"; }",
                "int calls; public String description() { return calls++ == 0 ? \"Once.\" : null; }");
    jars.pack(jars.plain(fickle), file("fickle.jar"));

    reload();

    assertThat(policies().get("fickle").getDescription()).isEqualTo("Once.");
  }

  @Test
  void reportsWhatCannotBeLinked() throws IOException {
    Path future = Files.copy(PluginJars.API, scratch.resolve("future-api.jar"));
    PluginJars.run("jar", "--update", "--file", future, "--module-version", "99.1.0");
    jars.pack(jars.modular(provider("a", "\"\""), "", future), file("requires.jar"));
    Path manifest = Files.writeString(scratch.resolve("manifest"), "Tandem-Api-Version: 99.2\n");
    jars.pack(jars.plain(provider("b", "\"\"")), file("manifest.jar"), "--manifest", manifest);
    Path novelty =
        jars.compile(Map.of("Novelty.java", "package dev.tandem.api; public interface Novelty {}"));
    String linking = provider("c", "\"\"").replace("implements", "implements Novelty,");
    jars.pack(jars.plain(linking, novelty), file("linkage.jar"));
    Path classes = jars.plain(provider("d", "\"\""));
    byte[] classFile = Files.readAllBytes(classes.resolve("p/Provider.class"));
    classFile[7] = 120; // The major version.
    Files.write(classes.resolve("p/Provider.class"), classFile);
    jars.pack(classes, file("java.jar"));
    jars.pack(novelty, file("library.jar"));
    try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(file("module.jar")))) {
      jar.putNextEntry(new ZipEntry("module-info.class"));
      jar.write(classFile);
    }

    Map<String, PluginStatus> statuses = reload();

    assertThat(statuses.get("requires.jar").getProblem()).contains("api 99.1.0, which is newer");
    assertThat(statuses.get("manifest.jar").getProblem()).contains("api 99.2, which is newer");
    assertThat(statuses.get("linkage.jar").getProblem()).contains("another api", "Novelty");
    assertThat(statuses.get("module.jar").getProblem()).contains("newer Java");
    assertThat(statuses.get("java.jar").getProblem()).contains("newer Java");
    assertThat(statuses.get("library.jar").getProblem()).isNotEmpty();
  }

  @Test
  void aClashGoesToTheBuiltInOrTheFirstFileWhateverCameFirst() throws IOException {
    jars.pack(jars.plain(provider("twin", "\"from b\"")), file("b.jar"));
    reload();
    jars.pack(jars.plain(provider("twin", "\"from a\"")), file("a.jar"));
    jars.pack(jars.plain(provider("never-bot", "\"usurper\"")), file("c.jar"));

    Map<String, PluginStatus> statuses = reload();

    assertThat(statuses.get("b.jar").getProblem()).contains("'twin' is already taken by a.jar");
    assertThat(statuses.get("c.jar").getProblem()).contains("taken by a built-in");
    assertThat(reasonOf("twin")).isEqualTo("from a");
    assertThat(reasonOf("never-bot")).isNotEqualTo("usurper");
  }

  @Test
  void onlyAChangedJarIsLoadedAgain() throws IOException {
    String stamped =
        provider("stamped", "Provider.STAMP")
            .replace(
                "public Policy",
                "static String STAMP = \"\" + java.util.UUID.randomUUID(); public Policy");
    jars.pack(jars.plain(stamped), file("stamped.jar"));
    jars.pack(jars.plain(provider("changing", "\"one\"")), file("changing.jar"));
    reload();
    String stamp = reasonOf("stamped");
    assertThat(reasonOf("changing")).isEqualTo("one");

    jars.pack(jars.plain(provider("changing", "\"two\"")), file("changing.jar"));
    reload();

    assertThat(reasonAt("stamped")).isEqualTo(stamp);
    assertThat(reasonAt("changing")).isEqualTo("two");
  }

  @Test
  void aHalfCopiedJarLeavesTheEarlierVersionRunning() throws IOException {
    Path jar = jars.pack(jars.plain(provider("steady", "\"loaded lazily\"")), file("steady.jar"));
    reload();
    byte[] whole = Files.readAllBytes(jar);
    Files.write(jar, Arrays.copyOf(whole, whole.length / 2));

    assertThat(reasonOf("steady")).isEqualTo("loaded lazily");
    Tandem.Result result = Tandem.run("plugins", "reload", "--target", server.target());
    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.out()).contains("steady.jar", "not fully copied", "earlier stays in use");
    assertThat(reasonAt("steady")).isEqualTo("loaded lazily");
  }

  @Test
  void aRemovedJarStaysOnlyWhileADeskNamesIt() throws IOException {
    Path jar = jars.pack(jars.plain(provider("leaving", "\"still here\"")), file("leaving.jar"));
    reload();
    reasonOf("leaving");
    Files.delete(jar);

    assertThat(reload().get("leaving.jar").getProblem()).contains("which a desk uses");
    assertThat(reasonAt("leaving")).isEqualTo("still here");

    deleteDesks();
    assertThat(reload()).isEmpty();
    assertThat(policies()).doesNotContainKey("leaving");
  }

  @Test
  void aNewVersionUnderANewFileNameTakesOver() throws IOException {
    Path old = jars.pack(jars.plain(provider("mine", "\"one\"")), file("mine-1.jar"));
    reload();
    reasonOf("mine");
    Files.delete(old);
    jars.pack(jars.plain(provider("mine", "\"two\"")), file("mine-2.jar"));

    assertThat(reload()).containsOnlyKeys("mine-2.jar");
    assertThat(reasonAt("mine")).isEqualTo("two");
  }

  private static Path file(String name) {
    return folder.resolve(name);
  }

  private static Map<String, PluginStatus> reload() {
    return server
        .admin()
        .reloadPlugins(ReloadPluginsRequest.getDefaultInstance())
        .getPluginsList()
        .stream()
        .collect(toMap(PluginStatus::getFile, status -> status));
  }

  private static Map<String, PolicyInfo> policies() {
    return server
        .admin()
        .listPolicies(ListPoliciesRequest.getDefaultInstance())
        .getPoliciesList()
        .stream()
        .collect(toMap(PolicyInfo::getName, policy -> policy));
  }

  /** Makes a desk that is named after its policy, and routes a task there. */
  private static String reasonOf(String policy) {
    Desk.Builder desk =
        Desk.newBuilder().setName(policy).setPolicy(PolicyChoice.newBuilder().setName(policy));
    var unused = server.admin().createDesk(CreateDeskRequest.newBuilder().setDesk(desk).build());
    return reasonAt(policy);
  }

  private static String reasonAt(String desk) {
    Task.Builder task = Task.newBuilder().setId(UUID.randomUUID().toString()).setType("billing");
    return server
        .policy()
        .decide(DecideRequest.newBuilder().setDesk(desk).setTask(task).build())
        .getRouting()
        .getReason();
  }

  private static String problemAfterReading(String text) {
    Task.Builder task =
        Task.newBuilder().setId(UUID.randomUUID().toString()).setType("t").setText(text);
    var unused =
        server.policy().decide(DecideRequest.newBuilder().setDesk("d").setTask(task).build());
    return server
        .policy()
        .snapshot(SnapshotRequest.newBuilder().setDesk("d").build())
        .getPredictions()
        .getProblem();
  }

  private static void deleteDesks() {
    for (Desk desk :
        server.admin().listDesks(ListDesksRequest.getDefaultInstance()).getDesksList()) {
      var unused =
          server.admin().deleteDesk(DeleteDeskRequest.newBuilder().setDesk(desk.getName()).build());
    }
  }
}
