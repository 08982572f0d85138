/**
 * Routes tickets through Tandem and reports on them, whether or not Tandem is up. Start with {@link
 * dev.tandem.client.DeskClient}, and test your own code with {@link dev.tandem.client.FakeDesk}.
 *
 * <h2>The rules</h2>
 *
 * <p>The libraries for Java, Python and TypeScript all keep these rules, so that a desk's counts
 * stay exact through an outage. A library for another language should too.
 *
 * <p><b>Failures.</b> A <i>refusal</i> is an answer from Tandem with the code {@code
 * INVALID_ARGUMENT}, {@code NOT_FOUND}, {@code FAILED_PRECONDITION}, {@code UNAUTHENTICATED},
 * {@code PERMISSION_DENIED} or {@code UNIMPLEMENTED}. Any other failure is an <i>outage</i>. A
 * certificate that is not trusted ({@code UNAUTHENTICATED}), or a 4xx or garbled answer that is not
 * Tandem's ({@code UNIMPLEMENTED}), is a refusal until Tandem has answered once, and an outage
 * after that.
 *
 * <p><b>Routing.</b> One deadline covers the whole call, from looking up the host on. A broken
 * connection is tried once more within it. A refusal is raised. In an outage the ticket goes to
 * people, and two events are queued: a {@code TaskQueued} since the call's start, and then a {@code
 * BotOutcome} with {@code not_run}. In that order they are right whether the Decide takes effect
 * before them, between them, after them or never. An update in their place would reopen a ticket
 * that was only routed twice. A ticket that Tandem never decided is not among the desk's {@code
 * tasks}.
 *
 * <p><b>Being away.</b> After routing, a report or the background sender has met an outage, routing
 * falls back at once, with no call, until the sender has had an answer. {@code RESOURCE_EXHAUSTED}
 * that names a field means that the desk is full, which does not count as being away.
 *
 * <p><b>Outcomes.</b> Each names its bot. A success or a {@code not_run} is queued. A failure is
 * sent directly, since its reply may name another bot, but only after the reports before it, and
 * all within the deadline. If that gets no answer, it is queued. Any queued failure has {@code
 * decline_next}.
 *
 * <p><b>The queue.</b> Every event gets an id when it is queued, and every update an {@code as_of}
 * that is later than the last. It loses any text and attributes. One sender delivers the events in
 * order, up to 500 at a time, and removes them once they are answered. It backs off from 0.1 s to 2
 * s.
 *
 * <ul>
 *   <li>When a batch is {@code INVALID_ARGUMENT}, or {@code RESOURCE_EXHAUSTED} with a field, it is
 *       split until the event at fault is alone. That one goes to the error handler, and the rest
 *       go on. An event of over 8 KB is refused before it is queued.
 *   <li>Any other refusal keeps the events. It goes to the error handler once, and {@code flush}
 *       raises it.
 *   <li>{@code UNKNOWN_TASK} goes to the error handler as {@code NOT_FOUND}, except for a {@code
 *       not_run}.
 *   <li>A full queue raises an error from a report. Routing never raises it, and tells the error
 *       handler.
 *   <li>A heartbeat ({@code AgentAvailable}) is dropped while Tandem is away, or once a failure or
 *       a restart has held it up, since it would be false by the time it came.
 *   <li>Asking for an agent's next task first waits for the reports before it, or the agent would
 *       be given the task that they have just finished. In an outage it gives no task, once its
 *       {@code poll} has passed.
 * </ul>
 *
 * <p><b>The outbox</b> is the same queue on disk, synced before a report returns. One process has
 * it at a time, and while it holds reports it belongs to their desk. A record that a kill has cut
 * short is dropped, and the file does not grow without bound.
 *
 * @since 0.3.0
 */
package dev.tandem.client;
