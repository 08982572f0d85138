package dev.tandem.policy.price;

import static dev.tandem.policy.price.MemoryLayout.OfDesk.UNSEEN;
import static dev.tandem.policy.price.MemoryLayout.OfDesk.USUAL_PEOPLE;

import dev.tandem.api.DeskView;
import dev.tandem.api.Memory;
import dev.tandem.api.TeamView;
import dev.tandem.api.TypeView;
import dev.tandem.api.WaitView;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a new task of one type would meet, among the people who can serve it.
 *
 * @param people those on duty or, while the desk is closed, those who usually are
 * @param seats theirs
 * @param freeSeats those of them that hold no task
 * @param waiting the tasks in all queues
 * @param work the seconds of waiting work that will fall to these people
 */
record Congestion(double people, double seats, double freeSeats, int waiting, double work) {

  /** For one type, or with none, for the desk as a whole. */
  static Congestion of(DeskView desk, @Nullable TypeView type, double deskHandling) {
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
    boolean closed = !desk.openingHours().isOpen(desk.now());
    boolean expected = closed || (people == 0 && worksUnseen(desk));
    int waiting = 0;
    double work = 0;
    List<TypeView> types = desk.types();
    for (int i = 0; i < types.size(); i++) {
      TypeView other = types.get(i);
      if (other.waiting() > 0) {
        double share = expected || type == null ? 1 : overlap(desk, other, type);
        waiting += other.waiting();
        work += share * other.waiting() * new Demand(desk, other).handling(deskHandling);
      }
    }
    if (!expected) {
      return new Congestion(people, seats, freeSeats, waiting, work);
    }
    double usual = Math.max(1, desk.memory().get(USUAL_PEOPLE));
    // The tasks that unseen people have in hand look as if they were still waiting.
    double untouched = closed ? 1 : Math.max(0, 1 - usual / waiting);
    return new Congestion(usual, usual, 0, waiting, untouched * work);
  }

  /** Learns who is usually there when a task is served. */
  static void noteService(DeskView desk, WaitView wait) {
    Memory memory = desk.memory();
    boolean unseen = desk.agentsOnDuty(wait.type()) == 0;
    boolean first = memory.get(USUAL_PEOPLE) == 0;
    Recent.blend(memory, UNSEEN, unseen ? 1 : 0, first);
    double people = unseen ? memory.get(USUAL_PEOPLE) : desk.peopleOnDuty();
    if (unseen && wait.length().orElse(Duration.ZERO).compareTo(desk.slot()) < 0) {
      // It did not wait, so the others were in hand too. If that is only presumed, there is a
      // limit.
      people = 1 + desk.types().stream().mapToInt(TypeView::waiting).sum();
      people = wait.length().isPresent() ? people : Math.min(people, Tuning.LATEST);
    }
    Recent.blend(memory, USUAL_PEOPLE, Math.max(1, people), first);
  }

  /** Whether tasks mostly get done by people whom the desk is never told of. */
  static boolean worksUnseen(DeskView desk) {
    return desk.memory().get(UNSEEN) > 0.5;
  }

  /** Whether nobody can serve the task, and nobody is known to be coming. */
  boolean isUnstaffed() {
    return people == 0;
  }

  Pace pace(double deskHandling) {
    return new Pace(deskHandling, people);
  }

  /**
   * How long the work in the way will take. Work yet to come will queue up behind it, unless many
   * seats are free, so that counts for a few tasks too.
   */
  double delay(double deskHandling) {
    double busy = Math.exp(-freeSeats / Math.sqrt(seats));
    return (work / deskHandling + Tuning.BUSY * busy) * pace(deskHandling).gap();
  }

  /** The share of one type's people who can serve another too. */
  private static double overlap(DeskView desk, TypeView one, TypeView other) {
    double all = desk.peopleOnDuty(one, one);
    return all == 0 ? 0 : desk.peopleOnDuty(one, other) / all;
  }
}
