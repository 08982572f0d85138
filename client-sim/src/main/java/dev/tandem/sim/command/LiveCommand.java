package dev.tandem.sim.command;

import dev.tandem.cli.ConnectionOptions;
import dev.tandem.connection.Connection;
import dev.tandem.files.UserError;
import dev.tandem.sim.live.LiveDesk;
import dev.tandem.sim.live.Shop;
import dev.tandem.sim.replay.Staffing;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.wire.SimulationRun;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code tandem sim live}. */
@Command(
    name = "live",
    description = {
      "Play a simulated shop's desk on a server, to watch its status page.",
      "Without --target it starts one. The desk begins with a week behind it, two goals and a trial, and is deleted at the end. Unless told otherwise it aims for a wait of 45s on a budget of 100 a day. Waits and budget periods go by the desk's own clock, which runs fast."
    },
    footer = {
      "",
      "Examples:",
      "  tandem sim live",
      "  tandem sim live --target localhost:50051 --duration 30m"
    })
final class LiveCommand implements Runnable {
  private static final int MOST_TASKS = 2_000_000;

  @Option(names = "--duration", paramLabel = "TIME", description = "When to stop. Default: 5m.")
  private Duration duration = Duration.ofMinutes(5);

  @Option(
      names = "--rate",
      paramLabel = "N",
      description =
          "Tasks a second, on average. The shop has one a minute, so this sets the speed of its clock. Default: 5.")
  private double rate = 5;

  @Option(
      names = "--agents",
      paramLabel = "N",
      description = "Agents on duty by day. A third fewer work nights. Default: 6.")
  private int agents = 6;

  @Option(names = "--policy", paramLabel = "SPEC", description = "Default: shadow-price.")
  private String spec = "shadow-price";

  @Option(names = "--seed", paramLabel = "S", description = "Fixes the traffic. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The status page's port, when there is no --target. Default: a free one.")
  private @Nullable Integer httpPort;

  @Mixin private DeskOptions desk = new DeskOptions();
  @Mixin private ConnectionOptions connection = new ConnectionOptions();
  @Mixin private Usage usage = new Usage();

  @Override
  public void run() {
    usage.positive("--duration", duration);
    usage.require(
        usage.positive("--rate", rate) * (double) duration.toMillis() / 1000 <= MOST_TASKS,
        "--rate times --duration may be at most " + MOST_TASKS + " tasks");
    usage.require(
        httpPort == null || !connection.hasTarget(),
        "--http-port cannot go with --target; that server has its own");
    List<PolicyVariant> variants = usage.parse(() -> PolicyVariant.expand(spec));
    usage.require(variants.size() == 1, "a live desk runs one policy, not a sweep");
    Shop shop =
        new Shop(
            Shop.presentBefore(LocalDate.now(ZoneOffset.UTC)),
            usage.within("--agents", agents, 1, Staffing.MOST_AGENTS),
            desk.targetWait(usage),
            desk.maxWait(usage),
            desk.budget(usage));
    double speed = Shop.speedFor(rate);
    Duration future = Duration.ofMillis(Math.round(speed * (double) duration.toMillis()));
    SimulationRun<?> traffic = shop.run(variants.get(0), future, seed);
    try (Connection server = connect()) {
      LiveDesk.play(server, traffic, shop.present(), speed, duration, usage.out());
    }
  }

  private Connection connect() {
    if (connection.hasTarget()) {
      return connection.connect();
    }
    int port =
        httpPort == null || httpPort == 0
            ? freePort()
            : usage.within("--http-port", httpPort, 1, 65_535);
    Connection server = connection.connectOrStart(List.of(), "--http-port", Integer.toString(port));
    usage.out().printf("Status page: http://127.0.0.1:%s/%n", port).flush();
    return server;
  }

  private static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UserError("cannot find a free port; give --http-port", e);
    }
  }
}
