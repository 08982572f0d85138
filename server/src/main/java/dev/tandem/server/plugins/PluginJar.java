package dev.tandem.server.plugins;

import dev.tandem.api.Estimator;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.TextModel;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.InvalidModuleDescriptorException;
import java.lang.module.ModuleDescriptor;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/**
 * What a jar says about itself, read without running any of it.
 *
 * @param apiVersions every version of the api that it says it was built for
 * @param listsServices whether it names a policy or an estimator in {@code META-INF/services}
 */
record PluginJar(List<String> apiVersions, boolean listsServices) {
  private static final String API_ATTRIBUTE = "Tandem-Api-Version";

  static PluginJar read(Path file) throws BrokenPlugin {
    try (JarFile jar = new JarFile(file.toFile(), false, ZipFile.OPEN_READ, Runtime.version())) {
      Optional<String> declared =
          Optional.ofNullable(jar.getManifest())
              .map(manifest -> manifest.getMainAttributes().getValue(API_ATTRIBUTE));
      Optional<String> compiled = descriptor(jar).flatMap(PluginJar::apiVersion);
      return new PluginJar(
          Stream.concat(declared.stream(), compiled.stream()).toList(),
          Stream.of(PolicyProvider.class, Estimator.class, TextModel.class)
              .anyMatch(service -> jar.getEntry("META-INF/services/" + service.getName()) != null));
    } catch (IOException | InvalidModuleDescriptorException e) {
      throw new BrokenPlugin(
          "is damaged or not fully copied (%s: %s)".formatted(file.getFileName(), e.getMessage()),
          e);
    }
  }

  private static Optional<ModuleDescriptor> descriptor(JarFile jar)
      throws IOException, BrokenPlugin {
    JarEntry entry = jar.getJarEntry("module-info.class");
    if (entry == null) {
      return Optional.empty();
    }
    try (InputStream in = jar.getInputStream(entry)) {
      ByteBuffer bytes = ByteBuffer.wrap(in.readAllBytes());
      // A class file's seventh and eighth bytes hold 44 more than the Java that it is for.
      if (bytes.limit() >= 8 && bytes.getChar(6) - 44 > Runtime.version().feature()) {
        throw BrokenPlugin.newerJava(null);
      }
      return Optional.of(ModuleDescriptor.read(bytes));
    }
  }

  /**
   * The compiler records the version of each module that is required. A bundled api has its own.
   */
  private static Optional<String> apiVersion(ModuleDescriptor module) {
    return module.name().equals(Api.MODULE)
        ? module.rawVersion()
        : module.requires().stream()
            .filter(required -> required.name().equals(Api.MODULE))
            .findFirst()
            .flatMap(ModuleDescriptor.Requires::rawCompiledVersion);
  }
}
