package dev.tandem.server.desks;

import static java.lang.System.Logger.Level.WARNING;

import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.api.TextModel;
import dev.tandem.desk.model.Host;
import dev.tandem.desk.model.PolicyTimer;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.v1.PolicyChoice;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** What all of a server's desks share: the policies, the clock, the heap and the log. */
final class DeskHost implements Host {
  private static final System.Logger LOG = System.getLogger(DeskHost.class.getName());
  private static final Duration QUIET = Duration.ofSeconds(10);

  final HeapBudget heap;
  final Rationing rationing = new Rationing();

  /** The durable desks that are in memory, or on their way there. */
  final Map<Name, JournaledDesk> loaded = new ConcurrentHashMap<>();

  /** How many of them are on their way. */
  final AtomicInteger loading = new AtomicInteger();

  final Limits limits;
  final PluginWatchdog watchdog = new PluginWatchdog(System::nanoTime);
  private final Supplier<Catalog> catalog;
  private final InstantSource clock;

  private final Map<String, Instant> lastLogged = new ConcurrentHashMap<>();
  private volatile boolean holdsPolls = true;

  DeskHost(Supplier<Catalog> catalog, InstantSource clock, Limits limits) {
    this.limits = limits;
    this.heap = new HeapBudget(limits.heapBytes(), limits.deskShare());
    this.catalog = catalog;
    this.clock = clock;
  }

  @Override
  public Policy policy(PolicyChoice choice) {
    return catalog().create(choice);
  }

  @Override
  public PolicyTimer timer(Name desk, PolicyChoice choice) {
    Catalog current = catalog();
    return timer(desk, "policy", choice, current.pluginsOf(choice), current);
  }

  @Override
  public TextModel textModel(String name) {
    return catalog().textModel(name);
  }

  @Override
  public PolicyTimer textTimer(Name desk, String model) {
    Catalog current = catalog();
    PolicyChoice choice = PolicyChoice.newBuilder().setName(model).build();
    return timer(desk, "text model", choice, current.pluginsOfTextModel(model), current);
  }

  private PolicyTimer timer(
      Name desk, String kind, PolicyChoice choice, List<String> plugins, Catalog current) {
    return plugins.isEmpty()
        ? PolicyTimer.NONE
        : watchdog.timer(
            new PluginWatchdog.Use(
                desk, kind, choice, String.join(", ", plugins), current.edition()));
  }

  @Override
  public Instant now() {
    return clock.instant();
  }

  @Override
  public void clockSetBack(Name desk, Duration lead) {
    LOG.log(
        WARNING,
        "The clock of desk '%s' was %s s ahead, and has been set back"
            .formatted(desk, lead.toSeconds()));
  }

  @Override
  public void policyFailed(Name desk, String policy, Throwable fault) {
    failed(desk, "Policy " + policy, fault);
  }

  @Override
  public void textModelFailed(Name desk, String model, Throwable fault) {
    failed(desk, "Text model " + model, fault);
  }

  /** A broken plug-in fails on every task, so each gets one stack trace now and then. */
  private void failed(Name desk, String culprit, Throwable fault) {
    Instant now = now();
    Instant last = lastLogged.get(culprit);
    if (last == null || Duration.between(last, now).abs().compareTo(QUIET) > 0) {
      lastLogged.put(culprit, now);
      LOG.log(WARNING, culprit + " failed on desk '" + desk + "'", fault);
    }
  }

  /** When this has a new edition, desks must make their policies again. */
  Catalog catalog() {
    return catalog.get();
  }

  /** Whether a durable desk is in memory, and not merely on its way. */
  boolean isLoaded(Name name) {
    JournaledDesk desk = loaded.get(name);
    return desk != null && !desk.lent;
  }

  boolean holdsPolls() {
    return holdsPolls;
  }

  void endPolls() {
    holdsPolls = false;
  }
}
