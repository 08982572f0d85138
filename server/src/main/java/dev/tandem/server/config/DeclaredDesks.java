package dev.tandem.server.config;

import static java.lang.System.Logger.Level.INFO;

import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.Refusal;
import dev.tandem.contract.text.DeclaredDesk;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.Host;
import dev.tandem.files.YamlValue;
import dev.tandem.server.access.Grant;
import dev.tandem.server.access.Role;
import dev.tandem.server.calls.AdminCalls;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.PolicyChoice;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;

/**
 * The desks of a configuration file. At each start, the file wins for these and no others.
 *
 * <p>A type that the file does not list stays, as a discovered type would be: with weight 1, no
 * goal and no guesses, and open to bots. With {@code closed_types} it takes no new tasks, and its
 * open ones are still served. A desk that already matches the file is not written.
 */
public final class DeclaredDesks {
  private static final System.Logger LOG = System.getLogger(DeclaredDesks.class.getName());

  private static final Grant AUTHOR = new Grant("the configuration", Role.ADMIN, Set.of());

  private final Map<Name, DeclaredDesk> desks = new LinkedHashMap<>();

  public DeclaredDesks(List<YamlValue> values) {
    for (YamlValue value : values) {
      DeclaredDesk desk = new DeclaredDesk(value, Optional.empty());
      Name name = desk.settings().name();
      if (desks.putIfAbsent(name, desk) != null) {
        throw desk.locate(
            Refusal.invalid(
                "desk.name", "'" + name + "' is given twice; names match whatever their case"));
      }
    }
  }

  public int size() {
    return desks.size();
  }

  /** Finds what a server with these policies and no desks would refuse. */
  public void check(Catalog catalog) {
    desks.values().forEach(desk -> rehearse(desk, Optional.empty(), catalog));
  }

  /** Creates or updates each desk, but none unless all of them can be. */
  public void apply(AdminCalls admin, Catalog catalog) {
    if (desks.isEmpty()) {
      return;
    }
    Map<Name, DeskSettings> present =
        admin.readAll(new Grant(AUTHOR.holder(), Role.ADMIN, desks.keySet()));
    desks.forEach((name, desk) -> rehearse(desk, Optional.ofNullable(present.get(name)), catalog));
    desks.forEach(
        (name, desk) -> {
          DeskSettings before = present.get(name);
          locating(
              desk,
              () -> {
                if (before == null) {
                  create(desk, admin);
                } else if (!desk.over(before.values()).sameAs(before)) {
                  update(desk, admin);
                }
              });
        });
  }

  private static void create(DeclaredDesk desk, AdminCalls admin) {
    try {
      admin
          .create(AUTHOR, CreateDeskRequest.newBuilder().setDesk(desk.settings().values()).build())
          .join();
    } catch (CompletionException e) {
      if (!(e.getCause() instanceof Refusal refusal && refusal.kind() == Refusal.Kind.EXISTS)) {
        throw e;
      }
      // Another replica has just created it.
      update(desk, admin);
    }
  }

  /** Merges within the desk's own turn, so as to keep a type that a replica has just discovered. */
  private static void update(DeclaredDesk desk, AdminCalls admin) {
    admin.change(AUTHOR, desk.settings().name(), present -> over(desk, present)).join();
  }

  /**
   * A trial that somebody else started must survive a restart, so it stays unless the file has its
   * own. So does the policy on trial, while the file still names the one that it is compared with.
   */
  private static DeskSettings over(DeclaredDesk file, Desk desk) {
    var present = desk.settings().values();
    DeskSettings wanted = file.over(present);
    if (wanted.values().hasTrial()
        || !present.hasTrial()
        || desk.inspect().snapshot().getTrial().getStartedBy().equals(AUTHOR.holder())) {
      return wanted;
    }
    LOG.log(
        INFO,
        "Desk '" + wanted.name() + "' keeps its trial, which the configuration did not start");
    boolean namesControl = wanted.values().getPolicy().equals(present.getTrial().getControl());
    return wanted.with(
        it ->
            it.setTrial(present.getTrial())
                .setPolicy(namesControl ? present.getPolicy() : it.getPolicy()));
  }

  /** Makes the change on a throwaway desk, so that the checks are the real ones and not a copy. */
  private static void rehearse(DeclaredDesk desk, Optional<DeskSettings> present, Catalog catalog) {
    DeskSettings wanted = present.map(DeskSettings::values).map(desk::over).orElse(desk.settings());
    // The present policies may be gone, and that may be just what the file puts right.
    DeskSettings start =
        present
            .orElse(wanted)
            .with(
                it ->
                    wanted.values().hasShadowPolicy()
                        ? it.setShadowPolicy(wanted.values().getShadowPolicy())
                        : it.clearShadowPolicy())
            .with(it -> it.setPolicy(wanted.values().getPolicy()).clearTrial());
    locating(
        desk, () -> Desk.create(start, new Rehearsal(catalog)).update(wanted, AUTHOR.holder()));
  }

  private static void locating(DeclaredDesk desk, Runnable step) {
    try {
      step.run();
    } catch (Refusal | CompletionException e) {
      if ((e instanceof Refusal ? e : e.getCause()) instanceof Refusal refusal) {
        throw desk.locate(refusal);
      }
      throw e;
    }
  }

  private record Rehearsal(Catalog catalog) implements Host {
    @Override
    public Policy policy(PolicyChoice choice) {
      return catalog.create(choice);
    }

    @Override
    public Instant now() {
      return Instant.EPOCH;
    }
  }
}
