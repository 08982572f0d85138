package dev.tandem.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.base.Suppliers;
import com.google.protobuf.Duration;
import com.google.protobuf.util.Durations;
import dev.tandem.bench.load.BatchSender;
import dev.tandem.bench.load.DecideSender;
import dev.tandem.bench.load.JsonSender;
import dev.tandem.bench.load.Sender;
import dev.tandem.bench.load.UnarySender;
import dev.tandem.bench.load.VirtualUser;
import dev.tandem.connection.ChildServer;
import dev.tandem.connection.Connection;
import dev.tandem.files.UserError;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.Desk;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TaskType;
import dev.tandem.v1.TypeState;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A server under load: a JVM of its own, by default with a 1 GB heap, and one connection to it. */
final class BenchServer implements AutoCloseable {
  static final int IN_FLIGHT = 64;
  static final int STREAMS = 8;
  static final int BATCH = 100;

  /** Enough for a steady load to go on arriving through a stall of half a second. */
  static final int STEADY_SENDERS = 1_000;

  /** Names the variable with JVM options for Tandem's servers alone, such as a profiler. */
  static final String JAVA_OPTIONS = "SERVER_JAVA_OPTS";

  private static final List<String> NO_OP = List.of("bench", "no-op");

  /** The real server has its metrics on. */
  private static final List<String> SERVE = List.of("serve", "--http-port", "0");

  /** Short, since these users get through a day's tasks in a second. */
  private static final Duration TARGET_WAIT = Durations.fromMillis(100);

  private static final Pattern CHECKPOINTS =
      Pattern.compile("(?m)^tandem_store_checkpoints_total (\\S+)");
  private static final Pattern HEAP_TOTAL = Pattern.compile("Total\\s+\\d+\\s+(\\d+)");

  private final ChildServer server;
  private final Connection connection;
  private final Supplier<URI> httpAddress = Suppliers.memoize(this::readHttpAddress);

  private BenchServer(@Nullable Security security, List<String> arguments) {
    this(security, 1, arguments);
  }

  private BenchServer(@Nullable Security security, int heapGb, List<String> arguments) {
    List<String> options =
        new ArrayList<>(List.of("-Xms" + heapGb + "g", "-Xmx" + heapGb + "g", warningsOnly()));
    if (arguments.containsAll(SERVE)) {
      String own = System.getenv().getOrDefault(JAVA_OPTIONS, "");
      options.addAll(Splitter.on(' ').omitEmptyStrings().splitToList(own));
    }
    server = ChildServer.start(options, arguments);
    connection =
        security == null
            ? server.connect()
            : Connection.open(
                server.address(),
                security.clientCredentials(),
                Optional.of(security.token()),
                () -> {});
  }

  static BenchServer noOp() {
    return new BenchServer(null, NO_OP);
  }

  /** With TLS. It is sent the token too, and ignores it. */
  static BenchServer noOp(Security security) {
    return new BenchServer(security, join(NO_OP, security.tlsOptions()));
  }

  /** The no-op that syncs its requests to a file in this folder before it replies. */
  static BenchServer synced(Path data) {
    return new BenchServer(
        null, join(NO_OP, List.of("--sync-to", data.resolve("synced.log").toString())));
  }

  static BenchServer onSqlite(Path data) {
    return onSqlite(data, 1);
  }

  static BenchServer onSqlite(Path data, int heapGb) {
    return new BenchServer(null, heapGb, join(SERVE, List.of("--data", data.toString())));
  }

  static BenchServer onSqlite(Path data, Security security) {
    List<String> guards = join(security.tlsOptions(), security.tokenOptions());
    return new BenchServer(security, join(SERVE, join(guards, List.of("--data", data.toString()))));
  }

  static BenchServer onPostgres(String url) {
    return new BenchServer(null, join(SERVE, List.of("--store", url)));
  }

  /** Creates a desk with five types, a target and a calendar, and gives its name. */
  String createDesk(String name, boolean ephemeral, Bot... bots) {
    return createDesk(
        Desk.newBuilder().setName(name).setEphemeral(ephemeral).addAllBots(List.of(bots)));
  }

  String createDesk(Desk.Builder desk) {
    desk.setTargetWait(TARGET_WAIT).setCalendar(openForHoursToCome());
    VirtualUser.TYPES.forEach(type -> desk.addTypes(TaskType.newBuilder().setName(type)));
    return connection.create(desk.build()).getName();
  }

  void deleteDesk(String name) {
    var unused =
        connection.adminService().deleteDesk(DeleteDeskRequest.newBuilder().setDesk(name).build());
  }

  SnapshotResponse snapshot(String desk) {
    return connection.snapshot(desk);
  }

  /** The desk must have done all that its users were told. */
  void checkTasks(String desk, long tasks) {
    long counted = snapshot(desk).getTasks();
    if (counted != tasks) {
      throw new UserError("desk %s counts %d tasks, not %d".formatted(desk, counted, tasks));
    }
  }

  /** The CPU time that the server has used so far, where the system tells. */
  Optional<java.time.Duration> cpu() {
    return server.process().info().totalCpuDuration();
  }

  long waiting(String desk) {
    return snapshot(desk).getTypesList().stream().mapToLong(TypeState::getWaiting).sum();
  }

  Sender unary(Supplier<VirtualUser> users) {
    return new UnarySender(connection.channel(), users.get());
  }

  DecideSender decider(String desk, int number, boolean withText) {
    return new DecideSender(connection.channel(), desk, number, withText);
  }

  Sender batch(Supplier<VirtualUser> users) {
    return new BatchSender(connection.channel(), Stream.generate(users).limit(BATCH).toList());
  }

  /** Keeps {@link #IN_FLIGHT} unary calls under way. */
  Load unaryLoad(Supplier<VirtualUser> users) {
    return load(IN_FLIGHT, () -> unary(users));
  }

  /** The same in JSON, which takes a connection for each. */
  Load jsonLoad(Supplier<VirtualUser> users) {
    return load(IN_FLIGHT, () -> new JsonSender(httpAddress.get(), users.get()));
  }

  Load batchLoad(Supplier<VirtualUser> users) {
    return load(STREAMS, () -> batch(users));
  }

  /** How many checkpoints the server has completed. */
  long checkpoints() {
    try (InputStream page = httpAddress.get().resolve("/metrics").toURL().openStream()) {
      Matcher count = CHECKPOINTS.matcher(new String(page.readAllBytes(), UTF_8));
      return count.find() ? (long) Double.parseDouble(count.group(1)) : 0;
    } catch (IOException e) {
      throw new UserError("cannot read the server's metrics: " + e.getMessage(), e);
    }
  }

  /** The heap in use after a full collection, in MB. */
  double liveHeapMb() {
    String tool = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    List<String> command =
        List.of(tool, Long.toString(server.process().pid()), "GC.class_histogram");
    try {
      Process jcmd = new ProcessBuilder(command).redirectErrorStream(true).start();
      Matcher total = HEAP_TOTAL.matcher(new String(jcmd.getInputStream().readAllBytes(), UTF_8));
      if (!total.find()) {
        throw new UserError("jcmd did not report the server's heap");
      }
      return Double.parseDouble(total.group(1)) / 1e6;
    } catch (IOException e) {
      throw new UserError("measuring the heap needs a JDK's jcmd: " + e.getMessage(), e);
    }
  }

  private Load load(int senders, Supplier<Sender> newSender) {
    return new Load(Stream.generate(newSender).limit(senders).toList(), this::cpu);
  }

  /** Closed for two hours a day, in a zone with summer time, and not within the next four. */
  private static Calendar openForHoursToCome() {
    ZoneId zone = ZoneId.of("Europe/Rome");
    int hour = LocalTime.now(zone).getHour();
    return Calendar.newBuilder()
        .setTimeZone(zone.getId())
        .addOpen(hour >= 6 && hour < 18 ? "mon-sun 02:00-24:00" : "mon-sun 14:00-12:00")
        .build();
  }

  /** A JVM option, or the server would print a line among the results for each of its desks. */
  private static String warningsOnly() {
    try {
      Path file = Files.createTempFile("tandem-bench-", ".properties");
      file.toFile().deleteOnExit();
      Files.writeString(file, "handlers=java.util.logging.ConsoleHandler\n.level=WARNING\n");
      return "-Djava.util.logging.config.file=" + file;
    } catch (IOException e) {
      throw new UserError("cannot write to the temporary folder: " + e.getMessage(), e);
    }
  }

  private static List<String> join(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** It ends the server's second line of output. */
  private URI readHttpAddress() {
    String line = server.process().inputReader(UTF_8).lines().findFirst().orElseThrow();
    return URI.create(line.substring(line.lastIndexOf(' ') + 1));
  }

  /** Ends the server as a crash would. */
  void kill() {
    server.process().destroyForcibly().onExit().join();
  }

  /** Lets the server stop by itself, since a profiler writes its file only then. */
  @Override
  public void close() {
    connection.close();
    server.close();
  }
}
