package dev.tandem.deploy;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Runs the packaged commands in this JVM, which saves a second or two of loading and compiling for
 * each. They are still modules, in a layer of their own, so a missing {@code opens} still shows.
 */
final class WarmTandem {
  private static final String CLI = "dev.tandem.cli";
  private static final ClassLoader LOADER = load();

  private WarmTandem() {}

  static Tandem.Result run(Object... arguments) {
    String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
    // On a thread of its own, which is given up on if it hangs.
    return assertTimeoutPreemptively(Duration.ofMinutes(5), () -> execute(words));
  }

  private static Tandem.Result execute(String[] words) throws ReflectiveOperationException {
    Thread.currentThread().setContextClassLoader(LOADER);
    Method readyFor = LOADER.loadClass(CLI + ".Main").getDeclaredMethod("readyFor", String[].class);
    readyFor.setAccessible(true);
    Object command = readyFor.invoke(null, (Object) words);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    call(command, "setOut", new PrintWriter(out, true));
    call(command, "setErr", new PrintWriter(err, true));
    int exitCode = (int) call(command, "execute", words);
    return new Tandem.Result(exitCode, out.toString(), err.toString());
  }

  /** The layer's picocli is not the one on the class path. */
  private static Object call(Object command, String method, Object argument)
      throws ReflectiveOperationException {
    return command.getClass().getMethod(method, argument.getClass()).invoke(command, argument);
  }

  private static ClassLoader load() {
    ModuleLayer boot = ModuleLayer.boot();
    ModuleLayer.Controller modules =
        ModuleLayer.defineModulesWithOneLoader(
            boot.configuration()
                .resolveAndBind(
                    ModuleFinder.of(Tandem.HOME.resolve("lib")), ModuleFinder.of(), Set.of(CLI)),
            List.of(boot),
            ClassLoader.getPlatformClassLoader());
    Module cli = modules.layer().findModule(CLI).orElseThrow();
    modules.addOpens(cli, CLI, WarmTandem.class.getModule());
    return cli.getClassLoader();
  }
}
