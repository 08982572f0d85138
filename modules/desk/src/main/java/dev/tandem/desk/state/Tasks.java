package dev.tandem.desk.state;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Stage;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Every task that a desk remembers. It keeps each in exactly one place, and the sums in step.
 *
 * <p>The counts of open tasks follow from their moves and are never stored, so they cannot drift.
 * Those of closed tasks are stored, because they outlast the tasks.
 */
public final class Tasks {

  private final DeskState desk;
  private final Places places;
  private final Map<String, Task> byId = new HashMap<>();
  private final TaskList log = new TaskList(TaskList.Links.LOG);

  /** Counts the moves of tasks, and so orders those made at one time. */
  private long tick;

  /** Closed tasks whose tick is at most this are forgotten. */
  private long forgottenThrough;

  Tasks(DeskState desk) {
    this.desk = desk;
    this.places = desk.places;
  }

  public long tick() {
    return tick;
  }

  public long forgottenThrough() {
    return forgottenThrough;
  }

  public @Nullable Task find(String id) {
    return byId.get(id);
  }

  public @Nullable Task earliest() {
    return log.first();
  }

  public @Nullable Task latest() {
    return log.last();
  }

  public int open() {
    return byId.size() - places.closed();
  }

  /** Takes in a new task. It is in no queue until it is moved. */
  public Task add(String id, Origin origin, int priority, long since) {
    Task task = new Task(id, ++tick, origin, priority, since);
    register(task);
    places.enter(task);
    desk.types.taskMoved(task.type());
    return task;
  }

  public void move(Task task, Stage stage, long at) {
    leaveStage(task, at);
    arrive(task, stage, at);
  }

  /** Adds an attempt. What the oldest has added to the sums stays, should it have to make way. */
  public void append(Task task, Attempt attempt) {
    setAttempts(task, ShortLists.append(task.attempts(), attempt));
    desk.spending.count(attempt, 1);
    attempt.bot().count(attempt, 1);
  }

  /** The desk's spend and the bots' records follow, so neither can drift from the attempts. */
  public void replace(Task task, int index, Attempt after) {
    Attempt before = task.attempts().get(index);
    setAttempts(task, ShortLists.replace(task.attempts(), index, after));
    if (after.claim() != before.claim() || after.spend() != before.spend()) {
      desk.spending.count(after, 1);
      desk.spending.count(before, -1);
    }
    if (after.spend() != before.spend()
        || after.exposure() != before.exposure()
        || after.successes() != before.successes()) {
      after.bot().count(after, 1);
      before.bot().count(before, -1);
    }
  }

  public void assign(
      Task task, Agent agent, Service.Hold hold, long at, @Nullable Name shadowServed) {
    leaveStage(task, at);
    long assignment = desk.totals.increment(DeskCounter.ASSIGNMENTS);
    task.set(
        new Service(
            agent.id(), agent.person(), assignment, hold, shadowServed, task.service().past()));
    arrive(task, Stage.IN_SERVICE, at);
  }

  /** Notes that a person is taking a task of their own accord, and whom that passes over. */
  public void pick(Task task) {
    if (task.stage() != Stage.WAITING) {
      return;
    }
    TaskQueue queue = task.type().queue();
    queue.setPicks(queue.picks() + 1);
    task.type().changed();
    for (Task left = queue.overdueBefore(task); left != null; left = queue.overdueBefore(task)) {
      places.leave(left);
      left.set(left.position().passedOver(++tick));
      places.enter(left);
    }
  }

  /**
   * Notes that the ticket system agrees on where a task is. One that it has waiting is not gone.
   */
  public void confirm(Task task) {
    if (task.position().isPassedOver()) {
      places.leave(task);
      arrive(task, Stage.WAITING, task.position().since());
    }
    task.confirm();
  }

  /** Starts the timeout of a task in service afresh. */
  public void renew(Task task, Service.Hold hold, long since) {
    places.leave(task);
    task.set(task.service().with(hold));
    arrive(task, Stage.IN_SERVICE, since);
  }

  /** Makes a closed task as new. It is in no queue until it is moved. */
  public void reopen(Task task, long at) {
    places.leave(task);
    task.set(Rank.of(task.rank().priority(), at, tick + 1));
    task.set(Visit.after(task.stage()));
    arrive(task, Stage.ON_HOLD, at);
  }

  /**
   * Changes what a task is. It keeps its age and any timeout that is running, and until it is
   * closed it takes its work along.
   */
  public void describe(Task task, TypeState type, int priority) {
    TypeState before = task.type();
    if (type == before && priority == task.rank().priority()) {
      return;
    }
    boolean waiting = task.stage() == Stage.WAITING;
    if (waiting) {
      places.leave(task);
    } else {
      places.count(task, -1);
    }
    if (task.stage().isOpen()) {
      before.learnWork(-task.visit().work(), false);
      type.learnWork(task.visit().work(), false);
    }
    if (type != before && task.stage() == Stage.IN_SERVICE && task.visit().offeredAfter() >= 0) {
      desk.waits.move(before, type, task.visit().offeredAfter());
    }
    task.set(type);
    task.set(task.rank().with(priority, type == before ? task.rank().declinedBy() : List.of()));
    if (waiting) {
      Position was = task.position();
      arrive(task, Stage.WAITING, was.since());
      if (was.stated()) {
        task.confirm();
      }
    } else {
      places.count(task, 1);
    }
    desk.types.taskMoved(before);
    desk.types.taskMoved(type);
  }

  /** Notes that the person who holds a task will not take it. */
  public void decline(Task task) {
    Rank rank = task.rank();
    task.set(
        rank.with(rank.priority(), ShortLists.append(rank.declinedBy(), task.service().person())));
  }

  public void forget(Task task) {
    forgottenThrough = Math.max(forgottenThrough, task.position().tick());
    places.leave(task);
    unregister(task);
    desk.unsaved.addTotals();
  }

  /** Takes a step while a waiting task is out of its queue, and then puts it back in its place. */
  public <T extends @Nullable Object> T hiding(Task task, Supplier<T> step) {
    places.leave(task);
    T result = step.get();
    places.enter(task);
    desk.types.refresh();
    return result;
  }

  /** Dates at this time all that was dated later. The tasks keep their order in every list. */
  void setBack(long time) {
    for (Task task :
        byId.values().stream()
            .sorted(Comparator.comparingLong(it -> it.position().tick()))
            .toList()) {
      Receipts receipts = task.receipts();
      if (receipts.asOf() > time) {
        task.set(new Receipts(receipts.eventIds(), time, receipts.updates(), receipts.rating()));
      }
      if (task.origin().at() > time) {
        task.set(task.origin().datedAt(time));
      }
      if (!task.attempts().isEmpty() && task.attempt().at() > time) {
        task.set(task.attempts().stream().map(it -> it.noLaterThan(time)).toList());
      }
      Position was = task.position();
      if (was.heardAt() > time) {
        places.leave(task);
        task.set(task.rank().withAgeFrom(Math.min(task.rank().ageFrom(), time)));
        task.set(
            new Position(
                was.stage(), Math.min(was.since(), time), time, ++tick, was.stated(), was.turn()));
        places.enter(task);
      }
    }
  }

  /** Takes the counts that were saved. */
  public void restoreTicks(long latest, long forgotten) {
    tick = latest;
    forgottenThrough = forgotten;
  }

  /** Puts the log in order of number, after tasks have been registered in another. */
  void sortLog() {
    for (Task task :
        byId.values().stream().sorted(Comparator.comparingLong(it -> it.number)).toList()) {
      log.remove(task);
      log.append(task);
    }
  }

  private void setAttempts(Task task, List<Attempt> attempts) {
    places.countAttempts(task, -1);
    task.set(attempts);
    places.countAttempts(task, 1);
  }

  void register(Task task) {
    byId.put(task.id, task);
    log.append(task);
    desk.footprint.measureOrigin(task);
    desk.footprint.measure(task);
  }

  void unregister(Task task) {
    desk.checkpoint.forget(task);
    byId.remove(task.id);
    log.remove(task);
    desk.footprint.remove(task);
  }

  /** A task takes the wait in a queue along with it, and does not age on hold. */
  private void leaveStage(Task task, long at) {
    places.leave(task);
    long stay = Math.max(0, desk.clock().between(task.position().since(), at));
    if (task.stage() == Stage.WAITING) {
      task.set(task.visit().waitedFor(stay));
      if (!task.rank().keptFor().isEmpty()) {
        task.set(task.rank().withKeptFor(""));
      }
    } else if (task.stage() == Stage.ON_HOLD && stay > 0) {
      task.set(task.rank().withAgeFrom(desk.clock().after(task.rank().ageFrom(), stay)));
    }
  }

  private void arrive(Task task, Stage stage, long since) {
    if (stage == Stage.WAITING && task.stage() == Stage.ON_HOLD) {
      keepForLastAgent(task);
    }
    noteStall(task, stage, since);
    long turn = stage == Stage.WAITING ? task.type().queue().nextTurn() : 0;
    task.set(new Position(stage, since, desk.now(), ++tick, false, turn));
    places.enter(task);
    desk.types.taskMoved(task.type());
  }

  /** A ticket system may report only that a person has put a waiting task on hold, or closed it. */
  private void noteStall(Task task, Stage next, long at) {
    TypeState type = task.type();
    if (next == Stage.WAITING && type.waiting() == 0) {
      type.set(type.stall().joined(at, desk.clock()));
    } else if (task.stage() == Stage.WAITING
        && (next == Stage.IN_SERVICE || next == Stage.ON_HOLD || next == Stage.CLOSED_BY_AGENT)) {
      type.set(type.stall().moved(at));
    }
  }

  private void keepForLastAgent(Task task) {
    String person = task.service().person();
    if (!person.isEmpty()
        && desk.roster.freeSeatOf(person) != null
        && !task.rank().declinedBy().contains(person)
        && places.keptFor.of(person).size() < ShortLists.LENGTH) {
      task.set(task.rank().withKeptFor(person));
    }
  }
}
