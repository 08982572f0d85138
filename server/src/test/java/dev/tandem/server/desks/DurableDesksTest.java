package dev.tandem.server.desks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;

import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.NewTask;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.store.Journal;
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class DurableDesksTest {
  private static final Name NAME = Name.of("d");

  private final Catalog catalog = Catalog.builtIn();
  private final DeskHost host =
      new DeskHost(() -> catalog, InstantSource.system(), Limits.standard());
  private final Store store = Store.inMemory();
  private final DurableDesks desks =
      new DurableDesks(store.journal(), store, host, mock(CommitListener.class));

  /** Listing and creating desks use the store in the middle of a turn. */
  @Test
  void aStoreFailureAmongTheCallsUndoesThoseBeforeIt() {
    DeskSettings settings =
        DeskSettings.check(dev.tandem.v1.Desk.newBuilder().setName("d").build());
    Desk desk = Desk.create(settings, host);
    turn(hosted -> hosted.create(desk, desk.checkpoint().toByteArray()));
    long empty = host.heap.used();

    assertThatThrownBy(
            () ->
                turn(
                    hosted -> {
                      hosted.desk().decide(new NewTask("1", NAME), null, null);
                      throw new StoreException("cut", null);
                    }))
        .isInstanceOf(StoreException.class);
    desks.doubt(Set.of(NAME), new Refusal(Refusal.Kind.UNAVAILABLE, "cut"), new PendingReplies());

    turn(hosted -> assertThat(hosted.desk().inspect().view().tasks()).isZero());
    assertThat(host.heap.used()).isEqualTo(empty);
  }

  @Test
  @Timeout(60)
  void aDeskWithEndlessCallsMustLeaveTheTurnToAnother() {
    Name other = Name.of("other");
    Set<Name> served = new HashSet<>();

    var unused =
        desks.turn(
            List.of(NAME, other),
            name -> new Job(name, new CompletableFuture<>(), (hosted, replies) -> served.add(name)),
            new PendingReplies());

    assertThat(served).containsOnly(NAME, other);
  }

  @Test
  void aLargeDeskIsLeftToALoaderWhileASmallOneHasItsTurn(@TempDir Path folder) {
    Name large = Name.of("large");
    try (Store file = Store.inFolder(folder);
        Journal journal = file.journal()) {
      DurableDesks onDisk = new DurableDesks(journal, file, host, mock(CommitListener.class));
      List<Name> names = List.of(large, NAME);
      var unused =
          onDisk.turn(
              names,
              once(names, hosted -> fill(hosted, hosted.name.equals(large) ? 2_000 : 1)),
              new PendingReplies());
      onDisk.drop(List.copyOf(onDisk.inMemory()));
      assertThat(host.heap.used()).isZero();
      List<Name> served = new ArrayList<>();

      var turn =
          onDisk.turn(
              names,
              once(names, hosted -> served.add(hosted.desk().settings().name())),
              new PendingReplies());

      assertThat(turn.behind()).containsOnlyKeys(large);
      assertThat(served).containsExactly(NAME);
    }
  }

  private void fill(HostedDesk hosted, int tasks) {
    var settings = dev.tandem.v1.Desk.newBuilder().setName(hosted.name.toString());
    Desk desk = Desk.create(DeskSettings.check(settings.build()), host);
    for (int task = 0; task < tasks; task++) {
      desk.decide(new NewTask("%0200d".formatted(task), NAME), null, null);
    }
    hosted.create(desk, desk.checkpoint().toByteArray());
  }

  private static DurableDesks.Jobs once(List<Name> names, Consumer<HostedDesk> work) {
    Set<Name> left = new HashSet<>(names);
    return name ->
        left.remove(name)
            ? new Job(name, new CompletableFuture<>(), (hosted, replies) -> work.accept(hosted))
            : null;
  }

  private void turn(Consumer<HostedDesk> work) {
    var unused = desks.turn(List.of(NAME), once(List.of(NAME), work), new PendingReplies());
  }
}
