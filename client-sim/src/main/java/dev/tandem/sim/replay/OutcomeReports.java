package dev.tandem.sim.replay;

import com.google.common.primitives.Ints;
import dev.tandem.sim.replay.AgentPool.Seat;
import dev.tandem.sim.replay.BotConduct.Ending;
import dev.tandem.sim.replay.WaitingLines.Place;
import dev.tandem.sim.wire.Disagreement;
import dev.tandem.sim.wire.Messages;
import dev.tandem.v1.Assignment;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import java.util.Optional;
import java.util.function.Consumer;

/** Agents ask the desk for work, and it is told each outcome. */
record OutcomeReports(Outbox outbox, WaitingLines lines) implements Integration {
  @Override
  public void routed(Customer customer, boolean toBot) {}

  @Override
  public Ending heardAs(Ending ending) {
    return ending;
  }

  @Override
  public void attemptEnded(CallAttempt attempt) {
    if (attempt.ending() != Ending.TIMEOUT) {
      outbox.report(attempt.outcome());
    }
  }

  @Override
  public void reopened(Customer customer) {
    outbox.report(Messages.reopened(customer.number()));
  }

  @Override
  public void hungUp(Customer customer) {
    outbox.report(Messages.abandoned(customer.number()));
  }

  /** The desk counts an agent as capacity only once they have asked. */
  @Override
  public void idle(Seat seat) {
    outbox.askInPassing(request(seat), reply -> expectWork(reply, false));
  }

  @Override
  public void findWork(AgentPool team, Seat seat, Consumer<Optional<Job>> answer) {
    outbox.ask(
        request(seat),
        reply -> {
          expectWork(reply, lines.hasWorkFor(team));
          answer.accept(
              reply.hasAssignment()
                  ? Optional.of(job(seat, reply.getAssignment()))
                  : Optional.empty());
        });
  }

  @Override
  public void left(Seat seat) {
    outbox.report(Messages.left(seat.agent.getId()));
  }

  private Job job(Seat seat, Assignment assignment) {
    String id = assignment.getTaskId();
    Place place =
        Optional.ofNullable(Ints.tryParse(id))
            .flatMap(number -> lines.atHead(assignment.getType(), number))
            .orElseThrow(() -> Disagreement.of("task " + id + " is not at the head of its queue"));
    // A client cannot tell how one person's time was split between their seats.
    return new Job(
        place,
        work ->
            outbox.report(
                seat.agent.getPerson().isEmpty()
                    ? Messages.workOutcome(assignment, true, work)
                    : Messages.completed(assignment)));
  }

  private static void expectWork(DecideResponse reply, boolean expected) {
    if (reply.hasAssignment() != expected) {
      throw Disagreement.of(
          expected
              ? "it left an agent idle while tasks waited"
              : "it assigned a task when none waited");
    }
  }

  private static DecideRequest.Builder request(Seat seat) {
    return DecideRequest.newBuilder().setAgent(seat.agent);
  }
}
