package dev.tandem.server.desks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.DecideResult;
import dev.tandem.desk.model.Host;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.store.Journal;
import dev.tandem.store.Store;
import dev.tandem.store.StoreException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Every desk that a server can reach. Calls to one desk run one at a time, in the order made here,
 * and a future completes only once the facts behind it are in the store. No method blocks; a future
 * fails with a {@link Refusal}.
 */
public final class Desks implements AutoCloseable {
  /** No desk can have this name, so a job for it has the store to itself. */
  private static final Name NO_DESK = Name.of("");

  /** So few desks are cheap to keep in memory, where their figures are always up to the second. */
  public static final int FEW = 32;

  private final Store store;
  private final @Nullable StoreReaders readers;
  private final DeskHost host;
  private final EphemeralDesks ephemeral;
  private final List<Shard> shards = new ArrayList<>();
  private final Limits limits;
  private final Semaphore pollPermits;
  private final Multiset<Name> polls = ConcurrentHashMultiset.create();

  // Two threads, since the sweep runs plug-ins and may get stuck in one.
  private final ScheduledExecutorService timers =
      Executors.newScheduledThreadPool(
          2, new ThreadFactoryBuilder().setNameFormat("tandem-timer-%d").setDaemon(true).build());

  private volatile boolean stopping;

  private Desks(Store store, DeskHost host, Limits limits) {
    this.store = store;
    this.readers = store.allowsReaders() ? new StoreReaders(store) : null;
    this.limits = limits;
    this.pollPermits = new Semaphore(limits.heldPolls());
    this.host = host;
    this.ephemeral = new EphemeralDesks(host);
  }

  /**
   * Starts serving the desks in a store. Each is loaded when it is first called.
   *
   * @throws dev.tandem.store.StoreException when the store cannot be read
   */
  public static Desks open(
      Store store,
      Supplier<Catalog> catalog,
      InstantSource clock,
      Limits limits,
      CommitListener commits) {
    Desks desks = new Desks(store, new DeskHost(catalog, clock, limits), limits);
    try {
      desks.start(commits);
      return desks;
    } catch (RuntimeException e) {
      desks.close();
      throw e;
    }
  }

  /** What a desk made for this server must be given. */
  public Host host() {
    return host;
  }

  public HeapBudget heap() {
    return host.heap;
  }

  public Rationing rationing() {
    return host.rationing;
  }

  /** How many durable desks are in memory. */
  public int loaded() {
    return host.loaded.size();
  }

  /** Whether a desk can be read without being loaded. */
  public boolean isInMemory(Name name) {
    return host.isLoaded(name) || isEphemeral(name);
  }

  /** What the store says of those of these durable desks that exist. It loads none. */
  public CompletableFuture<Map<Name, UnloadedDesk>> unloaded(List<Name> names, boolean snapshots) {
    if (names.isEmpty()) {
      return CompletableFuture.completedFuture(Map.of());
    }
    return list(
        journal -> {
          Map<Name, UnloadedDesk> found = new HashMap<>();
          journal
              .summaries(Lists.transform(names, Name::key), snapshots)
              .forEach(
                  (key, stored) -> found.put(Name.of(key), new UnloadedDesk(stored, host.now())));
          return found;
        });
  }

  /** Runs {@code work} on a desk. Its result must not refer to the desk's live state. */
  public <T> CompletableFuture<T> use(DeskRef ref, Function<Desk, T> work) {
    return use(ref, 1, work);
  }

  /** The same for work that stands for many calls or events, and weighs that much in a queue. */
  public <T> CompletableFuture<T> use(DeskRef ref, int weight, Function<Desk, T> work) {
    return run(ref, work, weight, true);
  }

  /** The same for an onlooker, whose interest does not keep an unused ephemeral desk alive. */
  public <T> CompletableFuture<T> peek(DeskRef ref, Function<Desk, T> work) {
    return run(ref, work, 1, false);
  }

  /** Reads a desk's committed events, as {@link dev.tandem.store.Journal#readHistory} does. */
  public CompletableFuture<StoredEvents> events(DeskRef ref, long position, int rows, long bytes) {
    CompletableFuture<StoredEvents> reply = new CompletableFuture<>();
    Shard shard = shard(ref.name());
    submit(
        ref,
        new Job(
            ref.name(),
            reply,
            (hosted, replies) -> {
              // An ephemeral desk, whose jobs run on the caller's thread, gets no further.
              hosted.requireHistory();
              JournaledDesk desk = shard.desks.desk(ref.name());
              replies.answer(reply, desk.events(shard.journal, position, rows, bytes));
            },
            1,
            false));
    return reply;
  }

  /** Whether an ephemeral desk has this name. */
  public boolean isEphemeral(Name name) {
    return ephemeral.has(name);
  }

  /**
   * Finds work for an agent, waiting up to {@code patience}. Cancel the future to stop waiting.
   *
   * @param check runs before each look for work, and ends the poll by throwing a {@link Refusal}
   */
  public CompletableFuture<DecideResult> poll(
      DeskRef ref, Agent agent, @Nullable Instant time, Duration patience, Runnable check) {
    if (!pollPermits.tryAcquire()) {
      throw new Refusal(
          Refusal.Kind.OVER_LIMIT,
          "poll",
          "the server is at its limit of " + limits.heldPolls() + " held polls");
    }
    long deadline = System.nanoTime() + patience.toNanos();
    CompletableFuture<DecideResult> reply = new CompletableFuture<>();
    int held = polls.add(ref.name(), 1);
    var unused =
        reply.whenComplete(
            (decision, failure) -> {
              polls.remove(ref.name());
              pollPermits.release();
            });
    if (held >= limits.deskShare() * limits.heldPolls() && !host.heap.hasSoleDesk()) {
      reply.completeExceptionally(
          host.rationing.refuse(ref.name(), Rationing.Resource.POLLS, "poll"));
      return reply;
    }
    submit(
        ref,
        new Job(
            ref.name(),
            reply,
            (hosted, replies) -> {
              check.run();
              DecideResult decision = hosted.desk().decide(null, agent, time);
              if (decision.assignment() == null && host.holdsPolls()) {
                hosted.polls.hold(agent, deadline, check, reply);
              } else {
                replies.answer(reply, decision);
              }
            }));
    return reply;
  }

  /**
   * Adds a desk. Ephemeral ones go by way of the store too, since all share one set of names. The
   * caller's thread does the work of writing a large one out.
   */
  public CompletableFuture<DeskSettings> create(DeskRef ref, Desk desk) {
    DeskSettings settings = desk.settings();
    // They were made to check the settings, perhaps from plug-ins that are being replaced.
    desk.dropPolicies();
    var unused = desk.takeFacts(0);
    byte[] checkpoint = settings.values().getEphemeral() ? null : desk.checkpoint().toByteArray();
    CompletableFuture<DeskSettings> reply = new CompletableFuture<>();
    Shard shard = shard(ref.name());
    shard.submit(
        new Job(
            ref.name(),
            reply,
            (hosted, replies) -> {
              hosted.requireAbsent();
              ephemeral.requireAbsent(ref.name());
              if (desk.footprint() > host.heap.roomForAnother(checkpoint == null)) {
                throw Refusal.heapFull("desk");
              }
              if (checkpoint == null) {
                requireRoom(ephemeral.size());
                ephemeral.add(ref, desk);
              } else {
                long others = shard.journal.count();
                requireRoom(others);
                host.heap.durableDesks.accumulateAndGet(
                    others, (known, stored) -> Math.max(known, stored) + 1);
                hosted.create(desk, checkpoint);
              }
              replies.answer(reply, settings);
            }));
    return reply;
  }

  /** Removes a desk, and gives the settings that it had. */
  public CompletableFuture<DeskSettings> delete(DeskRef ref) {
    CompletableFuture<DeskSettings> reply = new CompletableFuture<>();
    submit(
        ref,
        new Job(
            ref.name(),
            reply,
            (hosted, replies) -> {
              replies.answer(reply, hosted.desk().settings());
              hosted.remove(replies);
            }));
    return reply;
  }

  /** The names of one owner's ephemeral desks, or of all desks. They may be in folded form. */
  public CompletableFuture<NavigableSet<Name>> names(@Nullable String owner) {
    NavigableSet<Name> names = new TreeSet<>(ephemeral.names(owner));
    if (owner != null) {
      return CompletableFuture.completedFuture(names);
    }
    return list(
        journal -> {
          journal.names().forEach(key -> names.add(Name.of(key)));
          return names;
        });
  }

  /** Whether a desk has so many calls waiting that it must refuse more for now. */
  public boolean isOverloaded(Name name) {
    return shard(name).isOverloadedBy(name) && !isEphemeral(name);
  }

  public Refusal overloaded(Name name) {
    return host.rationing.refuse(name, Rationing.Resource.TIME, "");
  }

  /** Whether the store takes commits, calls are being answered, and the server is not stopping. */
  public boolean isReady() {
    return !stopping && isLive() && shards.stream().allMatch(Shard::isReady);
  }

  /** False while a plug-in has a thread that it will not give back. Only a restart cures that. */
  public boolean isLive() {
    return host.watchdog.isLive();
  }

  /** Reports not ready from now on, but goes on answering. */
  public void reportStopping() {
    stopping = true;
  }

  /** Ends the held polls with no assignment, and holds no more. */
  public void endPolls() {
    host.endPolls();
  }

  @Override
  public void close() {
    timers.shutdownNow();
    shards.forEach(Shard::close);
    if (readers != null) {
      readers.close();
    }
  }

  private void start(CommitListener commits) {
    for (int i = 0; i < store.concurrency(); i++) {
      int number = i;
      shards.add(
          new Shard(
              i,
              name -> shardNumber(name) == number,
              store,
              readers,
              host,
              commits,
              name -> shard(name).alert()));
    }
    every(Duration.ofSeconds(1), host.watchdog::check);
    Journal first = shards.get(0).journal;
    host.heap.durableDesks.set(first.count());
    first.release();
    shards.forEach(Shard::start);
    every(HeldPolls.TICK, ephemeral::sweep);
  }

  private void every(Duration period, Runnable task) {
    var unused =
        timers.scheduleWithFixedDelay(task, period.toMillis(), period.toMillis(), MILLISECONDS);
  }

  private <T> CompletableFuture<T> run(
      DeskRef ref, Function<Desk, T> work, int weight, boolean countsAsUse) {
    CompletableFuture<T> reply = new CompletableFuture<>();
    submit(
        ref,
        new Job(
            ref.name(),
            reply,
            (hosted, replies) -> replies.answer(reply, work.apply(hosted.desk())),
            weight,
            countsAsUse));
    return reply;
  }

  private void submit(DeskRef ref, Job job) {
    if (!ephemeral.offer(ref, job)) {
      shard(ref.name()).submit(job);
    }
  }

  /** Reads the store on no desk's behalf, and if possible on no shard's time. */
  private <T> CompletableFuture<T> list(Function<Journal, T> read) {
    CompletableFuture<T> reply = new CompletableFuture<>();
    Shard shard = shard(NO_DESK);
    if (readers == null || !shard.isReachable()) {
      shard.submit(
          new Job(
              NO_DESK,
              reply,
              (hosted, replies) -> replies.answer(reply, read.apply(shard.journal))));
      return reply;
    }
    var unused =
        readers
            .list(read)
            .whenComplete(
                (result, failure) -> {
                  if (failure == null) {
                    reply.complete(result);
                  } else {
                    reply.completeExceptionally(
                        failure.getCause() instanceof StoreException
                            ? Shard.unavailable()
                            : failure);
                  }
                });
    return reply;
  }

  private Shard shard(Name name) {
    return shards.get(shardNumber(name));
  }

  private int shardNumber(Name name) {
    return store.partition(name.key());
  }

  private void requireRoom(long desks) {
    if (desks >= limits.desks()) {
      throw new Refusal(
          Refusal.Kind.OVER_LIMIT,
          "desk",
          "the server is at its limit of " + limits.desks() + " desks");
    }
  }
}
