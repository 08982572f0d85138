package dev.tandem.bench;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.tandem.cli.Subcommand;
import dev.tandem.files.UserError;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code tandem bench}. */
@Command(
    name = "bench",
    description =
        "Measure the server beside a no-op gRPC service. It starts its own servers on loopback, and"
            + " takes ten to twenty minutes by default.",
    sortOptions = false,
    subcommands = NoOpCommand.class,
    footer = {
      "",
      BenchServer.JAVA_OPTIONS + " gives JVM options to the measured server alone.",
      "",
      "Example:",
      "  tandem bench --out out/bench"
    })
public final class BenchCommand implements Subcommand, Callable<Integer> {
  enum Measure {
    OVERHEAD,
    DURABLE,
    JSON,
    TEXT,
    HISTORY,
    SCALE,
    RESTART,
    OVERLOAD,
    SOAK,
    POSTGRES
  }

  @Option(names = "--out", paramLabel = "DIR", description = "Also write bench.json here.")
  private @Nullable Path out;

  @Option(
      names = "--measure",
      paramLabel = "NAME",
      split = ",",
      description =
          "overhead, json, text and history (the defaults), durable (only overhead's ratios to a"
              + " no-op that syncs), scale, restart, overload, soak or postgres.")
  private List<Measure> measures = List.of();

  @Option(names = "--rounds", paramLabel = "N", description = "Rounds of each load. Default: 7.")
  private int rounds = 7;

  @Option(
      names = "--round-time",
      paramLabel = "DURATION",
      description = "The length of a round. Default: 2s.")
  private Duration roundTime = Duration.ofSeconds(2);

  @Option(
      names = "--soak-time",
      paramLabel = "DURATION",
      description = "The length of --measure soak. Default: 20m.")
  private Duration soakTime = Duration.ofMinutes(20);

  @Option(
      names = "--scratch",
      paramLabel = "DIR",
      description =
          "Where the SQLite files go while it runs; this is the disk that is measured. Default: the"
              + " current folder.")
  private Path scratch = Path.of(".");

  @Option(
      names = "--store",
      paramLabel = "JDBC_URL",
      description = "For --measure postgres: a database to create and delete desks in.")
  private @Nullable String store;

  @Override
  public Integer call() {
    if (rounds < 1 || roundTime.toMillis() < 10) {
      throw new UserError("--rounds must be at least 1, and --round-time at least 10ms");
    }
    if (soakTime.toSeconds() < 1) {
      throw new UserError("--soak-time must be at least 1s");
    }
    if (measures.contains(Measure.POSTGRES) != (store != null)) {
      throw new UserError("--measure postgres and --store go together");
    }
    BenchResults results =
        new BenchResults(new PrintWriter(System.out, true, Charset.defaultCharset()));
    try {
      Path json = out == null ? null : Files.createDirectories(out).resolve("bench.json");
      Path data = Files.createTempDirectory(scratch, "tandem-bench-");
      Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(data)));
      // The folder is often in a checkout, since the system's temporary one may be in memory.
      Files.writeString(data.resolve(".gitignore"), "*\n");
      results.add("machine", "disk_sync_ms", DiskSync.medianMillis(data));
      for (Measure measure :
          measures.isEmpty()
              ? List.of(Measure.OVERHEAD, Measure.JSON, Measure.TEXT, Measure.HISTORY)
              : measures) {
        run(measure, Files.createTempDirectory(data, "data"), results);
        if (json != null) {
          Files.writeString(json, results.toJson());
        }
      }
    } catch (IOException e) {
      throw new UserError("cannot write to " + e.getMessage(), e);
    }
    return 0;
  }

  private void run(Measure measure, Path data, BenchResults results) {
    Rounds timing = new Rounds(rounds, roundTime);
    switch (measure) {
      case OVERHEAD -> Overhead.measure(data, timing, results);
      case DURABLE -> Overhead.measureDurable(data, timing, results);
      case JSON -> JsonCost.measure(data, timing, results);
      case TEXT -> TextCost.measure(data, timing, results);
      case HISTORY -> HistoryCost.measure(data, timing, results);
      case SCALE -> Scale.measure(data, timing, results);
      case RESTART -> new Restart(data, timing, results).measure();
      case OVERLOAD -> Overload.measure(data, timing, results);
      case SOAK -> Soak.measure(data, soakTime, results);
      case POSTGRES -> Replicas.measure(Objects.requireNonNull(store), timing, results);
    }
  }

  private static void delete(Path data) {
    try {
      MoreFiles.deleteRecursively(data, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      System.err.println("tandem: could not remove " + data);
    }
  }
}
