package dev.tandem.server.desks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.api.Arguments;
import dev.tandem.api.DeskView;
import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import dev.tandem.contract.DeskSettings;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.NewTask;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.store.Store;
import dev.tandem.v1.PolicyChoice;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplacedPluginsTest {
  private static final DeskRef DESK = new DeskRef(Name.of("d"), null);

  private final AtomicReference<Catalog> catalog = new AtomicReference<>();

  /** A desk on a built-in policy has no use for the plug-in, and must not keep it either. */
  @ParameterizedTest
  @CsvSource({"false, stranger", "true, stranger", "false, never-bot", "true, never-bot"})
  void anIdleDeskLetsGoOfAReplacedPlugin(boolean ephemeral, String policy) {
    WeakReference<Stranger> first = install("First.");
    try (Store store = Store.inMemory();
        Desks desks =
            Desks.open(
                store,
                catalog::get,
                InstantSource.system(),
                Limits.standard(),
                mock(CommitListener.class))) {
      var settings =
          dev.tandem.v1.Desk.newBuilder()
              .setName("d")
              .setEphemeral(ephemeral)
              .setPolicy(PolicyChoice.newBuilder().setName(policy));
      desks.create(DESK, Desk.create(DeskSettings.check(settings.build()), desks.host())).join();
      route(desks, "1");

      install("Second.");
      for (int tries = 0; tries < 100 && !first.refersTo(null); tries++) {
        System.gc();
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
      }

      assertThat(first.get()).isNull();
      assertThat(route(desks, "2").equals("Second.")).isEqualTo(policy.equals("stranger"));
    }
  }

  private WeakReference<Stranger> install(String reason) {
    Stranger plugin = new Stranger(reason);
    catalog.set(Catalog.builtIn().with(List.of(plugin), List.of(), List.of()));
    return new WeakReference<>(plugin);
  }

  private static String route(Desks desks, String id) {
    return desks
        .use(DESK, desk -> desk.decide(new NewTask(id, Name.of("t")), null, null))
        .join()
        .routing()
        .reason()
        .toString();
  }

  private record Stranger(String reason) implements PolicyProvider, Policy {
    @Override
    public String name() {
      return "stranger";
    }

    @Override
    public String description() {
      return "Sends all to people.";
    }

    @Override
    public Policy create(Arguments arguments) {
      return this;
    }

    @Override
    public Route route(DeskView desk, TypeView type) {
      return Route.toHuman(Reason.of(reason));
    }
  }
}
