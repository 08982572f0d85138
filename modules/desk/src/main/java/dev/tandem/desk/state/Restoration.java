package dev.tandem.desk.state;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;

/** Overwrites tasks with saved ones. Until {@link #finish}, those that moved are in no place. */
public final class Restoration {
  private final DeskState desk;
  private final Places places;
  private final Set<Task> moved = new LinkedHashSet<>();
  private boolean outOfOrder;

  public Restoration(DeskState desk) {
    this.desk = desk;
    this.places = desk.places;
  }

  /** Overwrites one task, or makes it if the desk does not have it yet. */
  public void put(Task.Image saved) {
    long number = saved.number();
    Task task = desk.tasks.find(saved.id());
    if (task != null && task.number != number) {
      // The id was forgotten and then used again.
      if (!moved.remove(task)) {
        places.leave(task);
      }
      desk.tasks.unregister(task);
      task = null;
    }
    if (task == null) {
      Task latest = desk.tasks.latest();
      outOfOrder |= latest != null && latest.number > number;
      task = new Task(saved.id(), number, saved.origin(), 0, 0);
      desk.tasks.register(task);
      moved.add(task);
    } else if (task.position().tick() != saved.position().tick() && moved.add(task)) {
      places.leave(task);
    }
    if (moved.contains(task)) {
      task.restore(saved);
    } else {
      places.count(task, -1);
      task.restore(saved);
      places.count(task, 1);
    }
  }

  /** Puts the tasks in their places, in the order in which they moved. */
  public void finish() {
    if (outOfOrder) {
      desk.tasks.sortLog();
    }
    moved.stream()
        .sorted(Comparator.comparingLong(task -> task.position().tick()))
        .forEachOrdered(places::enter);
    for (Task task = places.longestClosed();
        task != null && task.position().tick() <= desk.tasks.forgottenThrough();
        task = places.longestClosed()) {
      desk.tasks.forget(task);
    }
    desk.types.refresh();
    desk.types.recheck();
    desk.roster.recheck();
  }
}
