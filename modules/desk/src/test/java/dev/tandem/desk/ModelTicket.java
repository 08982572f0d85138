package dev.tandem.desk;

import static dev.tandem.desk.model.Event.Status.CANCELLED;
import static dev.tandem.desk.model.Event.Status.IN_SERVICE;
import static dev.tandem.desk.model.Event.Status.ON_HOLD;
import static dev.tandem.desk.model.Event.Status.RESOLVED;
import static dev.tandem.desk.model.Event.Status.WAITING;
import static dev.tandem.desk.model.Event.Status.WITH_BOT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Name;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.model.Stage;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One ticket of the {@link Model}, by the rules in docs/integrate/api.md and the contract. */
final class ModelTicket {

  final Instant firstHeardOf;
  final Set<String> declinedBy = new HashSet<>();
  final List<ModelAttempt> attempts = new ArrayList<>();
  final List<String> story = new ArrayList<>();
  Name type;
  int priority;
  Stage stage;
  String agent;
  boolean picked;
  boolean dormant;
  boolean botIsDown;
  long workSeconds;
  long completions;

  private final Set<Long> owedReports = new HashSet<>();
  private Routing routing;
  private long assignment;
  private int assignments;
  private Instant clock;
  private Instant movedAt;
  private Instant since;
  private Instant timedFrom;
  private Instant newest = Instant.EPOCH;
  private boolean stated;
  private boolean afterBot;
  private boolean firstOffer;
  private boolean reachedAgent;
  private long workSinceOpened;

  ModelTicket(Name type, Instant now) {
    this.type = type;
    this.firstHeardOf = now;
    this.since = now;
  }

  /** The latest, or one that is over and matters to nothing. */
  private ModelAttempt attempt() {
    ModelAttempt none = new ModelAttempt(type);
    none.owesOutcome = false;
    return attempts.isEmpty() ? none : attempts.get(attempts.size() - 1);
  }

  private void takeOver() {
    if (attempt().isPending()) {
      attempt().end(!botIsDown, false);
    }
    attempt().overtaken = true;
  }

  private void dismiss() {
    attempts.stream().filter(it -> it.owesOutcome).forEach(it -> it.owesOutcome = false);
  }

  /** The agent lets it go without having served it. */
  void ringOut() {
    reachedAgent &= !firstOffer;
  }

  /** Whether it may be only an offer. No story here lasts as long as the longest offer. */
  boolean mayBeRinging() {
    return stage == Stage.IN_SERVICE && workSinceOpened == 0;
  }

  void agentLeft(Instant now) {
    boolean unseen = !stated && mayBeRinging() && !now.isAfter(since.plusSeconds(60));
    putBack(unseen, now);
  }

  private void putBack(boolean unserved, Instant at) {
    if (unserved) {
      ringOut();
    }
    enter(Stage.WAITING, unserved ? since : at);
  }

  void advance(Instant now) {
    clock = now;
    if (stage == Stage.WITH_BOT
        && (routing != null || !attempts.isEmpty())
        && !now.isBefore(timedFrom.plus(Model.BOT_TIMEOUT))) {
      attempt().timedOut |= attempt().owesOutcome;
      enter(Stage.WAITING, timedFrom.plus(Model.BOT_TIMEOUT));
    } else if (stage == Stage.IN_SERVICE
        && !now.isBefore(timedFrom.plus(Model.ASSIGNMENT_TIMEOUT))) {
      dormant = picked;
      if (!picked) {
        putBack(!stated && mayBeRinging(), timedFrom.plus(Model.ASSIGNMENT_TIMEOUT));
      }
    }
  }

  void routed(NewTask task, Routing given, Instant now) {
    story.add("routed to " + given.bot());
    if (stage != null && (routing != null || stage != Stage.WITH_BOT)) {
      assertThat(given.bot()).isEqualTo(routing == null ? null : routing.bot());
      return;
    }
    routing = given;
    clock = now;
    describe(task.type(), task.priority() == 0 ? priority : task.priority());
    if (attempt().isPending()) {
      attempt().end(false, false);
      attempt().cost = 0;
      attempt().reported = true;
      attempt().notRun = true;
    }
    if (given.bot() != null) {
      attempts.add(new ModelAttempt(type));
    }
    timedFrom = now;
    enter(given.bot() != null ? Stage.WITH_BOT : Stage.WAITING, now);
  }

  void give(String seat, boolean byHand, Instant at, Instant now) {
    takeOver();
    firstOffer = !reachedAgent;
    enter(Stage.IN_SERVICE, at);
    agent = seat;
    picked = byHand;
    dormant = false;
    reachedAgent = true;
    timedFrom = now;
    assignment = -1;
    assignments++;
  }

  /** The client learns the id of the present assignment. */
  void told(long id) {
    assertThat(assignment).isIn(-1L, id);
    assignment = id;
    owedReports.add(id);
  }

  void enter(Stage next, Instant at) {
    story.add("  " + next);
    stage = next;
    since = at;
    movedAt = clock;
    stated = false;
  }

  boolean reported(Event.OnTask event, Instant now) {
    story.add(event.toString());
    if (event instanceof Event.BotOutcome outcome) {
      return botOutcome(outcome, now);
    }
    if (event instanceof Event.WorkOutcome outcome) {
      return workOutcome(outcome, now);
    }
    boolean cancelling = event instanceof Event.TaskCancelled;
    if (stage.isOpen() != cancelling) {
      return false;
    }
    if (cancelling) {
      cancel(now);
    } else {
      reopen();
      enter(Stage.WAITING, now);
    }
    return true;
  }

  boolean updated(Event.TaskUpdated update, Instant now) {
    if (!update.asOf().isAfter(newest) || isEcho(update)) {
      return false;
    }
    story.add(update.toString());
    newest = update.asOf();
    describe(update.type(), update.priority());
    boolean byPerson =
        update.work() == null ? !update.agent().isEmpty() && !afterBot : !update.work().isZero();
    boolean closed = stage != null && !stage.isOpen();
    if (!closed || update.status() != status() || (stage == Stage.CLOSED_BY_BOT && byPerson)) {
      if (closed) {
        reopen();
      }
      move(update, now);
    }
    stated = true;
    return true;
  }

  private boolean isEcho(Event.TaskUpdated update) {
    boolean theirs = stage == Stage.IN_SERVICE && agent.equals(update.agent());
    if (update.status() == IN_SERVICE
        && !theirs
        && assignments > (stage == Stage.IN_SERVICE ? 1 : 0)) {
      return !stated && update.asOf().isBefore(movedAt);
    }
    boolean transfer =
        stage == Stage.IN_SERVICE && update.status() == WAITING && !update.type().equals(type);
    return stage != null
        && !stated
        && update.asOf().isBefore(since)
        && update.status().compareTo(status()) < 0
        && !transfer;
  }

  private Event.Status status() {
    return Event.Status.valueOf(stage.name().replaceFirst("CLOSED.*", "RESOLVED"));
  }

  private void move(Event.TaskUpdated update, Instant now) {
    Event.Status status = update.status();
    boolean unworked = update.work() == null || update.work().isZero();
    boolean botsOwn =
        status == RESOLVED
            && update.agent().isEmpty()
            && unworked
            && (stage == Stage.WITH_BOT
                || (attempt().isLeftToBot() && !(stage == Stage.WAITING && stated)));
    boolean theirs = stage == Stage.IN_SERVICE && agent.equals(update.agent());
    if (Duration.ZERO.equals(update.work())
        && mayBeRinging()
        && (status == WAITING || (status == IN_SERVICE && !theirs))) {
      ringOut();
    }
    workSinceOpened += unworked ? 0 : update.work().toSeconds();
    if (status == WAITING && attempt().isPending()) {
      attempt().end(true, false);
    } else if (status == ON_HOLD && !update.agent().isEmpty()) {
      takeOver();
      agent = update.agent();
      reachedAgent |=
          stage == Stage.WAITING ? update.work() != null : stage == Stage.WITH_BOT && !unworked;
    }
    if (status == IN_SERVICE && theirs) {
      timedFrom = now;
      dormant = false;
    } else if (status == IN_SERVICE) {
      reachedAgent |= stage == null;
      release();
      give(update.agent(), true, now, now);
    } else if (botsOwn) {
      if (!attempt().isLeftToBot() && !attempt().isBackAfterSuccess() && routing != null) {
        attempts.add(new ModelAttempt(type));
      }
      if (attempt().isLeftToBot() || attempt().isBackAfterSuccess()) {
        attempt().end(true, true);
      }
      close(Stage.CLOSED_BY_BOT, now);
    } else if (status == RESOLVED) {
      complete(update.work(), now);
      agent = update.agent().isEmpty() ? agent : update.agent();
    } else if (status == CANCELLED) {
      cancel(now);
    } else {
      if (status == WITH_BOT) {
        toBot(now);
      }
      release();
      enter(Stage.valueOf(status.name()), now);
    }
  }

  private void toBot(Instant now) {
    if (stage == Stage.WITH_BOT) {
      return;
    }
    timedFrom = now;
    boolean fromPerson = reachedAgent && (attempts.isEmpty() || attempt().overtaken);
    if (attempt().isLeftToBot()) {
      attempt().timedOut = false;
      attempt().judged = false;
    } else if (!attempt().isBackAfterSuccess() && (fromPerson || (routing != null && stated))) {
      attempts.add(new ModelAttempt(type));
    }
  }

  private void describe(Name newType, int newPriority) {
    if (!newType.equals(type)) {
      declinedBy.clear();
    }
    type = newType;
    priority = newPriority;
  }

  private boolean botOutcome(Event.BotOutcome outcome, Instant now) {
    boolean resolved = outcome.state() == AttemptState.SUCCEEDED;
    boolean error = outcome.state() == AttemptState.ERRED;
    ModelAttempt attempt = attempt();
    boolean withBot = stage == Stage.WITH_BOT && (routing != null || !attempts.isEmpty());
    if (attempts.isEmpty() && !withBot) {
      return false;
    }
    if (withBot && attempt.isBackAfterSuccess()) {
      attempt.cost += outcome.cost() == null ? 0 : outcome.cost();
      attempt.end(true, resolved);
      attempt.reported = true;
    } else if (attempt.owesOutcome
        || (withBot ? resolved || attempt.overtaken || attempts.isEmpty() : attempt.notRun)) {
      if (!attempt.owesOutcome) {
        attempt = new ModelAttempt(type);
        attempts.add(attempt);
      }
      attempt.cost = outcome.cost() == null ? attempt.cost : outcome.cost();
      attempt.end(!error && stage != Stage.CANCELLED, resolved && stage != Stage.CANCELLED);
      attempt.reported = true;
    } else if (!withBot) {
      boolean excused =
          error
              && (attempt.timedOut || (attempt.judged && !attempt.credited && !attempt.withdrawn));
      if (attempt.reported || !(excused || outcome.cost() != null)) {
        attempt.reported |=
            attempt.judged
                && !attempt.timedOut
                && !error
                && resolved == (attempt.credited || attempt.withdrawn);
        return false;
      }
      attempt.reported = true;
      attempt.cost = outcome.cost() == null ? attempt.cost : outcome.cost();
      attempt.judged &= !excused;
      attempt.timedOut &= !excused;
      return true;
    }
    if (resolved && stage.isOpen()) {
      close(Stage.CLOSED_BY_BOT, now);
    } else if (resolved
        && stage == Stage.CLOSED_BY_AGENT
        && stated
        && agent == null
        && workSinceOpened == 0) {
      enter(Stage.CLOSED_BY_BOT, since);
    } else if (stage == Stage.WITH_BOT) {
      enter(Stage.WAITING, now);
    }
    return true;
  }

  private boolean workOutcome(Event.WorkOutcome outcome, Instant now) {
    boolean byHand = outcome.assignment() == 0;
    if (byHand ? !stage.isOpen() : !owedReports.remove(outcome.assignment())) {
      return false;
    }
    workSeconds += outcome.work().toSeconds();
    workSinceOpened += outcome.work().toSeconds();
    completions += outcome.completed() && workSinceOpened > 0 ? 1 : 0;
    if (outcome.completed() && stage.isOpen()) {
      complete(outcome.work(), now);
    } else if (stage == Stage.IN_SERVICE && assignment == outcome.assignment()) {
      if (outcome.declined()) {
        declinedBy.add(agent);
      }
      putBack(outcome.declined() || mayBeRinging(), now);
    }
    return true;
  }

  private void complete(Duration work, Instant now) {
    boolean onlyThanks = afterBot && work != null && workSinceOpened == 0;
    takeOver();
    if (onlyThanks && attempt().withdrawn) {
      attempt().end(true, true);
      attempt().overtaken = false;
    }
    close(onlyThanks ? Stage.CLOSED_BY_BOT : Stage.CLOSED_BY_AGENT, now);
  }

  private void cancel(Instant now) {
    dismiss();
    owedReports.clear();
    enter(Stage.CANCELLED, now);
  }

  private void reopen() {
    afterBot = stage == Stage.CLOSED_BY_BOT;
    for (ModelAttempt attempt : attempts) {
      attempt.withdrawn |= attempt.credited;
      attempt.credited = false;
    }
    dismiss();
    stated = false;
    reachedAgent = false;
    workSinceOpened = 0;
    owedReports.clear();
    declinedBy.clear();
    stage = Stage.ON_HOLD;
  }

  private void close(Stage closed, Instant now) {
    release();
    enter(closed, now);
  }

  private void release() {
    if (stage == Stage.IN_SERVICE) {
      owedReports.remove(assignment);
    }
  }
}
