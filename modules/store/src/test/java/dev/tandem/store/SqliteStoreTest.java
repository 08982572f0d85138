package dev.tandem.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SqliteStoreTest extends StoreContract {
  @TempDir Path temp;

  private Path folder() {
    return temp.resolve("odd name? 100% #1");
  }

  private Path file() {
    return folder().resolve("tandem.db");
  }

  @Override
  Store open() {
    return Store.inFolder(folder());
  }

  @Override
  Connection connectDirectly() throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite:" + file().toUri());
  }

  @Override
  String setFormat(int format) {
    return "PRAGMA user_version = " + format;
  }

  /** Read-only, or it would copy back the log that a killed process left. */
  @Override
  long format() throws SQLException {
    try (Connection connection =
            DriverManager.getConnection("jdbc:sqlite:" + file().toUri() + "?mode=ro");
        Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("PRAGMA user_version")) {
      row.next();
      return row.getLong(1);
    }
  }

  @Override
  boolean dieMigrating(int steps) throws Exception {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Doomed.class.getName(),
                folder().toString(),
                Integer.toString(steps),
                Long.toString(format()))
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), ISO_8859_1);
    assertThat(child.waitFor()).as(output).isIn(0, Doomed.KILLED);
    return child.exitValue() == Doomed.KILLED;
  }

  @Test
  void theLogIsCopiedBackWhileItIsShort() throws IOException {
    for (int sequence = 2; sequence < 500; sequence++) {
      journal.commit(List.of(facts(sequence, "small")));
    }

    assertThat(Files.size(folder().resolve("tandem.db-wal"))).isLessThan(1_500_000);
  }

  /** The statements are those of a turn, in its order, as far as each got. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE tandem_desk_heads SET head = 3",
        "UPDATE tandem_desk_heads SET base = 3",
        "UPDATE tandem_desk_heads SET base = 3, head = 3",
        "UPDATE tandem_desk_heads SET base = 2, head = 3",
        "INSERT INTO tandem_desk_heads (id, name, head) VALUES (8, 'new', 1)"
      })
  void aTurnThatAFullDiskToreIsUndone(String torn) throws SQLException {
    journal.commit(List.of(new Write.Append(entry(2, true, "first part"))));
    execute(torn);
    downgrade(2);
    reopen();

    assertThat(journal.desks()).isEqualTo(Map.of("support", entry(2, true, "first part").at()));
    journal.commit(List.of(facts(3, "last part")));
    assertThat(textsAfter(NOTHING_READ)).containsExactly("start", "first part", "last part");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE tandem_desk_heads SET head = 5",
        "DELETE FROM tandem_desk_entries",
        "DELETE FROM tandem_desk_entries WHERE sequence = 1",
        "DELETE FROM tandem_desk_entries WHERE sequence = 2",
        "UPDATE tandem_desk_entries SET checksum = 0 WHERE sequence = 3"
      })
  void aTornTurnExcusesNoOtherDamage(String damage) throws Exception {
    journal.commit(List.of(facts(2, "two"), new Write.Append(entry(3, true, "first part"))));
    close();
    execute("UPDATE tandem_desk_heads SET head = 4");
    execute(damage);
    downgrade(2);
    Map<Path, String> before = contents();

    assertThatThrownBy(this::open).hasMessageContaining("is damaged (desk 'support'");
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void inTodaysFormatAMissingLastEntryIsDamage() throws SQLException {
    execute("UPDATE tandem_desk_heads SET head = 2");

    assertThatThrownBy(this::reopen).hasMessageContaining("ends at entry 1 rather than 2");
  }

  @Test
  void aStoreInMemoryOutlivesItsConnection() {
    try (Store memory = Store.inMemory();
        Journal only = memory.journal()) {
      only.commit(List.of(new Write.Create("support", entry(1, true, "start"))));
      assertThatThrownBy(() -> only.commit(List.of(facts(5, "out of turn"))))
          .isInstanceOf(StoreException.class);

      assertThat(only.desks()).containsOnlyKeys("support");
    }
  }

  @Test
  void aSecondServerOnTheFolderIsRefused() {
    assertThatThrownBy(this::open).hasMessageContaining("another server is using");
  }

  static List<UnaryOperator<String>> damages() {
    return List.of(
        bytes -> "",
        bytes -> "not a database at all".repeat(100),
        bytes -> bytes.substring(0, bytes.length() / 2),
        bytes -> bytes.substring(0, 4096) + "x".repeat(bytes.length() - 4096),
        bytes -> bytes.replace("start", "stArt"),
        bytes -> bytes.replaceFirst("support", "suppose"));
  }

  @ParameterizedTest
  @MethodSource("damages")
  void aDamagedFileOfFormatOneIsLeftUntouched(UnaryOperator<String> damage) throws Exception {
    downgrade(1);
    aDamagedFileIsRefusedAndLeftUntouched(damage);
  }

  @ParameterizedTest
  @MethodSource("damages")
  void aDamagedFileIsRefusedAndLeftUntouched(UnaryOperator<String> damage) throws IOException {
    close();
    Files.writeString(file(), damage.apply(Files.readString(file(), ISO_8859_1)), ISO_8859_1);
    Map<Path, String> before = contents();

    assertThatThrownBy(this::open).hasMessageContaining("is damaged");
    assertThat(contents()).isEqualTo(before);
  }

  /**
   * A folder in the file's place is unreadable even to root, which a file's permissions are not.
   */
  @Test
  void aFileThatCannotBeReadIsNotCalledDamaged() throws IOException {
    close();
    Files.delete(file());
    Files.createDirectory(file());

    assertThatThrownBy(this::open)
        .hasMessageStartingWith("cannot read")
        .hasMessageNotContaining("damaged");
  }

  @Test
  void aBackupTakenWhileTheStoreIsOpenRestores() throws Exception {
    journal.commit(List.of(facts(2, "two")));
    Path backup = Files.createDirectory(temp.resolve("restored")).resolve("tandem.db");
    execute("VACUUM INTO '" + backup + "'");
    journal.commit(List.of(facts(3, "after the backup")));
    close();

    store = Store.inFolder(backup.getParent());
    journal = store.journal();
    assertThat(textsAfter(NOTHING_READ)).containsExactly("start", "two");
  }

  private Map<Path, String> contents() throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder())) {
      for (Path file : files.toList()) {
        contents.put(file, Files.readString(file, ISO_8859_1));
      }
    }
    return contents;
  }
}
