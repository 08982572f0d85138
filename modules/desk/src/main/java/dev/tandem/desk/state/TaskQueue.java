package dev.tandem.desk.state;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One type's waiting tasks. A task that people keep passing over for later ones is probably gone
 * from the ticket system. It keeps its place, should an agent ask for work, but is counted apart.
 */
public final class TaskQueue {
  /** The picks that any task may miss. */
  private static final int GRACE = 3;

  /** And those for each task ahead of it. Picking at random outlasts them for one task in fifty. */
  private static final int GRACE_PER_TASK = 4;

  final TaskOrder live = new TaskOrder();
  private final TaskOrder passedOver = new TaskOrder();
  private long picks;

  /** For {@link Places} alone: this queue's part of its sum of the same name. */
  long joinedMillis;

  /** The oldest task that is wanted. */
  public @Nullable Task oldest(Predicate<Task> wanted) {
    return first(live.oldest(wanted), passedOver.oldest(wanted), TaskOrder::byAge);
  }

  /** The same among those of the highest priority. */
  public @Nullable Task next(Predicate<Task> wanted) {
    return first(live.next(wanted), passedOver.next(wanted), TaskOrder::byRank);
  }

  public int size() {
    return live.size() + passedOver.size();
  }

  /** The oldest of those that are passed over, up to so many. */
  public List<Task> passedOver(int count) {
    return passedOver.first(count);
  }

  /** How many tasks people have taken without being assigned them. */
  public long picks() {
    return picks;
  }

  public void setPicks(long count) {
    picks = count;
  }

  /** The {@link Position#turn} of a task that joins now. */
  long nextTurn() {
    return picks + allowance();
  }

  /** A task that should have been taken before this one, and long since, if there is one. */
  @Nullable Task overdueBefore(Task picked) {
    Task head = live.next(task -> true);
    if (head == null || TaskOrder.byRank(head, picked) >= 0) {
      return null;
    }
    // A task that an older release stored has no turn. The count of picks began after it joined.
    long turn = head.position().turn();
    return picks >= (turn == 0 ? allowance() : turn) ? head : null;
  }

  void add(Task task) {
    orderOf(task).add(task);
  }

  void remove(Task task) {
    orderOf(task).remove(task);
  }

  private long allowance() {
    return GRACE + (long) GRACE_PER_TASK * live.size();
  }

  private TaskOrder orderOf(Task task) {
    return task.position().isPassedOver() ? passedOver : live;
  }

  private static @Nullable Task first(
      @Nullable Task one, @Nullable Task other, Comparator<Task> order) {
    return other == null || (one != null && order.compare(one, other) < 0) ? one : other;
  }
}
