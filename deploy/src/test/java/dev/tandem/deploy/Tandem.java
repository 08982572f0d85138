package dev.tandem.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs the packaged {@code bin/tandem}, as a user would. */
public final class Tandem {
  static final Path HOME = Path.of(System.getProperty("tandem.home"));

  /** Whether the slow tests run at their full size. */
  static final boolean THOROUGH = Boolean.getBoolean("thorough");

  public record Result(int exitCode, String out, String err) {}

  private Tandem() {}

  /** Runs a command to its end. */
  static Result run(Object... arguments) {
    return run(Map.of(), arguments);
  }

  static Result run(Map<String, String> environment, Object... arguments) {
    ProcessBuilder command = command(arguments);
    command.environment().putAll(environment);
    return run(command);
  }

  public static Result run(ProcessBuilder command) {
    try {
      Path out = Files.createTempFile("tandem", ".out");
      Path err = Files.createTempFile("tandem", ".err");
      Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        if (!process.waitFor(5, TimeUnit.MINUTES)) {
          throw new AssertionError("still running: " + command.command());
        }
        return new Result(
            process.exitValue(), Files.readString(out, UTF_8), Files.readString(err, UTF_8));
      } finally {
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Unpacks the release archive in a folder, and gives its top folder. */
  static Path unpack(Path folder) {
    Path archive = HOME.getParent().resolveSibling(HOME.getFileName() + ".tar.gz");
    Result tar =
        run(new ProcessBuilder("tar", "-xzf", archive.toString()).directory(folder.toFile()));
    if (tar.exitCode() != 0) {
      throw new AssertionError(tar.err());
    }
    return folder.resolve(HOME.getFileName());
  }

  static ProcessBuilder command(Object... arguments) {
    List<String> command = new ArrayList<>(List.of(HOME.resolve("bin/tandem").toString()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeIf(name -> name.startsWith("TANDEM_"));
    builder.environment().put("TANDEM_NO_CACHE", "1");
    // Most of these processes live for a second or two, and start sooner so.
    builder
        .environment()
        .put(
            "JAVA_OPTS",
            "-XX:TieredStopAtLevel=1 -XX:-UseTransparentHugePages -Dio.netty.jfr.enabled=false"
                + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote");
    return builder;
  }
}
