package dev.tandem.desk.rules;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Event.Status;
import dev.tandem.desk.model.Event.TaskUpdated;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.state.Nanos;
import dev.tandem.desk.state.Receipts;
import dev.tandem.desk.state.Task;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/** Tells an update that is news from one that is a repeat, or has been overtaken. */
final class Staleness {

  private Staleness() {}

  static boolean isStale(Task task, TaskUpdated update) {
    Receipts known = task.receipts();
    List<Integer> latest = known.updates();
    Instant stamp = update.asOf();
    if (known.eventIds().contains(update.eventId())) {
      return true;
    }
    if (stamp == null) {
      return task.position().stated()
          && !latest.isEmpty()
          && latest.get(latest.size() - 1) == hash(update);
    }
    long asOf = Nanos.of(stamp);
    if (asOf == known.asOf() && !latest.isEmpty()) {
      // Their order is unknown, so they are taken as they come, but none revives a closed task.
      return latest.contains(hash(update))
          || (!task.stage().isOpen() && goesBack(task, update))
          || isEcho(task, update, asOf);
    }
    return asOf < known.asOf() || isEcho(task, update, asOf);
  }

  /** Stored, so it uses only hashes that Java specifies. */
  static int hash(TaskUpdated update) {
    Name type = update.type();
    Duration work = update.work();
    return Objects.hash(
        type == null ? "" : type.key(),
        update.priority(),
        update.status().name(),
        update.agent(),
        work == null ? -1L : work.toNanos());
  }

  /**
   * Whether it tells of a stage that the task was in before the desk itself moved it on, as when
   * word that a ticket is waiting comes just after an agent was given it. Only here are the two
   * clocks compared, and never to hold a task back, or to ignore a transfer.
   */
  private static boolean isEcho(Task task, TaskUpdated update, long asOf) {
    Name type = update.type();
    boolean transfer =
        task.stage() == Stage.IN_SERVICE
            && update.status() == Status.WAITING
            && type != null
            && !type.equals(task.type().name());
    boolean formerAgent =
        update.status() == Status.IN_SERVICE
            && !task.service().past().isEmpty()
            && !(task.stage() == Stage.IN_SERVICE
                && List.of(task.service().agent(), task.service().person())
                    .contains(update.agent()));
    return !task.position().stated()
        && !transfer
        && (formerAgent
            ? asOf < task.position().heardAt()
            : asOf < task.position().since() && goesBack(task, update));
  }

  private static boolean goesBack(Task task, TaskUpdated update) {
    Status present =
        switch (task.stage()) {
          case WITH_BOT -> Status.WITH_BOT;
          case WAITING -> Status.WAITING;
          case IN_SERVICE -> Status.IN_SERVICE;
          case ON_HOLD -> Status.ON_HOLD;
          case CLOSED_BY_BOT, CLOSED_BY_AGENT, CLOSED -> Status.RESOLVED;
          case CANCELLED -> Status.CANCELLED;
        };
    return update.status().compareTo(present) < 0;
  }
}
