package dev.tandem.server.calls;

import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Benchmark;
import dev.tandem.contract.FieldChecks;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Desk;
import dev.tandem.desk.Inspection;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.DecideResult;
import dev.tandem.desk.model.ObserveResult;
import dev.tandem.server.access.Grant;
import dev.tandem.server.desks.DeskRef;
import dev.tandem.server.desks.Desks;
import dev.tandem.server.wire.DecideCall;
import dev.tandem.server.wire.ObserveCall;
import dev.tandem.server.wire.PlanInputs;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.ListDecisionsRequest;
import dev.tandem.v1.ListDecisionsResponse;
import dev.tandem.v1.ListEventsRequest;
import dev.tandem.v1.ListEventsResponse;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.SnapshotRequest;
import dev.tandem.v1.SnapshotResponse;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The calls on one desk, whichever way they arrive: each checks the caller and the request, and
 * hands it on. A bad request may throw its refusal at once, rather than through the future.
 */
public final class DeskCalls {
  private final Desks desks;
  private final Benchmark benchmark;
  private final Executor workers;

  public DeskCalls(Desks desks, Benchmark benchmark, Executor workers) {
    this.desks = desks;
    this.benchmark = benchmark;
    this.workers = workers;
  }

  public CompletableFuture<DecideResult> decide(
      Supplier<Grant> caller, BooleanSupplier hungUp, DecideRequest request) {
    return decide(caller, hungUp, request, desks::isOverloaded);
  }

  /** A poll asks {@code caller} and {@code hungUp} again each time that it might be given work. */
  public CompletableFuture<DecideResult> decide(
      Supplier<Grant> caller,
      BooleanSupplier hungUp,
      DecideRequest request,
      Predicate<Name> overloaded) {
    DeskRef ref = admit(caller.get(), request.getDesk(), overloaded);
    DecideCall call = DecideCall.read(request);
    Agent agent = call.agent();
    if (agent == null || call.poll().isZero()) {
      return desks.use(ref, desk -> desk.decide(call.task(), agent, call.time()));
    }
    Runnable check =
        () -> {
          caller.get().requireStill(ref);
          if (hungUp.getAsBoolean()) {
            throw new Refusal(
                Refusal.Kind.ABANDONED, "a poll needs its connection open in both directions");
          }
        };
    return desks.poll(ref, agent, call.time(), call.poll(), check);
  }

  public CompletableFuture<ObserveResult> observe(Grant caller, ObserveRequest request) {
    DeskRef ref = admit(caller, request.getDesk(), desks::isOverloaded);
    ObserveCall call = ObserveCall.read(request);
    return desks.use(
        ref, Math.max(1, call.events().size()), desk -> desk.observe(call.events(), call.time()));
  }

  public CompletableFuture<SnapshotResponse> snapshot(Grant caller, SnapshotRequest request) {
    DeskRef ref = admit(caller, request.getDesk(), desks::isOverloaded);
    if (!request.hasPlan()) {
      return read(work -> desks.use(ref, work), Inspection::snapshot);
    }
    PlanInputs.check(request.getPlan());
    record Unsolved(SnapshotResponse snapshot, PlanInputs inputs) {}
    return desks
        .use(
            ref,
            desk -> {
              Inspection now = desk.inspect();
              return new Unsolved(now.snapshot(), PlanInputs.read(now, request.getPlan()));
            })
        .thenApplyAsync(
            it -> it.snapshot().toBuilder().setPlan(it.inputs().solve(benchmark)).build(), workers);
  }

  /** Reads a desk for an onlooker, who must not keep an ephemeral one alive. */
  <T> CompletableFuture<T> peek(Grant caller, String name, Function<Inspection, T> reader) {
    DeskRef ref = reach(caller, name);
    return read(work -> desks.peek(ref, work), reader);
  }

  public CompletableFuture<ListDecisionsResponse> decisions(
      Grant caller, ListDecisionsRequest request) {
    return peek(caller, request.getDesk(), desk -> desk.decisions(request));
  }

  /** It takes two turns, since the events of the timeouts that are due must be committed first. */
  public CompletableFuture<ListEventsResponse> events(Grant caller, ListEventsRequest request) {
    DeskRef ref = reach(caller, request.getDesk());
    EventPage page = EventPage.of(request);
    return read(work -> desks.peek(ref, work), desk -> page)
        .thenCompose(it -> it.read(desks, ref))
        .thenApplyAsync(page::answer, workers);
  }

  /**
   * Reading fires the timeouts that are due, and that is a write. When the store cannot take it,
   * the desk is shown as it was last stored, so that a full disk does not also blind the operator.
   */
  private static <T> CompletableFuture<T> read(
      Function<Function<Desk, T>, CompletableFuture<T>> turn, Function<Inspection, T> reader) {
    return turn.apply(desk -> reader.apply(desk.inspect()))
        .exceptionallyCompose(
            failure ->
                failure instanceof Refusal refusal && refusal.kind() == Refusal.Kind.UNAVAILABLE
                    ? turn.apply(desk -> reader.apply(desk.inspectWithoutAdvancing()))
                    : CompletableFuture.failedFuture(failure));
  }

  /** For an application's calls. An operator's are few, and are taken even under overload. */
  public DeskRef admit(Grant caller, String desk, Predicate<Name> overloaded) {
    DeskRef ref = reach(caller, desk);
    if (overloaded.test(ref.name())) {
      throw desks.overloaded(ref.name());
    }
    return ref;
  }

  static DeskRef reach(Grant caller, String desk) {
    return caller.reach(FieldChecks.name("desk", desk));
  }
}
