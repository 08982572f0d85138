package dev.tandem.sim.live;

import com.google.common.base.Stopwatch;
import com.google.protobuf.util.Durations;
import dev.tandem.connection.Connection;
import dev.tandem.files.Numerals;
import dev.tandem.sim.wire.SimulationRun;
import dev.tandem.sim.wire.TemporaryDesks;
import dev.tandem.sim.wire.WallClock;
import dev.tandem.v1.Desk;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.io.PrintWriter;
import java.time.Duration;

/** A simulated desk on the server's own clock, with a line on its state now and then. */
public final class LiveDesk {
  private static final int REPORT_SECONDS = 10;

  private LiveDesk() {}

  /** Creates a desk, plays the traffic on it for a time, and deletes it. */
  public static void play(
      Connection server, SimulationRun<?> traffic, Duration length, PrintWriter out) {
    // As a real desk would be: on the wall clock, with decisions kept for the status page.
    Desk settings = traffic.desk().toBuilder().clearManualClock().clearRetention().build();
    try (TemporaryDesks desks = new TemporaryDesks(server, "live")) {
      String name = desks.create(settings);
      out.printf("Feeding desk %s for %s. Ctrl-C stops it.%n", name, Numerals.seconds(length))
          .flush();
      Stopwatch sinceReport = Stopwatch.createStarted();
      Runnable reportIfDue =
          () -> {
            if (sinceReport.elapsed().toSeconds() >= REPORT_SECONDS) {
              sinceReport.reset().start();
              report(server, name, out);
            }
          };
      WallClock.play(server, name, traffic, length, reportIfDue);
      report(server, name, out);
    }
  }

  private static void report(Connection server, String name, PrintWriter out) {
    SnapshotResponse state = server.snapshot(name);
    out.printf(
            "%s tasks, %s sent to a bot, %s waiting, recent wait %s, spend %s%n",
            state.getTasks(),
            state.getTotals().getRoutedToBot(),
            state.getTypesList().stream().mapToLong(TypeState::getWaiting).sum(),
            Numerals.seconds(Durations.toSecondsAsDouble(state.getRecentWait())),
            Numerals.fixed(state.getSpend(), 2))
        .flush();
  }
}
