package dev.tandem.bench;

import dev.tandem.bench.load.ClosedLoop;
import dev.tandem.bench.load.Sender;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Senders that are kept busy together.
 *
 * @param serverCpu the CPU time that their server has used so far, where that is known
 */
record Load(List<Sender> senders, Supplier<Optional<Duration>> serverCpu) implements Rounds.Work {
  Load(List<Sender> senders) {
    this(senders, Optional::empty);
  }

  @Override
  public Rounds.Sample run(Duration length) {
    return Rounds.Sample.of(serverCpu, () -> ClosedLoop.serve(senders, Long.MAX_VALUE, length));
  }
}
