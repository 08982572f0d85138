package dev.tandem.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Builds plug-ins from source with the JDK's own tools. */
final class PluginJars {
  static final Path API = Tandem.HOME.resolve("lib/tandem-api.jar");
  static final String SERVICES = "META-INF/services/dev.tandem.api.PolicyProvider";

  private final Path scratch;

  PluginJars(Path scratch) {
    this.scratch = scratch;
  }

  /** A provider whose policy gives {@code reason}, a Java expression, for every task. */
  static String provider(String name, String reason) {
    return """
        package p;
        import dev.tandem.api.*;
        public class Provider implements PolicyProvider {
          public String name() { return "%s"; }
          public String description() { return "For a test."; }
          public Policy create(Arguments arguments) { return (desk, type) -> Lazy.route(); }
        }
        class Lazy {
          static Route route() { return Route.toHuman(Reason.of(%s)); }
        }
        """
        .formatted(name, reason);
  }

  /** The class files of a plain jar. */
  Path plain(String provider, Path... classPath) throws IOException {
    return compile(Map.of("Provider.java", provider, SERVICES, "p.Provider"), classPath);
  }

  /** The class files of a module. */
  Path modular(String provider, String requires, Path... modulePath) throws IOException {
    String descriptor =
        "module p { requires dev.tandem.api; %s provides dev.tandem.api.PolicyProvider with p.Provider; }"
            .formatted(requires);
    return compile(Map.of("Provider.java", provider, "module-info.java", descriptor), modulePath);
  }

  /** Writes the files and compiles those that are Java, with the api last on the path. */
  Path compile(Map<String, String> files, Path... path) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "classes");
    for (var file : files.entrySet()) {
      Files.createDirectories(folder.resolve(file.getKey()).getParent());
      Files.writeString(folder.resolve(file.getKey()), file.getValue(), UTF_8);
    }
    String jars =
        String.join(
            File.pathSeparator,
            Stream.concat(Stream.of(path), Stream.of(API)).map(Path::toString).toList());
    String pathOption = files.containsKey("module-info.java") ? "--module-path" : "--class-path";
    Stream<Path> sources =
        files.keySet().stream().filter(name -> name.endsWith(".java")).map(folder::resolve);
    run(
        "javac",
        Stream.concat(
                Stream.of("--release", "17", "-proc:none", pathOption, jars, "-d", folder), sources)
            .toArray());
    return folder;
  }

  /** Packs class files, overwriting the jar in place as {@code cp} would. */
  Path pack(Path classes, Path jar, Object... options) throws IOException {
    Path packed = Files.createTempDirectory(scratch, "jar").resolve("packed.jar");
    run(
        "jar",
        Stream.of(
                Stream.of("--create", "--file", packed),
                Stream.of(options),
                Stream.of("-C", classes, "."))
            .flatMap(words -> words)
            .toArray());
    Files.createDirectories(jar.getParent());
    return Files.write(jar, Files.readAllBytes(packed));
  }

  static void run(String tool, Object... arguments) {
    StringWriter output = new StringWriter();
    PrintWriter writer = new PrintWriter(output, true);
    String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
    int exitCode = ToolProvider.findFirst(tool).orElseThrow().run(writer, writer, words);
    assertThat(exitCode).as(output.toString()).isZero();
  }
}
