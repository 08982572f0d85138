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
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class DurableDesksTest {
  private static final Name NAME = Name.of("d");

  private final Catalog catalog = Catalog.builtIn();
  private final DeskHost host =
      new DeskHost(() -> catalog, InstantSource.system(), new HeapBudget(1 << 20));
  private final DurableDesks desks =
      new DurableDesks(Store.inMemory().journal(), false, host, mock(CommitListener.class));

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

  private void turn(Consumer<HostedDesk> work) {
    Job job = new Job(NAME, new CompletableFuture<>(), (hosted, replies) -> work.accept(hosted));
    desks.turn(Set.of(NAME), List.of(job), new PendingReplies());
  }
}
