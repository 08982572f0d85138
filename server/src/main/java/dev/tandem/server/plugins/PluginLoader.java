package dev.tandem.server.plugins;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.api.Estimator;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.TextModel;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Turns jars into a {@link Plugin}, and owns the copies that plug-ins run from. */
final class PluginLoader implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final int PATIENCE_SECONDS = 20;

  private final Set<PrivateCopy> copies = ConcurrentHashMap.newKeySet();

  /** Loads the jars, or gives back {@code previous} when they are the same as its own. */
  Plugin load(String file, List<Path> jars, @Nullable Plugin previous) throws BrokenPlugin {
    try {
      PrivateCopy copy = PrivateCopy.of(jars);
      copies.add(copy);
      boolean inUse = false;
      try {
        if (previous != null && previous.digest().equals(copy.digest())) {
          return previous;
        }
        ClassLoader loader = isolate(copy);
        Plugin plugin = startOnOwnThread(file, copy, loader);
        // Desks let go of a replaced plug-in in their own time, and need its jars until then.
        CLEANER.register(loader, () -> discard(copy));
        inUse = true;
        return plugin;
      } finally {
        if (!inUse) {
          discard(copy);
        }
      }
    } catch (IOException e) {
      throw new BrokenPlugin("cannot be copied to a temporary folder: " + e, e);
    } catch (RuntimeException e) {
      throw BrokenPlugin.from(e);
    }
  }

  @Override
  public void close() {
    copies.forEach(this::discard);
  }

  private void discard(PrivateCopy copy) {
    if (copies.remove(copy)) {
      copy.delete();
    }
  }

  private static ClassLoader isolate(PrivateCopy copy) throws BrokenPlugin, IOException {
    boolean listsServices = false;
    for (Path file : copy.jars()) {
      PluginJar jar = PluginJar.read(file);
      listsServices |= jar.listsServices();
      for (String version : jar.apiVersions()) {
        Api.requireAtLeast(version);
      }
    }
    return Isolation.of(copy, listsServices);
  }

  /** The first of a plug-in's code runs here, and may throw anything or never return. */
  private static Plugin startOnOwnThread(String file, PrivateCopy copy, ClassLoader loader)
      throws BrokenPlugin {
    FutureTask<Plugin> start = new FutureTask<>(() -> start(file, copy, loader));
    Thread thread = new Thread(start, "tandem-plugin-loader");
    thread.setContextClassLoader(loader);
    thread.setDaemon(true);
    thread.start();
    try {
      return requireNonNull(Uninterruptibles.getUninterruptibly(start, PATIENCE_SECONDS, SECONDS));
    } catch (ExecutionException e) {
      throw BrokenPlugin.from(e);
    } catch (TimeoutException e) {
      start.cancel(true);
      throw new BrokenPlugin("did not load within " + PATIENCE_SECONDS + " seconds", e);
    }
  }

  /** Asks by loader: asking by layer would find the server's own providers as well. */
  private static Plugin start(String file, PrivateCopy copy, ClassLoader loader)
      throws BrokenPlugin {
    List<PolicyProvider> policies = new ArrayList<>();
    for (PolicyProvider provider : ServiceLoader.load(PolicyProvider.class, loader)) {
      policies.add(PluginProvider.policy(provider, file));
    }
    List<Estimator> estimators = new ArrayList<>();
    for (Estimator estimator : ServiceLoader.load(Estimator.class, loader)) {
      estimators.add(PluginProvider.estimator(estimator, file));
    }
    List<TextModel> textModels = new ArrayList<>();
    for (TextModel model : ServiceLoader.load(TextModel.class, loader)) {
      textModels.add(PluginProvider.textModel(model, file));
    }
    if (policies.isEmpty() && estimators.isEmpty() && textModels.isEmpty()) {
      throw new BrokenPlugin(
          "offers no policy or estimator, nor a text model; a module names them with 'provides', and a plain jar in"
              + " META-INF/services");
    }
    return new Plugin(
        file,
        copy.digest(),
        List.copyOf(policies),
        List.copyOf(estimators),
        List.copyOf(textModels));
  }
}
