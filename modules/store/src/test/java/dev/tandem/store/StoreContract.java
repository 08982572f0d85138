package dev.tandem.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every store must do. Each test starts with desk 7, "support", at its first checkpoint. */
abstract class StoreContract {
  static final Head NOTHING_READ = Head.start(7);

  Store store;
  Journal journal;

  /** Opens this test's database, which is empty the first time. */
  abstract Store open();

  /** A connection that goes behind the store's back. */
  abstract Connection connectDirectly() throws SQLException;

  abstract String setFormat(int format);

  abstract long format() throws SQLException;

  /** Migrates, but dies after so many steps if there are more. Says whether it died. */
  abstract boolean dieMigrating(int steps) throws Exception;

  static Entry entry(long sequence, boolean checkpoint, String text) {
    return Entry.of(7, sequence, checkpoint, text.getBytes(UTF_8));
  }

  static Head at(long sequence, String text) {
    return entry(sequence, sequence == 1, text).at();
  }

  static Write facts(long sequence, String text) {
    return new Write.Append(entry(sequence, false, text));
  }

  @BeforeEach
  void createDesk() {
    store = open();
    journal = store.journal();
    journal.commit(List.of(new Write.Create("support", entry(1, true, "start"))));
  }

  @AfterEach
  void close() {
    journal.close();
    store.close();
  }

  void reopen() {
    close();
    store = open();
    journal = store.journal();
  }

  List<String> textsAfter(Head known) {
    return journal.read(known).entries().stream()
        .map(entry -> new String(entry.facts(), UTF_8))
        .toList();
  }

  void execute(String sql) throws SQLException {
    try (Connection connection = connectDirectly();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  long number(String query) throws SQLException {
    try (Connection connection = connectDirectly();
        Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(query)) {
      row.next();
      return row.getLong(1);
    }
  }

  /** Closes the store, and takes it back to an older format. */
  void downgrade(int format) throws SQLException {
    close();
    execute("DROP TABLE tandem_desk_history");
    execute("DROP TABLE tandem_desk_summaries");
    if (format == 1) {
      execute("ALTER TABLE tandem_desk_heads DROP COLUMN base");
    }
    execute("ALTER TABLE tandem_desk_heads RENAME TO " + oldHeads(format));
    execute("ALTER TABLE tandem_desk_entries RENAME TO " + oldEntries(format));
    execute(setFormat(format));
  }

  static String oldHeads(int format) {
    return format == 1 ? "tandem_desks" : "tandem_heads";
  }

  static String oldEntries(int format) {
    return format == 1 ? "tandem_journal" : "tandem_entries";
  }

  /** Appends a checkpoint of one entry. */
  private void checkpoint(long sequence) {
    journal.commit(
        List.of(
            new Write.Append(entry(sequence, true, "whole")),
            new Write.Prune("support", 7, sequence)));
  }

  /** Appends entries of this size, and then a checkpoint at {@code head}. */
  void growAndCheckpoint(int head, int bytes) {
    String text = "x".repeat(bytes);
    journal.commit(IntStream.range(2, head).mapToObj(i -> facts(i, text)).toList());
    checkpoint(head);
  }

  @Test
  void whatWasCommittedIsThereAfterReopening() {
    journal.commit(List.of(facts(2, "two")));
    journal.commit(List.of(facts(3, "three")));
    reopen();

    assertThat(journal.desks()).isEqualTo(Map.of("support", at(3, "three")));
    assertThat(textsAfter(NOTHING_READ)).containsExactly("start", "two", "three");
    assertThat(textsAfter(at(2, "two"))).containsExactly("three");
    assertThat(textsAfter(at(3, "three"))).isEmpty();
  }

  @Test
  void aCheckpointReplacesAllThatCameBeforeOnlyOnceItIsComplete() {
    journal.commit(List.of(facts(2, "two")));
    journal.commit(List.of(new Write.Append(entry(3, true, "first part"))));
    assertThat(textsAfter(NOTHING_READ)).containsExactly("start", "two", "first part");
    assertThat(journal.read(at(2, "two")).fromBase()).isFalse();

    journal.commit(List.of(facts(4, "last part"), new Write.Prune("support", 7, 3)));

    assertThat(textsAfter(NOTHING_READ)).containsExactly("first part", "last part");
    assertThat(textsAfter(at(1, "start"))).containsExactly("first part", "last part");
    assertThat(journal.read(at(2, "two")).fromBase()).isTrue();
    assertThat(textsAfter(entry(3, true, "first part").at())).containsExactly("last part");
  }

  @ParameterizedTest
  @CsvSource({"2500, 1, 2468, 2437, 1437", "12, 1500000, 10, 10, 7"})
  void oldEntriesGoASliceAtATimeEvenAcrossARestart(
      int head, int bytes, int atFirst, int afterACommit, int afterASweep) throws SQLException {
    String count = "SELECT count(*) FROM tandem_desk_entries";
    growAndCheckpoint(head, bytes);
    assertThat(number(count)).isEqualTo(atFirst);
    journal.commit(List.of(facts(head + 1, "next")));
    assertThat(number(count)).isEqualTo(afterACommit);
    journal.sweep();
    assertThat(number(count)).isEqualTo(afterASweep);

    reopen();
    journal.findGarbage("support"::equals);
    journal.sweep();
    journal.sweep();

    assertThat(number(count)).isEqualTo(2);
    assertThat(textsAfter(NOTHING_READ)).containsExactly("whole", "next");
  }

  @Test
  void entriesThatLingerBeforeTheBaseAreIgnored() throws SQLException {
    growAndCheckpoint(100, 1);
    execute("UPDATE tandem_desk_entries SET checksum = 0 WHERE sequence = 60");
    reopen();

    assertThat(textsAfter(NOTHING_READ)).containsExactly("whole");
    assertThat(textsAfter(at(50, "x"))).containsExactly("whole");
  }

  @Test
  void aStaleWriterFailsItsWholeCommitEvenWhereTheJournalWasPruned() {
    growAndCheckpoint(3, 1);
    Write other = new Write.Create("other", Entry.of(8, 1, true, new byte[1]));
    Write prune = new Write.Prune("support", 7, 2);

    assertThatThrownBy(() -> journal.commit(List.of(other, facts(2, "stale"), prune)))
        .hasMessageContaining("another writer");
    assertThat(journal.count()).isEqualTo(1);
    journal.commit(List.of(facts(4, "four")));
    assertThat(textsAfter(NOTHING_READ)).containsExactly("whole", "four");
  }

  @Test
  void aCopyFromAnotherHistoryStartsAgain() {
    journal.commit(List.of(facts(2, "kept")));
    journal.commit(List.of(facts(3, "three")));

    assertThat(textsAfter(at(2, "lost"))).containsExactly("start", "kept", "three");
    assertThat(textsAfter(at(9, "lost"))).containsExactly("start", "kept", "three");
    assertThat(journal.read(at(2, "lost")).fromBase()).isTrue();
  }

  @Test
  void aGapBeforeACheckpointIsDamageToo() throws SQLException {
    journal.commit(List.of(facts(2, "two"), new Write.Append(entry(3, true, "first part"))));
    execute("DELETE FROM tandem_desk_entries WHERE sequence = 2");

    assertThatThrownBy(() -> journal.read(NOTHING_READ)).hasMessageContaining("ends at entry 1");
  }

  @Test
  void aJournalIsReadInPagesOfBoundedSize() {
    for (int sequence = 2; sequence <= 6; sequence++) {
      journal.commit(List.of(new Write.Append(Entry.of(7, sequence, false, new byte[900_000]))));
    }

    List<Integer> sizes = new ArrayList<>();
    for (JournalPage page = null; page == null || !page.last(); ) {
      page =
          journal.read(
              page == null ? NOTHING_READ : page.entries().get(page.entries().size() - 1).at());
      sizes.add(page.entries().size());
    }

    assertThat(sizes).containsExactly(3, 2, 1);
    assertThat(journal.readAtMost(NOTHING_READ, 1_000).entries()).hasSize(1);
    assertThat(journal.readAtMost(at(1, "start"), 1_000))
        .isEqualTo(new JournalPage(List.of(), false, false));
  }

  @Test
  void aNameIsUniqueButFreeAgainOnceDeleted() {
    Write again = new Write.Create("support", Entry.of(8, 1, true, new byte[1]));
    assertThatThrownBy(() -> journal.commit(List.of(again))).isInstanceOf(StoreException.class);

    journal.commit(List.of(new Write.Delete(7), again));

    assertThat(journal.lock(List.of("support", "nope'; --", "支援")))
        .isEqualTo(Map.of("support", Entry.of(8, 1, true, new byte[1]).at()));
    assertThat(textsAfter(NOTHING_READ)).isEmpty();
  }

  @Test
  void aLargeEntryComesBackByteForByte() {
    byte[] bytes = new byte[5 << 20];
    new Random(1).nextBytes(bytes);
    journal.commit(List.of(new Write.Append(Entry.of(7, 2, false, bytes))));

    assertThat(journal.read(at(1, "start")).entries().get(0).facts()).isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource({
    "UPDATE tandem_desk_entries SET checksum = checksum + 1 WHERE sequence = 2, checksum",
    "DELETE FROM tandem_desk_entries WHERE sequence = 1, ends at entry 0",
    "DELETE FROM tandem_desk_entries WHERE sequence = 2, ends at entry 1",
    "DELETE FROM tandem_desk_entries WHERE sequence = 3, ends at entry 2"
  })
  void aChangedOrMissingEntryIsNoticed(String damage, String complaint) throws SQLException {
    journal.commit(List.of(facts(2, "two")));
    journal.commit(List.of(facts(3, "three")));
    execute(damage);

    assertThatThrownBy(() -> journal.read(journal.read(NOTHING_READ).entries().get(1).at()))
        .isInstanceOf(DamagedJournalException.class)
        .hasMessageContaining(complaint);
  }

  @Test
  void aDeskWithNoEntryAtAllIsDamaged() throws SQLException {
    execute("DELETE FROM tandem_desk_entries");
    execute("UPDATE tandem_desk_heads SET head = 0");

    assertThatThrownBy(() -> journal.read(NOTHING_READ))
        .isInstanceOf(DamagedJournalException.class);
  }

  /**
   * The failure is the worst that a database allows itself: it has rolled the transaction back, and
   * the driver has not noticed.
   */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whicheverOperationFailsEachCommitIsWholeOrAbsent(boolean bySqlException) throws Exception {
    Doomed.Death failure =
        real -> {
          Schema.execute(real, "ROLLBACK");
          if (bySqlException) {
            throw new SQLException("no room");
          }
          throw new IllegalStateException("the driver is confused");
        };
    int steps = 0;
    for (boolean struck = true; struck; steps++) {
      Doomed doomed = new Doomed(steps, failure);
      try (Journal doomedJournal = new Journal(doomed.watch((Dialect) store))) {
        takeTurns(doomedJournal);
      }
      struck = doomed.hasStruck();
    }

    assertThat(steps).isGreaterThan(30);
  }

  /** Uses every operation. After each, the store must be sound and hold what was acknowledged. */
  private void takeTurns(Journal doomed) throws SQLException {
    for (int turn = 0; turn < 3; turn++) {
      Map<String, Head> before = journal.desks();
      journal.release();
      Entry next = entry(before.get("support").sequence() + 1, turn == 1, "next");
      Entry created = Entry.of(next.at().sequence() + 100, 1, true, new byte[1]);
      List<Write> writes = new ArrayList<>();
      if (before.containsKey("other")) {
        writes.add(new Write.Delete(before.get("other").deskId()));
      }
      writes.addAll(List.of(new Write.Create("other", created), new Write.Append(next)));
      if (next.checkpoint()) {
        writes.add(new Write.Prune("support", 7, next.at().sequence()));
      }
      Map<String, Head> expected = before;
      try {
        doomed.lock(List.of("support"));
        doomed.readAtMost(NOTHING_READ, 1_000);
        doomed.commit(writes);
        expected = Map.of("support", next.at(), "other", created.at());
        if (turn == 2) {
          doomed.findGarbage(name -> true);
          doomed.sweep();
          doomed.probe();
          doomed.probeRoom();
        }
      } catch (StoreException | IllegalStateException e) {
        assertThat(e).hasMessageMatching("no room|the driver is confused");
      }

      assertThat(journal.desks()).isEqualTo(expected);
      for (Head head : expected.values()) {
        assertThat(journal.read(Head.start(head.deskId())).last()).isTrue();
      }
    }
  }

  @Test
  void probingForRoomLeavesNothingBehind() throws SQLException {
    journal.probeRoom();

    assertThat(number("SELECT count(*) FROM tandem_desk_entries")).isOne();
  }

  @Test
  void aNewerFormatIsRefused() throws SQLException {
    execute(setFormat(4));

    assertThatThrownBy(this::reopen).hasMessageContaining("format 4, which is newer");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aMigrationKilledAtAnyStepLosesNothing(int old) throws Exception {
    growAndCheckpoint(3, 1);
    journal.commit(List.of(facts(4, "four")));
    Set<Long> formatsAfterDeath = new HashSet<>();

    for (int steps = 0; ; steps++) {
      downgrade(old);
      if (!dieMigrating(steps)) {
        break;
      }
      formatsAfterDeath.add(format());
      reopen();
      assertThat(format()).isEqualTo(3);
      assertThat(number("SELECT base FROM tandem_desk_heads")).isEqualTo(3);
      assertThat(journal.desks()).isEqualTo(Map.of("support", at(4, "four")));
      assertThat(textsAfter(NOTHING_READ)).containsExactly("whole", "four");
    }

    assertThat(formatsAfterDeath).containsExactlyInAnyOrder((long) old, 3L);
  }

  @ParameterizedTest
  @CsvSource({
    "1, UPDATE %s SET checksum = 0",
    "1, DELETE FROM %s",
    "2, UPDATE %s SET checksum = 0"
  })
  void aDamagedStoreIsNotMigrated(int old, String damage) throws SQLException {
    downgrade(old);
    execute(damage.formatted(oldEntries(old)));

    assertThatThrownBy(this::open).hasMessageContaining("is damaged (desk 'support'");
    assertThat(format()).isEqualTo(old);
    assertThat(number("SELECT head FROM " + oldHeads(old))).isOne();
  }
}
