package dev.tandem.policy.price.estimate;

import static dev.tandem.policy.price.basis.Constant.IDLE_DECAY;
import static dev.tandem.policy.price.basis.Constant.MOST_UNSEEN;
import static dev.tandem.policy.price.basis.Constant.RECENT_STAFF;
import static dev.tandem.policy.price.basis.Constant.STAFF_MEMORY;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.AVERAGE_PEOPLE;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.UNSEEN;
import static dev.tandem.policy.price.basis.MemoryLayout.OfDesk.USUAL_PEOPLE;

import dev.tandem.api.DeskView;
import dev.tandem.api.Memory;
import dev.tandem.api.TeamView;
import dev.tandem.api.TypeView;
import dev.tandem.api.WaitView;
import dev.tandem.policy.price.basis.Recent;
import dev.tandem.policy.price.basis.Tuning;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The people who would do a task.
 *
 * @param people those on duty who can serve it or, if {@code presumed}, those who usually are
 * @param freeSeats their seats that hold no task
 * @param presumed whether the desk is closed, or is never told who is at work
 */
public record Staff(double people, double seats, double freeSeats, boolean presumed) {

  /** For one type, or with none, for the desk as a whole. */
  public static Staff of(DeskView desk, @Nullable TypeView type) {
    List<TeamView> teams = desk.teams();
    double people = 0;
    double seats = 0;
    double freeSeats = 0;
    for (int i = 0; i < teams.size(); i++) {
      TeamView team = teams.get(i);
      if (type == null || team.canServe(type)) {
        people += team.people();
        seats += team.seats();
        freeSeats += team.freeSeats();
      }
    }
    boolean presumed =
        !desk.openingHours().isOpen(desk.now()) || (people == 0 && worksUnseen(desk));
    return presumed ? usual(desk) : new Staff(people, seats, freeSeats, false);
  }

  /** Those who are usually there when a task is served, with all their seats taken. */
  private static Staff usual(DeskView desk) {
    double people = Math.max(1, desk.memory().get(USUAL_PEOPLE));
    return new Staff(people, people, 0, true);
  }

  /** Learns who is there when a task is served. */
  public static void noteService(DeskView desk, WaitView wait, Tuning tuning) {
    Memory memory = desk.memory();
    boolean unseen = desk.agentsOnDuty(wait.type()) == 0;
    double recent = memory.get(USUAL_PEOPLE) == 0 ? 1 : tuning.of(RECENT_STAFF);
    Recent.blend(memory, UNSEEN, unseen ? 1 : 0, recent);
    double people = unseen ? memory.get(USUAL_PEOPLE) : desk.peopleOnDuty();
    if (unseen && wait.length().orElse(Duration.ZERO).compareTo(desk.slot()) < 0) {
      // It did not wait, so the others were in hand too.
      people = 1 + desk.types().stream().mapToInt(TypeView::waiting).sum();
      people = wait.length().isPresent() ? people : Math.min(people, tuning.of(MOST_UNSEEN));
    }
    Recent.blend(memory, USUAL_PEOPLE, Math.max(1, people), recent);
    double services = tuning.of(STAFF_MEMORY) * average(desk);
    if (services > 0) {
      Recent.blend(
          memory,
          AVERAGE_PEOPLE,
          Math.max(1, people),
          memory.get(AVERAGE_PEOPLE) == 0 ? 1 : Math.min(services, desk.reachedAgent() + 1.0));
    }
  }

  /** The desk's people over a day or so. Until that is known, those on duty or usually there. */
  public static double average(DeskView desk) {
    double known = desk.memory().get(AVERAGE_PEOPLE);
    return known > 0 ? known : desk.peopleOnDuty() > 0 ? desk.peopleOnDuty() : usual(desk).people;
  }

  /** Whether tasks mostly get done by people whom the desk is never told of. */
  public static boolean worksUnseen(DeskView desk) {
    return desk.memory().get(UNSEEN) > 0.5;
  }

  /** Whether nobody can serve the task, and nobody is known to be coming. */
  public boolean isAbsent() {
    return people == 0;
  }

  /** From 1 when every seat is taken, falling to nothing as more are free than chance takes up. */
  public double busy(Tuning tuning) {
    return isAbsent() ? 1 : Math.exp(-tuning.of(IDLE_DECAY) * freeSeats / Math.sqrt(seats));
  }

  /**
   * These people on an average shift. A queue outlasts the shift in which it forms, and a second of
   * work should not cost more just because few are on duty now.
   */
  public double onAverage(DeskView desk) {
    return average(desk)
        * (presumed || isAbsent() ? 1 : people / Math.max(people, desk.peopleOnDuty()));
  }

  /** The share of the waiting work that nobody has begun, as far as can be told. */
  public double untouched(DeskView desk, int waiting) {
    if (!presumed) {
      return 1;
    }
    if (!desk.openingHours().isOpen(desk.now())) {
      // Before anyone has been seen at work, there is no telling whether a backlog is large.
      return desk.memory().get(USUAL_PEOPLE) == 0 ? 0 : 1;
    }
    // The tasks that unseen people have in hand look as if they were still waiting.
    return Math.max(0, 1 - people / waiting);
  }

  /** The share of another type's people who can serve this task's type too. */
  public double overlap(DeskView desk, TypeView other, @Nullable TypeView type) {
    if (presumed || type == null) {
      return 1;
    }
    double all = desk.peopleOnDuty(other, other);
    return all == 0 ? 0 : desk.peopleOnDuty(other, type) / all;
  }
}
