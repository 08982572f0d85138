package dev.tandem.deploy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layers in {@code docs/contribute/architecture.md}, checked on the packaged modules. */
class ArchitectureIT {
  private static final String VERSION =
      Tandem.HOME.getFileName().toString().substring("tandem-".length());
  private static final Path KIT =
      Tandem.HOME.resolve(
          "maven/dev/tandem/tandem-testkit/%s/tandem-testkit-%s.jar".formatted(VERSION, VERSION));
  private static final Set<ModuleReference> MODULES =
      ModuleFinder.of(Tandem.HOME.resolve("lib"), KIT).findAll().stream()
          .filter(module -> module.descriptor().name().startsWith("dev.tandem."))
          .collect(toSet());
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importLocations(
              MODULES.stream().map(it -> Location.of(it.location().orElseThrow())).toList());

  @Test
  void noPackagesDependOnEachOther() {
    slices().matching("dev.tandem.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @ParameterizedTest(name = "{0} uses none of {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          api..         | com.google.. io.grpc.. dev.tandem.v1..
          policy..      | com.google.. io.grpc.. dev.tandem.v1.. dev.tandem.desk.. dev.tandem.contract..
          files..       | picocli.. io.grpc.. dev.tandem.v1..
          logs..        | picocli.. io.grpc.. com.google.protobuf.. dev.tandem.v1.. dev.tandem.contract..
          store..       | dev.tandem.desk.. dev.tandem.v1..
          contract..    | picocli.. io.grpc..
          desk..        | io.grpc.. java.nio.file.. java.sql.. java.util.concurrent.. dev.tandem.files.. dev.tandem.store..
          desk.model..  | dev.tandem.desk.state.. dev.tandem.desk.moves.. dev.tandem.desk.rules.. dev.tandem.desk.format..
          desk.state..  | dev.tandem.desk.moves.. dev.tandem.desk.rules.. dev.tandem.desk.format.. dev.tandem.desk.saved..
          desk.moves..  | dev.tandem.desk.rules.. dev.tandem.desk.format.. dev.tandem.desk.saved..
          desk.rules..  | dev.tandem.desk.format.. dev.tandem.desk.saved..
          desk.format.. | dev.tandem.desk.moves.. dev.tandem.desk.rules..
          testkit..     | io.grpc.. dev.tandem.server.. dev.tandem.policy.. dev.tandem.desk.state..
          server.desks  | io.grpc.. io.netty..
          server.calls  | io.grpc.. io.netty..
          server..      | dev.tandem.policy.. dev.tandem.cli.operator..
          connection..  | picocli.. dev.tandem.server.. dev.tandem.desk.. dev.tandem.store..
          cli..         | dev.tandem.server.. dev.tandem.desk.. dev.tandem.store..
          sim..         | dev.tandem.server.. dev.tandem.desk.. dev.tandem.store.. dev.tandem.policy..
          bench..       | dev.tandem.server.. dev.tandem.desk.. dev.tandem.store.. dev.tandem.policy..
          """)
  void eachLayerKeepsToItself(String layer, String forbidden) {
    noClasses()
        .that()
        .resideInAPackage("dev.tandem." + layer)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(forbidden.split(" "))
        .check(CLASSES);
  }

  @Test
  void onlyMovesChangeATask() {
    String changes =
        ".*[.]state[.](Task[.](set|confirm)|Tasks[.](add|move|append|replace|assign|renew|reopen|describe|decline))[(].*";
    assertThat(
            CLASSES.stream()
                .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                .filter(call -> call.getTarget().getFullName().matches(changes))
                .map(call -> call.getOriginOwner().getPackageName()))
        .containsOnly("dev.tandem.desk.moves", "dev.tandem.desk.state");
  }

  @Test
  void ofTheServerOnlyServeKnowsTheCommandLine() {
    noClasses()
        .that()
        .resideInAPackage("dev.tandem.server..")
        .and()
        .resideOutsideOfPackage("..serve")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "dev.tandem.cli..", "dev.tandem.connection..")
        .check(CLASSES);
  }

  @Test
  void onlyTheStableInterfacesAreExportedToAll() {
    assertThat(
            MODULES.stream()
                .flatMap(module -> module.descriptor().exports().stream())
                .filter(export -> !export.isQualified())
                .map(ModuleDescriptor.Exports::source))
        .containsExactlyInAnyOrder(
            "dev.tandem.api", "dev.tandem.api.benchmark", "dev.tandem.testkit", "dev.tandem.v1");
  }

  @Test
  void aPackageIsExportedOnlyToModulesThatUseIt() {
    for (ModuleReference module : MODULES) {
      for (ModuleDescriptor.Exports export : module.descriptor().exports()) {
        List<String> users =
            CLASSES.stream()
                .filter(type -> type.getPackageName().equals(export.source()))
                .flatMap(type -> type.getDirectDependenciesToSelf().stream())
                .map(use -> use.getOriginClass().getName())
                .toList();
        assertThat(export.targets())
            .as(export.source())
            .filteredOn(target -> target.startsWith("dev.tandem."))
            .allMatch(target -> users.stream().anyMatch(user -> user.startsWith(target + ".")));
      }
    }
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .filter(type -> !type.getPackageName().equals("dev.tandem.v1"))
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.endsWith("-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void theReaderOfLogsSpellsNoFlag() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("../modules/call-logs/src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(Files.readString(file)).as(file.toString()).doesNotContainPattern("--[a-z]");
      }
    }
  }

  @Test
  void everyPackageSaysItsJob() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(".."))) {
      assertThat(
              files
                  .filter(
                      file -> file.toString().matches("(?!.*target).*src.main.java.dev.*[.]java"))
                  .map(Path::getParent)
                  .distinct())
          .hasSizeGreaterThan(30)
          .allMatch(folder -> Files.exists(folder.resolve("package-info.java")));
    }
  }
}
