package dev.tandem.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The archive of classes that the launcher keeps for the short commands. */
class ClassArchiveIT {
  private static final int TIME_OF_FIRST_ENTRY = 10;

  @TempDir static Path caches;
  private static Path home;
  private static Path archive;

  @TempDir Path folder;

  @BeforeAll
  @Timeout(300)
  static void theFirstCommandLeavesOneArchive() throws Exception {
    home = Tandem.unpack(caches);
    assertThat(usesArchive(caches)).isFalse();
    archive = awaitArchives(caches, 1).get(0);
  }

  /** A build gives every file one fixed time, so neither that nor a jar's size need change. */
  @Test
  @Timeout(300)
  void oneThatWasMadeFromOtherJarsIsNotUsed() throws Exception {
    Path jar = home.resolve("lib/tandem-cli.jar");
    FileTime time = Files.getLastModifiedTime(jar);
    byte[] original = Files.readAllBytes(jar);
    byte[] rebuilt = original.clone();
    rebuilt[TIME_OF_FIRST_ENTRY]++;
    plant(Files.readAllBytes(archive));
    try {
      Files.setLastModifiedTime(Files.write(jar, rebuilt), time);

      assertThat(usesArchive(folder)).isFalse();

      Files.delete(folder.resolve("tandem").resolve(claim()));
      awaitArchives(folder, 2);
    } finally {
      Files.setLastModifiedTime(Files.write(jar, original), time);
    }
  }

  @Test
  void laterCommandsStartFromIt() throws IOException {
    assertThat(usesArchive(caches)).isTrue();
  }

  @Test
  void oneThatIsDamagedIsPassedOverInSilence() throws IOException {
    byte[] bytes = Files.readAllBytes(archive);
    plant(Arrays.copyOf(bytes, bytes.length / 2));
    assertThat(usesArchive(folder)).isFalse();

    Arrays.fill(bytes, bytes.length / 4, bytes.length / 2, (byte) 1);
    plant(bytes);
    assertThat(usesArchive(folder)).isFalse();
  }

  @Test
  void oneThatOthersCouldReplaceIsNotUsed() throws IOException {
    plant(Files.readAllBytes(archive));
    assertThat(usesArchive(folder)).isTrue();

    for (Path open : List.of(folder, folder.resolve("tandem"))) {
      Files.setPosixFilePermissions(open, PosixFilePermissions.fromString("rwxrwx---"));
      assertThat(usesArchive(folder)).isFalse();
      Files.setPosixFilePermissions(open, PosixFilePermissions.fromString("rwx------"));
    }
  }

  @Test
  void nothingIsWrittenWhereOthersCanWrite() throws IOException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx---rwx"));

    assertThat(usesArchive(folder.resolve("cache"))).isFalse();
    assertThat(folder).isEmptyDirectory();
  }

  private void plant(byte[] bytes) throws IOException {
    Path cache = Files.createDirectories(folder.resolve("tandem"));
    Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwx------"));
    Files.write(cache.resolve(archive.getFileName()), bytes);
    // So that no JVM is left making a new one.
    Files.writeString(cache.resolve(claim()), "");
  }

  private static String claim() {
    return archive.getFileName().toString().replaceFirst("-\\d+\\.jsa", ".claim");
  }

  /** Waits until a cache holds this many archives and nothing else. */
  private static List<Path> awaitArchives(Path cacheHome, int count) throws Exception {
    List<Path> files;
    do {
      Thread.sleep(100);
      try (Stream<Path> listing = Files.list(cacheHome.resolve("tandem"))) {
        files = listing.toList();
      }
    } while (files.size() != count
        || !files.stream().allMatch(file -> file.toString().endsWith(".jsa")));
    return files;
  }

  /** Runs a command, which must print what it always does and nothing else. */
  private static boolean usesArchive(Path cacheHome) throws IOException {
    Path log = Files.createTempDirectory(caches, "log").resolve("classes");
    ProcessBuilder command = Tandem.command("desk", "list", "--help");
    command.command().set(0, home.resolve("bin/tandem").toString());
    command.environment().remove("TANDEM_NO_CACHE");
    command.environment().put("XDG_CACHE_HOME", cacheHome.toString());
    command.environment().put("JAVA_OPTS", "-Xlog:class+load:file=classes");

    Tandem.Result result = Tandem.run(command.directory(log.getParent().toFile()));

    assertThat(result.err()).isEmpty();
    assertThat(result.out()).startsWith("Usage: tandem desk list");
    assertThat(result.exitCode()).isZero();
    return Files.readString(log).contains("dev.tandem.cli.Main source: shared objects file");
  }
}
