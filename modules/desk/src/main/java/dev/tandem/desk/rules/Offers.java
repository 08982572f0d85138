package dev.tandem.desk.rules;

import dev.tandem.desk.model.Agent;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Nanos;
import dev.tandem.desk.state.Task;
import dev.tandem.desk.state.TaskOrder;
import dev.tandem.desk.state.TypeState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The tasks among which a policy may choose for an agent: at most one from each queue, and all of
 * the same standing. That is first their priority, and then whom they are kept for.
 */
final class Offers {

  /** A free agent who has not come for their task by then is not asking for work. */
  private static final long KEPT_FOR = 60 * Nanos.PER_SECOND;

  private final DeskState desk;
  private final List<Task> best = new ArrayList<>();

  Offers(DeskState desk) {
    this.desk = desk;
  }

  /** Valid until the next call. A task that is past {@code max_wait} is offered alone. */
  List<Task> to(Agent agent) {
    best.clear();
    if (desk.places.waiting() == 0) {
      return best;
    }
    Predicate<Task> willing = task -> !task.rank().declinedBy().contains(agent.person());
    Task oldest = null;
    long highest = Long.MIN_VALUE;
    List<TypeState> types = desk.types.active();
    for (int i = 0; i < types.size(); i++) {
      TypeState type = types.get(i);
      Task first =
          type.queue().size() > 0 && agent.canServe(type.name())
              ? type.queue().oldest(willing)
              : null;
      if (first == null) {
        continue;
      }
      oldest = oldest == null || TaskOrder.byAge(first, oldest) < 0 ? first : oldest;
      Task next = next(type, agent.person(), willing);
      long standing = standing(next, agent.person());
      if (standing > highest) {
        best.clear();
      }
      if (standing >= highest) {
        highest = standing;
        best.add(next);
      }
    }
    boolean overdue =
        oldest != null
            && desk.config().hasMaxWait()
            && desk.ageOf(oldest) >= Nanos.of(desk.config().getMaxWait());
    return oldest != null && overdue ? List.of(oldest) : best;
  }

  private Task next(TypeState type, String person, Predicate<Task> willing) {
    Task next = Objects.requireNonNull(type.queue().next(willing));
    if (desk.places.keptFor.isEmpty()) {
      return next;
    }
    Stream<Task> theirs =
        desk.places.keptFor.of(person).stream().filter(task -> task.type() == type);
    Task anybodys = type.queue().next(willing.and(task -> affinity(task, person) >= 0));
    return Stream.concat(theirs, Stream.of(next, anybodys == null ? next : anybodys))
        .min(
            Comparator.<Task>comparingLong(task -> -standing(task, person))
                .thenComparing(TaskOrder::byAge))
        .orElseThrow();
  }

  private long standing(Task task, String person) {
    return 3L * task.rank().priority() + affinity(task, person);
  }

  /** 1 if the task is kept for this person, and -1 if for another who is still free to take it. */
  private int affinity(Task task, String person) {
    String keptFor = task.rank().keptFor();
    if (keptFor.isEmpty()) {
      return 0;
    }
    if (keptFor.equals(person)) {
      return 1;
    }
    return desk.now() - task.position().heardAt() < KEPT_FOR
            && desk.roster.freeSeatOf(keptFor) != null
        ? -1
        : 0;
  }
}
