package dev.tandem.desk;

import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One type's waiting tasks, oldest first. A task may join at any age and leave from anywhere. */
final class TaskQueue {
  private final TreeSet<Task> tasks = new TreeSet<>(TaskQueue::byAge);

  /** Every decision looks at the head of every queue, so it is kept at hand. */
  private @Nullable Task head;

  /** Negative when {@code a} arrived before {@code b}. */
  static int byAge(Task a, Task b) {
    return a.ageFrom != b.ageFrom
        ? Long.compare(a.ageFrom, b.ageFrom)
        : Long.compare(a.place, b.place);
  }

  int size() {
    return tasks.size();
  }

  /** The oldest task; there must be one. */
  Task head() {
    if (head == null) {
      head = tasks.first();
    }
    return head;
  }

  void add(Task task) {
    tasks.add(task);
    if (head != null && byAge(task, head) < 0) {
      head = task;
    }
  }

  void remove(Task task) {
    tasks.remove(task);
    if (task == head) {
      head = null;
    }
  }
}
