package dev.tandem.desk.state;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Waiting tasks in order. Nearly all are ordered by age alone and join at the back, or return to
 * the front, which costs constant time. The rest are kept in trees beside them.
 */
public final class TaskOrder {

  private final TaskList inOrder = new TaskList(TaskList.Links.STAGE);

  /** Plain tasks that belong in the middle, such as a slow bot's failures. */
  private final TreeSet<Task> inBetween = new TreeSet<>(TaskOrder::byAge);

  // Each task whose rank is not plain is in both of these.
  private final TreeSet<Task> othersByAge = new TreeSet<>(TaskOrder::byAge);
  private final TreeSet<Task> othersByRank = new TreeSet<>(TaskOrder::byRank);

  /** Negative when {@code a} arrived before {@code b}. */
  public static int byAge(Task a, Task b) {
    return a.rank().ageFrom() != b.rank().ageFrom()
        ? Long.compare(a.rank().ageFrom(), b.rank().ageFrom())
        : Long.compare(a.rank().place(), b.rank().place());
  }

  static int byRank(Task a, Task b) {
    int priority = Integer.compare(b.rank().priority(), a.rank().priority());
    return priority != 0 ? priority : byAge(a, b);
  }

  /** The oldest task. Only one that is not {@linkplain Rank#isPlain plain} can be refused. */
  @Nullable Task oldest(Predicate<Task> wanted) {
    return first(othersByAge, TaskOrder::byAge, wanted);
  }

  /** The same among those of the highest priority. */
  @Nullable Task next(Predicate<Task> wanted) {
    return first(othersByRank, TaskOrder::byRank, wanted);
  }

  int size() {
    return inOrder.size() + inBetween.size() + othersByAge.size();
  }

  /** The oldest, up to so many. */
  List<Task> first(int count) {
    Stream<Task> plain =
        Stream.iterate(inOrder.first(), Objects::nonNull, task -> task.nextInStage);
    return Stream.of(plain, inBetween.stream(), othersByAge.stream())
        .flatMap(part -> part.limit(count))
        .sorted(TaskOrder::byAge)
        .limit(count)
        .toList();
  }

  void add(Task task) {
    Task first = inOrder.first();
    Task last = inOrder.last();
    if (!task.rank().isPlain()) {
      othersByAge.add(task);
      othersByRank.add(task);
    } else if (first == null || byAge(task, first) < 0) {
      inOrder.prepend(task);
    } else if (last == null || byAge(task, last) > 0) {
      inOrder.append(task);
    } else {
      inBetween.add(task);
    }
  }

  void remove(Task task) {
    if (!task.rank().isPlain()) {
      othersByAge.remove(task);
      othersByRank.remove(task);
    } else if (task == inOrder.first() || !inBetween.remove(task)) {
      inOrder.remove(task);
    }
  }

  private @Nullable Task first(
      SortedSet<Task> others, Comparator<Task> order, Predicate<Task> wanted) {
    Task plain = inOrder.first();
    if (!inBetween.isEmpty() && (plain == null || byAge(inBetween.first(), plain) < 0)) {
      plain = inBetween.first();
    }
    if (!others.isEmpty()) {
      for (Task other : others) {
        if (plain != null && order.compare(plain, other) < 0) {
          break;
        }
        if (wanted.test(other)) {
          return other;
        }
      }
    }
    return plain;
  }
}
