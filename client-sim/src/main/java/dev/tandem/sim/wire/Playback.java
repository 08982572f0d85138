package dev.tandem.sim.wire;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Comparators;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Timestamps;
import dev.tandem.connection.Connection;
import dev.tandem.v1.Call;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Plays one run for somebody to watch: its past at once, and the rest at a steady pace. */
public final class Playback {
  private final Connection connection;
  private final RunGroup group = new RunGroup();
  private final Instant present;

  public Playback(Connection connection, String desk, SimulationRun<?> run, Instant present) {
    this.connection = connection;
    this.present = present;
    group.add(run, desk);
  }

  /** Plays all before the present, as fast as the server answers. */
  public void catchUp() {
    group.holdFrom(call -> millisAhead(call) >= 0);
    new ExchangeTransport().drive(connection, List.of(group), () -> {});
    group.holdFrom(call -> false);
  }

  /** Goes on, so many times faster than real time, until the run ends or the length has passed. */
  public void play(double speed, Duration length, Runnable afterEachCall) {
    Stopwatch played = Stopwatch.createStarted();
    for (List<Call> batch = group.nextBatch(); !batch.isEmpty(); batch = group.nextBatch()) {
      for (Call call : batch) {
        Duration due = Duration.ofMillis(Math.round((double) millisAhead(call) / speed));
        Uninterruptibles.sleepUninterruptibly(Comparators.min(due, length).minus(played.elapsed()));
        if (due.compareTo(length) > 0 || played.elapsed().compareTo(length) > 0) {
          return;
        }
        group.answer(List.of(UnaryTransport.send(connection, call)));
        afterEachCall.run();
      }
    }
  }

  private long millisAhead(Call call) {
    Timestamp time = call.hasDecide() ? call.getDecide().getTime() : call.getObserve().getTime();
    return Timestamps.toMillis(time) - present.toEpochMilli();
  }
}
