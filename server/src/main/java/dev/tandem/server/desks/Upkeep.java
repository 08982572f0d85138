package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.store.Journal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/**
 * Decides when the server takes a turn of its own at a desk, so that timeouts fire, what has
 * expired leaves the store, and the desk is judged, even if nobody calls and it is not in memory.
 * {@link JournaledDesk#visit} is the turn. Used by the shard's thread alone.
 */
final class Upkeep {
  private static final Duration ROUND = Duration.ofMinutes(1);
  private static final Duration FIRST_ROUND = Duration.ofSeconds(3);
  private static final int VISITS_PER_TICK = 32;

  /** The replica that is serving a desk renews its figures every round, and so is left to. */
  private static final Duration OTHERS_GRACE = Duration.ofMinutes(3);

  private final DurableDesks desks;
  private final Journal journal;
  private final boolean shared;
  private final Predicate<Name> ours;
  private final DeskHost host;
  private final Set<Name> loaded = new LinkedHashSet<>();
  private final Set<Name> unloaded = new LinkedHashSet<>();
  private Instant lastRound;

  Upkeep(DurableDesks desks, Journal journal, boolean shared, Predicate<Name> ours, DeskHost host) {
    this.desks = desks;
    this.journal = journal;
    this.shared = shared;
    this.ours = ours;
    this.host = host;
    this.lastRound = host.now().minus(ROUND).plus(FIRST_ROUND);
  }

  boolean isRoundDue() {
    return Duration.between(lastRound, host.now()).abs().compareTo(ROUND) >= 0;
  }

  /** Lines up the desks that need a visit. */
  void beginRound() {
    Instant now = host.now();
    lastRound = now;
    desks.inMemory().stream()
        .filter(desk -> desk.needsVisit(now, shared))
        .forEach(desk -> loaded.add(desk.hosted.name));
    List<String> due =
        journal.summariesDue(now.toEpochMilli(), shared ? OTHERS_GRACE.toMillis() : 0);
    journal.findGarbage(name -> ours.test(Name.of(name)));
    host.heap.durableDesks.set(journal.count());
    journal.release();
    unloaded.clear();
    due.stream().map(Name::of).filter(ours).forEach(unloaded::add);
  }

  /** The next few desks in memory. One whose checkpoint has more parts joins the line again. */
  List<Name> nextLoaded() {
    List<Name> names = new ArrayList<>();
    for (Iterator<Name> line = loaded.iterator();
        line.hasNext() && names.size() < VISITS_PER_TICK; ) {
      Name name = line.next();
      line.remove();
      // If it has been dropped since, the store will say when it is due.
      if (host.isLoaded(name)) {
        names.add(name);
      }
    }
    return names;
  }

  /** The next that must be loaded for its visit, unless the loaders have work to do. */
  Optional<Name> nextUnloaded() {
    for (Iterator<Name> line = unloaded.iterator(); line.hasNext() && host.loading.get() == 0; ) {
      Name name = line.next();
      line.remove();
      if (!host.loaded.containsKey(name)) {
        return Optional.of(name);
      }
    }
    return Optional.empty();
  }

  Job visit(Name name) {
    CompletableFuture<Boolean> unfinished = new CompletableFuture<>();
    var unused =
        unfinished.thenAccept(
            more -> {
              if (more) {
                loaded.add(name);
              }
            });
    return new Job(
        name,
        unfinished,
        (hosted, replies) -> replies.answer(unfinished, desks.desk(name).visit(journal)),
        1,
        false);
  }
}
