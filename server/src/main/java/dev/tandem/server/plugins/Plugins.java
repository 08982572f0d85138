package dev.tandem.server.plugins;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;

import com.google.common.base.Suppliers;
import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.Refusal;
import dev.tandem.files.Printable;
import dev.tandem.files.UserError;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PluginStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The built-in policies, and those of each jar or folder of jars in a folder.
 *
 * <p>A contested name goes to the built-in, or else to the file whose name sorts first, so a rescan
 * and a restart agree. A rescan never takes a policy away from a desk: a plug-in that has been
 * damaged goes on running as it was, and so does a removed one while any desk names it.
 *
 * <p>The plug-in that loses a name is reported, and nothing in it is offered. A jar that is
 * unchanged is not loaded again, and one that changes or vanishes between rescans has no effect,
 * since the server runs from a private copy in the temporary folder. Hidden files, and files that
 * are not jars, are ignored.
 *
 * <p>A plug-in is reported by its file's name, and the others work, if it is damaged or half
 * copied, if a provider throws or gives null, if it takes over 20 seconds to load, or if it was
 * built for a newer Java or api. The api's version is read from a module's {@code requires}, or
 * from a plain jar's manifest line {@code Tandem-Api-Version: 0.1}. Without either, a missing
 * method may show only as a fault when it is called.
 *
 * <p>A plain jar lists its classes in {@code META-INF/services}, in a file named {@code
 * dev.tandem.api.PolicyProvider}, {@code dev.tandem.api.Estimator} or {@code
 * dev.tandem.api.TextModel}. Each plug-in gets a module layer of its own, so it uses its own
 * libraries whatever versions the server has, and a bundled copy of the api is ignored. There are
 * two special cases:
 *
 * <ul>
 *   <li>A plain jar that Java cannot treat as a module, such as one with classes in no package,
 *       gets a class loader instead.
 *   <li>If a modular plug-in's folder holds a plain library, the plug-in gets the server's copy of
 *       any library that both of them have.
 * </ul>
 */
public final class Plugins implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Plugins.class.getName());

  private final @Nullable Path folder;
  private final Catalog builtIn;
  private final PluginLoader loader = new PluginLoader();

  private Supplier<Collection<DeskSettings>> desks = List::of;
  private Map<String, Plugin> lastGood = Map.of();
  private List<Plugin> offered = List.of();
  private volatile Catalog catalog;
  private volatile boolean failing;

  private Plugins(@Nullable Path folder, Catalog builtIn) {
    this.folder = folder;
    this.builtIn = builtIn;
    this.catalog = builtIn;
  }

  /** A catalog that never changes, for a server with no plug-in folder. */
  public static Plugins fixed(Catalog catalog) {
    return new Plugins(null, catalog);
  }

  /** Loads what the folder holds. A broken plug-in is logged, and stops nothing. */
  public static Plugins open(Path folder, Catalog builtIn) {
    Plugins plugins = new Plugins(folder, builtIn);
    try {
      plugins.reload();
    } catch (Refusal e) {
      throw new UserError(String.valueOf(e.getMessage()), e);
    }
    return plugins;
  }

  /** What is on offer now. */
  public Catalog catalog() {
    return catalog;
  }

  /** Whether the last look at the folder found anything wrong. */
  public boolean isFailing() {
    return failing;
  }

  /** Says where to find the desks, so that a reload need not take a policy away from one. */
  public synchronized void keepFor(Supplier<Collection<DeskSettings>> desks) {
    this.desks = desks;
  }

  /** Looks for plug-ins again, and says how each fared. A new {@link #catalog} takes effect. */
  public synchronized List<PluginStatus> reload() {
    PluginScan scan = new PluginScan(builtIn);
    Map<String, Plugin> good = new HashMap<>();
    for (Path entry : entries()) {
      String file = nameOf(entry);
      Plugin previous = lastGood.get(file);
      try {
        Plugin plugin = loader.load(file, jarsOf(entry), previous);
        good.put(file, plugin);
        scan.admit(plugin);
      } catch (BrokenPlugin e) {
        scan.report(file, String.valueOf(e.getMessage()));
        if (previous != null && scan.admit(previous)) {
          good.put(file, previous);
          scan.report(file, "the version loaded earlier stays in use");
        }
      }
    }
    keepWhatDesksName(scan);

    lastGood = good;
    // A new catalog makes every desk build its policy again, so only a change may bring one.
    if (!scan.admitted().equals(offered)) {
      offered = scan.admitted();
      catalog = scan.catalog();
    }
    scan.statuses().forEach(Plugins::log);
    failing = scan.statuses().stream().anyMatch(status -> !status.getProblem().isEmpty());
    return scan.statuses();
  }

  @Override
  public void close() {
    loader.close();
  }

  private void keepWhatDesksName(PluginScan scan) {
    Supplier<Set<String>> named = Suppliers.memoize(this::namedByDesks);
    for (Plugin earlier : offered) {
      Plugin gone = earlier.missingFrom(scan.catalog());
      List<String> needed =
          gone.names().stream().filter(name -> named.get().contains(name)).toList();
      if (!needed.isEmpty() && scan.admit(gone)) {
        scan.report(
            gone.file(),
            "no longer offers %s, which a desk uses; that stays loaded, but only until a restart"
                .formatted(String.join(", ", needed)));
      }
    }
  }

  /** The desks' text models and policies, and their parameters, which may name estimators. */
  private Set<String> namedByDesks() {
    List<Desk> settings = desks.get().stream().map(DeskSettings::values).toList();
    Stream<String> ofPolicies =
        settings.stream()
            .flatMap(desk -> Stream.of(desk.getPolicy(), desk.getShadowPolicy()))
            .flatMap(
                it ->
                    Stream.concat(
                        Stream.of(it.getName()), it.getParametersMap().values().stream()));
    return Stream.concat(ofPolicies, settings.stream().map(Desk::getTextModel))
        .map(name -> Name.of(name).key())
        .collect(Collectors.toSet());
  }

  private List<Path> entries() {
    if (folder == null) {
      throw new Refusal(Refusal.Kind.WRONG_STATE, "this server was started without --plugins");
    }
    try {
      return visibleIn(folder).stream().filter(it -> isJar(it) || Files.isDirectory(it)).toList();
    } catch (IOException e) {
      failing = true;
      String why = Files.isDirectory(folder) ? e.toString() : "there is no such folder";
      throw new Refusal(
          Refusal.Kind.WRONG_STATE, "cannot read plug-ins from " + folder + ": " + why);
    }
  }

  private static List<Path> jarsOf(Path entry) throws BrokenPlugin {
    if (!Files.isDirectory(entry)) {
      return List.of(entry);
    }
    try {
      List<Path> jars = visibleIn(entry).stream().filter(Plugins::isJar).toList();
      if (jars.isEmpty()) {
        throw new BrokenPlugin("is a folder with no jar in it");
      }
      return jars;
    } catch (IOException e) {
      throw new BrokenPlugin("cannot be read: " + e, e);
    }
  }

  /** Hidden names are what editors, rsync, macOS and Kubernetes volumes leave beside the files. */
  private static List<Path> visibleIn(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !nameOf(entry).startsWith(".") && !nameOf(entry).equals("lost+found"))
          .sorted(Comparator.comparing(Plugins::nameOf))
          .toList();
    }
  }

  private static boolean isJar(Path file) {
    return nameOf(file).toLowerCase(Locale.ROOT).endsWith(".jar");
  }

  private static String nameOf(Path entry) {
    return String.valueOf(entry.getFileName());
  }

  private static void log(PluginStatus status) {
    boolean well = status.getProblem().isEmpty();
    String outcome =
        well
            ? Stream.of(
                    status.getPoliciesList(),
                    status.getEstimatorsList(),
                    status.getTextModelsList())
                .flatMap(List::stream)
                .collect(Collectors.joining(", ", "offers ", ""))
            : status.getProblem();
    LOG.log(well ? INFO : WARNING, Printable.of("Plug-in " + status.getFile() + " " + outcome));
  }
}
