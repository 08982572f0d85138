package dev.tandem.desk.state;

import dev.tandem.contract.OpenClock;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Stage;
import dev.tandem.v1.Calendar;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The queues and lists that tasks are in. All counts of where tasks are follow from {@link #enter}
 * and {@link #leave}, so none can drift or go negative.
 */
public final class Places {

  public final TaskIndex heldBySeat = new TaskIndex();
  public final TaskIndex heldByPerson = new TaskIndex();

  /** Waiting tasks, by {@link Rank#keptFor}. */
  public final TaskIndex keptFor = new TaskIndex();

  private final DeskState desk;

  // Each in order of entry, so the first is the next to time out or to be forgotten.
  private final TaskList attempted = new TaskList(TaskList.Links.STAGE);
  private final TaskList held = new TaskList(TaskList.Links.STAGE);
  private final TaskList closed = new TaskList(TaskList.Links.STAGE);

  private int waiting;
  private int passedOver;
  private long joins;

  /** The sum of this clock's readings from which the waiting tasks have waited. */
  private long joinedMillis;

  private OpenClock summedBy = OpenClock.of(Calendar.getDefaultInstance());

  Places(DeskState desk) {
    this.desk = desk;
  }

  public @Nullable Task longestAttempted() {
    return attempted.first();
  }

  public @Nullable Task longestHeld() {
    return held.first();
  }

  public @Nullable Task longestClosed() {
    return closed.first();
  }

  public int closed() {
    return closed.size();
  }

  public int waiting() {
    return waiting;
  }

  /** The waiting tasks that are not passed over. */
  int live() {
    return waiting - passedOver;
  }

  /** How often a task has joined a queue since this object was made. */
  public long joins() {
    return joins;
  }

  long waitInProgressMillis(long time) {
    return live() * readMillis(time) - joinedMillis;
  }

  long waitInProgressMillis(TypeState type, long time) {
    return type.waiting() * readMillis(time) - type.queue().joinedMillis;
  }

  /** Reads the desk's clock, after summing by it afresh if it is a new one. */
  private long readMillis(long time) {
    if (!summedBy.equals(desk.clock())) {
      summedBy = desk.clock();
      joinedMillis = 0;
      desk.types.all().forEach(type -> type.queue().joinedMillis = 0);
      for (Task task = desk.tasks.earliest(); task != null; task = task.later()) {
        countJoining(task, task.stage() == Stage.WAITING ? 1 : 0);
      }
    }
    return Math.floorDiv(summedBy.at(time), Nanos.PER_MILLI);
  }

  /** Puts a task in the place that its stage names. */
  void enter(Task task) {
    if (task.stage() == Stage.WAITING) {
      task.type().queue().add(task);
      joins++;
    } else if (task.isHeld()) {
      held.append(task);
    } else if (!task.stage().isOpen()) {
      closed.append(task);
    } else if (task.stage() == Stage.WITH_BOT
        && (task.origin().wasDecided() || !task.attempts().isEmpty())) {
      attempted.append(task);
    }
    count(task, 1);
  }

  /** Takes a task out of it. Its attempt may have been judged meanwhile. */
  void leave(Task task) {
    if (task.stage() == Stage.WAITING) {
      task.type().queue().remove(task);
    } else if (task.isHeld()) {
      held.remove(task);
    } else if (!task.stage().isOpen()) {
      closed.remove(task);
    } else if (task == attempted.first() || task.previousInStage != null) {
      attempted.remove(task);
    }
    count(task, -1);
  }

  /** The part of entering or leaving that does not change the task's turn in its list. */
  void count(Task task, int change) {
    task.type().count(task.stage(), change);
    countAttempts(task, change);
    if (task.stage() == Stage.WAITING) {
      waiting += change;
      passedOver += task.position().isPassedOver() ? change : 0;
      countJoining(task, change);
      if (!task.rank().keptFor().isEmpty()) {
        keptFor.change(task.rank().keptFor(), task, change);
      }
    } else if (task.isHeld()) {
      heldByPerson.change(task.service().person(), task, change);
      if (heldBySeat.change(task.service().agent(), task, change)) {
        desk.roster.countBusy(task.service().agent(), change);
      }
    }
  }

  /** The part of that which depends on the task's attempts. */
  void countAttempts(Task task, int change) {
    if (task.stage() == Stage.WITH_BOT && task.attemptState() == AttemptState.PENDING) {
      task.attempt()
          .bot()
          .countInFlight(task.attempt(), task.attempt().has(Attempt.Mark.GUESSED) ? 0 : change);
    }
    for (int i = 0; i < task.attempts().size(); i++) {
      Attempt attempt = task.attempts().get(i);
      if (attempt.state() == AttemptState.UNEXPLAINED) {
        Set<Task> unexplained = attempt.bot().breaker().unexplained;
        var unused = change > 0 ? unexplained.add(task) : unexplained.remove(task);
      }
    }
  }

  private void countJoining(Task task, int change) {
    if (change != 0 && !task.position().isPassedOver()) {
      long joined = summedBy.at(task.position().since()) - task.visit().waited();
      long millis = change * Math.floorDiv(joined, Nanos.PER_MILLI);
      joinedMillis += millis;
      task.type().queue().joinedMillis += millis;
    }
  }
}
