package dev.tandem.server.plugins;

import static java.util.stream.Collectors.toSet;

import java.lang.module.Configuration;
import java.lang.module.FindException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.module.ResolutionException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Gives a plug-in a module layer of its own. That keeps libraries apart; it is no sandbox. */
final class Isolation {
  private Isolation() {}

  /**
   * The loader of all the plug-in's classes.
   *
   * @param listsServices whether the plug-in would also work outside any module
   */
  static ClassLoader of(PrivateCopy copy, boolean listsServices)
      throws BrokenPlugin, MalformedURLException {
    ModuleFinder own = new WithoutApi(ModuleFinder.of(copy.folder()));
    ModuleFinder none = ModuleFinder.of();
    try {
      return layer(own, none, roots(own));
    } catch (FindException | ResolutionException | LayerInstantiationException refused) {
      // Many a good plain jar cannot be a module: it has classes in no package, shares a package
      // with its neighbour, or bundles the api or a library that the server has too.
      if (listsServices) {
        return classPath(copy.jars());
      }
    }
    try {
      // A plain library reads every module in sight, and may not see two of one name. Where the
      // server has the same library, its copy will have to serve.
      return layer(none, own, roots(own));
    } catch (FindException | ResolutionException | LayerInstantiationException e) {
      String detail = e.getCause() == null ? e.getMessage() : e.getCause().getMessage();
      throw new BrokenPlugin("cannot be loaded as a module: " + detail, e);
    }
  }

  private static Set<String> roots(ModuleFinder own) {
    return own.findAll().stream().map(module -> module.descriptor().name()).collect(toSet());
  }

  private static ClassLoader layer(ModuleFinder before, ModuleFinder after, Set<String> roots)
      throws BrokenPlugin {
    ModuleLayer server = ModuleLayer.boot();
    Configuration resolved = server.configuration().resolve(before, after, roots);
    return server.defineModulesWithOneLoader(resolved, Api.LOADER).modules().stream()
        .findAny()
        .map(Module::getClassLoader)
        .orElseThrow(() -> new BrokenPlugin("holds only modules that the server has already"));
  }

  private static ClassLoader classPath(List<Path> jars) throws MalformedURLException {
    List<URL> urls = new ArrayList<>();
    for (Path jar : jars) {
      urls.add(jar.toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), Api.LOADER);
  }

  /** With a bundled api in use, a plug-in would implement interfaces that the server cannot see. */
  private record WithoutApi(ModuleFinder jars) implements ModuleFinder {
    @Override
    public Optional<ModuleReference> find(String name) {
      return name.equals(Api.MODULE) ? Optional.empty() : jars.find(name);
    }

    @Override
    public Set<ModuleReference> findAll() {
      return jars.findAll().stream()
          .filter(module -> !module.descriptor().name().equals(Api.MODULE))
          .collect(toSet());
    }
  }
}
