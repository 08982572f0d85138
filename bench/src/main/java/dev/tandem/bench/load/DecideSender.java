package dev.tandem.bench.load;

import dev.tandem.v1.BotOutcome;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.Event;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.PolicyServiceGrpc;
import dev.tandem.v1.Routing;
import dev.tandem.v1.Task;
import dev.tandem.v1.WorkOutcome;
import io.grpc.Channel;
import java.util.Collections;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/**
 * Routes new tasks and does nothing else, so that a Decide can be timed alone. Their outcomes are
 * held back until it is told to report them.
 */
public final class DecideSender implements Sender {
  private static final double SUCCESS_IF_EASY = 0.9;
  private static final double SUCCESS_IF_HARD = 0.4;

  private final Channel channel;
  private final PolicyServiceGrpc.PolicyServiceStub server;
  private final String desk;
  private final int number;
  private final boolean withText;
  private final SplittableRandom random;
  private final ObserveRequest.Builder outcomes;

  private long tasks;
  private long toBot;

  /** A desk's senders must have different numbers. */
  public DecideSender(Channel channel, String desk, int number, boolean withText) {
    this.channel = channel;
    this.server = PolicyServiceGrpc.newStub(channel);
    this.desk = desk;
    this.number = number;
    this.withText = withText;
    this.random = new SplittableRandom(number);
    this.outcomes = ObserveRequest.newBuilder().setDesk(desk);
  }

  /** Tasks that the server has routed for this sender. */
  public long tasks() {
    return tasks;
  }

  /** Those of them that went to a bot. */
  public long toBot() {
    return toBot;
  }

  @Override
  public void call(Listener listener) {
    boolean easy = random.nextBoolean();
    // It is made up either way, since the generator's own work slows the server beside it.
    String text = MadeUpText.of(easy, random);
    Task task =
        Task.newBuilder()
            .setId("ticket-" + number + "-" + tasks)
            .setType(VirtualUser.TYPES.get(random.nextInt(VirtualUser.TYPES.size())))
            .setText(withText ? text : "")
            .build();
    server.decide(
        DecideRequest.newBuilder().setDesk(desk).setTask(task).build(),
        UnarySender.checked(reply -> routed(task.getId(), easy, reply.getRouting()), listener));
  }

  /**
   * Reports the bot's outcomes, and has people finish the other tasks. No call may be under way.
   */
  public void reportOutcomes() {
    int events = outcomes.getEventsCount();
    if (events == 0) {
      return;
    }
    var results =
        PolicyServiceGrpc.newBlockingStub(channel)
            .withDeadlineAfter(2, TimeUnit.MINUTES)
            .observe(outcomes.build())
            .getResultsList();
    if (!results.equals(Collections.nCopies(events, EventResult.EVENT_RESULT_APPLIED))) {
      throw new IllegalStateException("desk " + desk + " did not apply every outcome");
    }
    outcomes.clearEvents();
  }

  private void routed(String id, boolean easy, Routing routing) {
    boolean bot = VirtualUser.isForBot(routing);
    boolean resolved = bot && random.nextDouble() < (easy ? SUCCESS_IF_EASY : SUCCESS_IF_HARD);
    tasks++;
    if (bot) {
      toBot++;
      outcomes.addEvents(
          Event.newBuilder()
              .setBotOutcome(BotOutcome.newBuilder().setTaskId(id).setResolved(resolved)));
    }
    if (!resolved) {
      outcomes.addEvents(
          Event.newBuilder()
              .setWorkOutcome(
                  WorkOutcome.newBuilder()
                      .setTaskId(id)
                      .setCompleted(true)
                      .setWork(VirtualUser.WORK)));
    }
  }
}
