package dev.tandem.desk;

import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One type's waiting tasks, oldest first. A task may join at any age and leave from anywhere. */
final class TaskQueue {
  private final TreeSet<Task> tasks = new TreeSet<>(TaskQueue::byAge);

  /**
   * Older than every task in the tree, and not in it. Every decision looks at the head, and work
   * that is not completed takes it out and puts it back.
   */
  private @Nullable Task head;

  /** Negative when {@code a} arrived before {@code b}. */
  static int byAge(Task a, Task b) {
    return a.ageFrom != b.ageFrom
        ? Long.compare(a.ageFrom, b.ageFrom)
        : Long.compare(a.place, b.place);
  }

  int size() {
    return tasks.size() + (head == null ? 0 : 1);
  }

  /** The oldest task; there must be one. */
  Task head() {
    if (head == null) {
      head = tasks.first();
      tasks.pollFirst();
    }
    return head;
  }

  void add(Task task) {
    if (size() > 0 && byAge(task, head == null ? tasks.first() : head) > 0) {
      tasks.add(task);
      return;
    }
    if (head != null) {
      tasks.add(head);
    }
    head = task;
  }

  void remove(Task task) {
    if (task == head) {
      head = null;
    } else {
      tasks.remove(task);
    }
  }
}
