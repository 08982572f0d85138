package dev.tandem.sim.replay;

import dev.tandem.sim.replay.AgentPool.Seat;
import dev.tandem.sim.replay.BotConduct.Ending;
import dev.tandem.sim.replay.WaitingLines.Place;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Who gives the agents their work, and the calls by which the desk hears what happens. */
interface Integration {
  /**
   * A call that a seat has been given.
   *
   * @param complete reports it done, after this much work
   */
  record Job(Place place, Consumer<Duration> complete) {}

  /** The desk has answered the call's Decide. */
  void routed(Customer customer, boolean toBot);

  /** What the desk is to hear of an attempt that ends in this way. */
  Ending heardAs(Ending ending);

  /** An attempt is over, and no other can follow it. */
  void attemptEnded(CallAttempt attempt);

  /** The desk has been told of a failure, and has ordered no other attempt. */
  default void handedOver(Customer customer) {}

  void reopened(Customer customer);

  void hungUp(Customer customer);

  /** A seat is free, and nothing waits for it. */
  void idle(Seat seat);

  /** A seat is free, and a call may wait for it. The answer comes before the clock moves. */
  void findWork(AgentPool team, Seat seat, Consumer<Optional<Job>> answer);

  void left(Seat seat);

  /** The clock is about to move on to this time. */
  default void passTo(long time) {}
}
