package dev.tandem.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.cli.Main;
import dev.tandem.cli.Subcommand;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** The archive, as someone who has only that would meet it. */
class ReleaseIT {
  @TempDir static Path folder;
  private static Path home;

  @BeforeAll
  static void unpack() throws IOException {
    home = Tandem.unpack(Files.createDirectory(folder.resolve("Program Files")));
  }

  @Test
  void hasOneTopFolderWithAllThatAUserNeeds() {
    assertThat(home.getParent().toFile().list())
        .containsExactly(Tandem.HOME.getFileName().toString());
    assertThat(home.resolve("bin/tandem")).isExecutable();
    assertThat(home.resolve("bin/tandem.cmd")).content().startsWith("@echo off\r\n");
    assertThat(
            Stream.of(
                    "LICENSE",
                    "CHANGELOG.md",
                    "docs/operate/commands.md",
                    "examples/plugin/pom.xml",
                    "proto/src/main/proto/tandem/v1/policy_service.proto")
                .map(home::resolve))
        .allMatch(Files::isRegularFile);
    assertThat(home.resolve("deploy/target")).doesNotExist();
  }

  @Test
  void theMavenRepositoryHasAllThatItsPomsNameAndTheyStandAlone() throws IOException {
    String version = home.getFileName().toString().substring("tandem-".length());
    Path group = home.resolve("maven/dev/tandem");
    List<String> artifacts = List.of(group.toFile().list());
    assertThat(artifacts).contains("tandem-api", "tandem-client", "tandem-proto", "tandem-testkit");

    for (String artifact : artifacts) {
      String files = "%s/%s/%s-%s".formatted(artifact, version, artifact, version);
      String pom = Files.readString(group.resolve(files + ".pom"));
      assertThat(pom).doesNotContain("<parent>", "${", "<dependencyManagement>", ">test<");
      assertThat(pom.split("<version>", -1)).hasSize(pom.split("<artifactId>", -1).length);
      assertThat(Pattern.compile("<artifactId>(tandem-.*)<").matcher(pom).results())
          .map(named -> named.group(1))
          .isSubsetOf(artifacts);
      assertThat(group.resolve(files + ".jar")).isRegularFile();
    }
    assertThat(home.resolve("lib").toFile().list())
        .doesNotContain("tandem-client.jar", "tandem-testkit.jar");
  }

  @Test
  void theNoticesCoverEveryLibrary() throws IOException {
    List<PathMatcher> covered =
        Pattern.compile("`(\\S+\\.jar)`")
            .matcher(Files.readString(home.resolve("THIRD-PARTY-NOTICES.md")))
            .results()
            .map(jar -> FileSystems.getDefault().getPathMatcher("glob:" + jar.group(1)))
            .toList();

    assertThat(home.resolve("lib").toFile().list())
        .filteredOn(jar -> !jar.startsWith("tandem-"))
        .isNotEmpty()
        .allMatch(
            jar -> covered.stream().anyMatch(glob -> glob.matches(Path.of(jar))),
            "named in deploy/src/main/dist/THIRD-PARTY-NOTICES.md");
  }

  /** The names are made by the shell, so that this JVM's own locale plays no part. */
  @Test
  void runsThroughLinksFromAnyFolderInTheCLocaleWithoutAWarning() throws IOException {
    Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
    Files.createSymbolicLink(
        folder.resolve("first"), folder.relativize(home.resolve("bin/tandem")));
    Files.createSymbolicLink(elsewhere.resolve("tandem"), Path.of("../first"));
    try (ServerProcess server = ServerProcess.start("--data", folder.resolve("data"))) {
      String script =
          """
          name=$(printf 'caf\\303\\251')
          ./tandem desk create "$name" --target "$0"
          ./tandem desk export "$name" "$name.tandem" --target "$0"
          rm "$name.tandem"
          """;
      ProcessBuilder shell = Tandem.command().command("sh", "-ec", script, server.target());
      shell.environment().put("LC_ALL", "C");

      Tandem.Result result = Tandem.run(shell.directory(elsewhere.toFile()));

      assertThat(result.err()).isEmpty();
      assertThat(server.log().lines()).allMatch(line -> line.contains(" INFO Desk 'café' was "));
      assertThat(result.out()).contains("Saved desk 'café' to café.tandem");
      assertThat(result.exitCode()).isZero();
    }
  }

  @Test
  void refusesAnOldJavaInPlainWords() throws IOException {
    Path jdk = folder.resolve("jdk11");
    Files.createFile(Files.createDirectories(jdk.resolve("bin")).resolve("java"))
        .toFile()
        .setExecutable(true);
    Files.writeString(jdk.resolve("release"), "JAVA_VERSION=\"11.0.2\"\n");

    Tandem.Result result = Tandem.run(Map.of("JAVA_HOME", jdk.toString()), "--version");

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.err()).contains("is Java 11; install Java 17");
  }

  @Test
  void saysItsVersion() {
    assertThat(Tandem.run("--version").out().strip())
        .isEqualTo(home.getFileName().toString().replaceFirst("-", " "));
  }

  /** Their names have no version, so scanners and build tools look inside. */
  @Test
  void everyJarOfItsOwnCarriesTheVersion() {
    String version = home.getFileName().toString().substring("tandem-".length());

    assertThat(ModuleFinder.of(home.resolve("lib")).findAll())
        .filteredOn(module -> module.descriptor().name().startsWith("dev.tandem."))
        .isNotEmpty()
        .allSatisfy(
            module -> {
              assertThat(module.descriptor().rawVersion()).hasValue(version);
              try (JarFile jar = new JarFile(Path.of(module.location().orElseThrow()).toFile())) {
                assertThat(jar.getManifest().getMainAttributes().getValue("Implementation-Version"))
                    .as(jar.getName())
                    .isEqualTo(version);
              }
            });
  }

  @Test
  void completesCommandsInBash() {
    String script =
        """
        source <("$0" completion)
        COMP_WORDS=(tandem desk se) COMP_CWORD=2 COMP_LINE='tandem desk se'
        _complete_tandem
        echo "${COMPREPLY[@]}"
        """;
    ProcessBuilder bash = Tandem.command().command("bash", "-c", script, home + "/bin/tandem");

    assertThat(Tandem.run(bash).out().strip()).isEqualTo("set-policy");
  }

  @Test
  void theExampleConfigurationIsValid() {
    Tandem.Result result =
        Tandem.run("serve", "--check", "--config", home.resolve("examples/tandem.yaml"));

    assertThat(result.out()).as(result.err()).startsWith("The settings are valid");
    assertThat(home.resolve("examples/tandem-data")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          serve --prot 1             | 2 | '--prot'; did you mean --port?
          serve --config absent.yaml | 1 | there is no such file
          """)
  void aMistakeIsOneLine(String command, int exitCode, String problem) {
    Tandem.Result result = Tandem.run((Object[]) command.split(" ", -1));

    assertThat(result.exitCode()).isEqualTo(exitCode);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).hasLineCount(1).startsWith("tandem: ").contains(problem);
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelpWithAnExampleOfItsOwn(String command) {
    String[] words = (command + " --help").substring("tandem ".length()).split(" ", -1);

    Tandem.Result help = WarmTandem.run((Object[]) words);

    assertThat(help.exitCode()).isZero();
    assertThat(help.out()).containsPattern("(?s)\\nExamples?:.*" + command + "\\b");
  }

  static Stream<String> commands() {
    return withDescendants(packaged()).map(command -> command.getCommandSpec().qualifiedName());
  }

  private static Stream<CommandLine> withDescendants(CommandLine command) {
    return Stream.concat(
        Stream.of(command),
        command.getSubcommands().values().stream().flatMap(ReleaseIT::withDescendants));
  }

  /** The commands that the modules in lib/ provide. */
  private static CommandLine packaged() {
    return Main.offering(
        ModuleFinder.of(home.resolve("lib")).findAll().stream()
            .flatMap(module -> module.descriptor().provides().stream())
            .filter(provides -> provides.service().equals(Subcommand.class.getName()))
            .flatMap(provides -> provides.providers().stream())
            .<Class<?>>map(ReleaseIT::load)
            .toList());
  }

  private static Class<?> load(String type) {
    try {
      return Class.forName(type);
    } catch (ClassNotFoundException e) {
      throw new LinkageError(type, e);
    }
  }
}
