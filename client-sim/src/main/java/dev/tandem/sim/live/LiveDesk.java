package dev.tandem.sim.live;

import com.google.common.base.Stopwatch;
import com.google.protobuf.util.Durations;
import dev.tandem.connection.Connection;
import dev.tandem.files.Numerals;
import dev.tandem.sim.wire.Playback;
import dev.tandem.sim.wire.SimulationRun;
import dev.tandem.sim.wire.TemporaryDesks;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;

/** A simulated desk to watch, with a line on its state now and then. */
public final class LiveDesk {
  private static final int REPORT_SECONDS = 10;

  private LiveDesk() {}

  /** Creates a desk, plays its past and then more traffic for a time, and deletes it. */
  public static void play(
      Connection server,
      SimulationRun<?> traffic,
      Instant present,
      double speed,
      Duration length,
      PrintWriter out) {
    try (TemporaryDesks desks = new TemporaryDesks(server, "live")) {
      String name = desks.create(traffic.desk());
      out.printf(
              "Feeding desk %s with its past week, and then for %s at %s times real speed. Ctrl-C stops it.%n",
              name, Numerals.seconds(length), Numerals.wholeOrNumber(speed))
          .flush();
      Playback playback = new Playback(server, name, traffic, present);
      playback.catchUp();
      report(server, name, out);
      Stopwatch sinceReport = Stopwatch.createStarted();
      Runnable reportIfDue =
          () -> {
            if (sinceReport.elapsed().toSeconds() >= REPORT_SECONDS) {
              sinceReport.reset().start();
              report(server, name, out);
            }
          };
      playback.play(speed, length, reportIfDue);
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
            Numerals.money(state.getSpend()))
        .flush();
  }
}
