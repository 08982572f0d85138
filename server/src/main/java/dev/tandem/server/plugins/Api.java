package dev.tandem.server.plugins;

import dev.tandem.api.Policy;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleDescriptor.Version;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** This server's api: what a plug-in must share with it, and must not be newer than. */
final class Api {
  static final String MODULE = "dev.tandem.api";

  /** Sees the JDK and the api, and none of the server's libraries. */
  static final ClassLoader LOADER =
      new ClassLoader("tandem-api", ClassLoader.getPlatformClassLoader()) {
        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
          ClassLoader server = Policy.class.getClassLoader();
          if (name.startsWith(MODULE + ".")) {
            return server.loadClass(name);
          }
          // The platform loader also answers for every module on the module path.
          Class<?> found = super.loadClass(name, resolve);
          if (server.equals(found.getClassLoader())) {
            throw new ClassNotFoundException(name);
          }
          return found;
        }
      };

  /** The api grows only in the first two numbers of a version. */
  private static final Pattern RELEASE = Pattern.compile("\\d{1,9}\\.\\d{1,9}");

  private Api() {}

  /** Refuses a plug-in that may call what this api lacks. */
  static void requireAtLeast(String needed) throws BrokenPlugin {
    Optional<String> own =
        Optional.ofNullable(Policy.class.getModule().getDescriptor())
            .flatMap(ModuleDescriptor::rawVersion);
    if (own.isPresent() && release(needed).compareTo(release(own.get())) > 0) {
      throw new BrokenPlugin(
          "was built for api %s, which is newer than this server's %s"
              .formatted(needed, own.get()));
    }
  }

  private static Version release(String version) throws BrokenPlugin {
    Matcher numbers = RELEASE.matcher(version.strip());
    if (!numbers.lookingAt()) {
      throw new BrokenPlugin("names api '" + version + "', which is not a version such as 0.1");
    }
    return Version.parse(numbers.group());
  }
}
