package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/**
 * One call's turn at a desk.
 *
 * @param work puts the reply in the replies, or leaves it with the held polls
 * @param weight the calls or events that it carries
 * @param countsAsUse whether it puts off the dropping of an unused desk
 */
record Job(
    Name desk,
    CompletableFuture<?> reply,
    BiConsumer<HostedDesk, PendingReplies> work,
    int weight,
    boolean countsAsUse) {
  Job(Name desk, CompletableFuture<?> reply, BiConsumer<HostedDesk, PendingReplies> work) {
    this(desk, reply, work, 1, true);
  }

  /** Gives a desk's held polls their regular look at it. */
  static Job tick(Name desk) {
    return new Job(desk, new CompletableFuture<>(), HostedDesk::tick);
  }

  void run(HostedDesk hosted, PendingReplies replies) {
    if (reply.isCancelled()) {
      return;
    }
    try {
      work.accept(hosted, replies);
    } catch (Refusal refusal) {
      replies.refuse(reply, refusal);
    }
    hosted.wakePolls(replies);
    hosted.dropUnkeptEvents();
    hosted.settle();
  }
}
