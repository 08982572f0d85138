package dev.tandem.server.desks;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Desk;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A name, the desk that has it if any does, and the polls held on that desk. Not thread-safe. */
final class HostedDesk {
  final Name name;
  final HeldPolls polls = new HeldPolls();
  private final DeskHost host;
  private @Nullable Desk desk;
  private byte @Nullable [] firstEntry;

  /** The catalog from which the desk's policies came. */
  private long edition;

  final HeapBudget.Account account;
  private final Function<String, Refusal> tooLarge = this::tooLarge;

  private boolean historyTurnedOff;

  /** A desk is {@code droppable} if it can be loaded again. */
  HostedDesk(Name name, DeskHost host, boolean ephemeral, boolean droppable) {
    this.account = host.heap.new Account(ephemeral, !droppable);
    this.name = name;
    this.host = host;
  }

  @Nullable Desk deskIfAny() {
    return desk;
  }

  /** The desk, with the latest plug-ins and the room that is now left in the heap. */
  Desk desk() {
    if (desk == null) {
      throw notFound();
    }
    dropOldPolicies();
    desk.limitFootprint(account.ceiling(), tooLarge);
    return desk;
  }

  /** An idle desk must do this too, or it would keep every plug-in that it has had in memory. */
  void dropOldPolicies() {
    long latest = host.catalog().edition();
    if (desk != null && edition != latest) {
      edition = latest;
      desk.dropPolicies();
    }
  }

  void requireAbsent() {
    if (desk != null) {
      throw exists(desk.settings().name());
    }
  }

  /** Takes in a new durable desk, with the checkpoint that its journal is to start from. */
  void create(Desk made, byte[] checkpoint) {
    replace(made);
    firstEntry = checkpoint;
  }

  byte[] takeFirstEntry() {
    byte[] taken = Objects.requireNonNull(firstEntry);
    firstEntry = null;
    return taken;
  }

  void replace(@Nullable Desk next) {
    desk = next;
    firstEntry = null;
    historyTurnedOff = false;
    settle();
  }

  /** For after each call, since the next one in the same turn may turn the history on again. */
  void dropUnkeptEvents() {
    if (desk != null && !desk.settings().keepsHistory() && desk.takeEvents().isPresent()) {
      historyTurnedOff = true;
    }
  }

  boolean takeHistoryTurnedOff() {
    boolean taken = historyTurnedOff;
    historyTurnedOff = false;
    return taken;
  }

  void requireHistory() {
    if (!desk().settings().keepsHistory()) {
      String why =
          desk().settings().values().getEphemeral()
              ? "is ephemeral, and so keeps no history"
              : "keeps no history; clear its setting history.off to begin one";
      throw new Refusal(Refusal.Kind.WRONG_STATE, "desk", "'" + name + "' " + why);
    }
  }

  /** Tells the heap's budget how the desk has grown or shrunk. */
  void settle() {
    account.charge(desk == null ? 0 : desk.footprint());
  }

  private Refusal tooLarge(String field) {
    return account.ceiling() < account.share()
        ? Refusal.heapFull(field)
        : host.rationing.refuse(name, Rationing.Resource.MEMORY, field);
  }

  void remove(PendingReplies replies) {
    replace(null);
    polls.refuseAll(notFound(), replies);
  }

  void wakePolls(PendingReplies replies) {
    if (!polls.isEmpty()) {
      polls.offerNewWork(desk(), replies);
    }
  }

  void tick(PendingReplies replies) {
    if (desk != null) {
      polls.review(desk(), !host.holdsPolls(), replies);
    }
  }

  static Refusal exists(Name name) {
    return new Refusal(Refusal.Kind.EXISTS, "desk", "a desk named '" + name + "' already exists");
  }

  Refusal notFound() {
    return new Refusal(Refusal.Kind.NOT_FOUND, "desk", "there is no desk named '" + name + "'");
  }
}
