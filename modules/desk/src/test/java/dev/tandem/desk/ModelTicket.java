package dev.tandem.desk;

import static dev.tandem.desk.model.Event.Status.CANCELLED;
import static dev.tandem.desk.model.Event.Status.IN_SERVICE;
import static dev.tandem.desk.model.Event.Status.ON_HOLD;
import static dev.tandem.desk.model.Event.Status.RESOLVED;
import static dev.tandem.desk.model.Event.Status.WAITING;
import static dev.tandem.desk.model.Event.Status.WITH_BOT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.model.Stage;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;

/** One ticket of the {@link Model}, by the rules in docs/integrate/api.md. */
final class ModelTicket {

  static final double COST = 1;
  static final double FEE = 0.5;

  final Instant firstHeardOf;
  final Set<String> declinedBy = new HashSet<>();
  Name type;
  Name routedAs;
  int priority;
  Stage stage;
  String agent;
  boolean picked;
  boolean dormant;
  boolean judged;
  boolean credited;
  long workSeconds;
  long completions;

  private final Set<Long> owedReports = new HashSet<>();
  private Routing routing;
  private double cost;
  private boolean botOwesOutcome;
  private boolean overdue;
  private boolean botReported;
  private boolean failedByUpdate;
  private long assignment;
  private int assignments;
  private Instant clock;
  private Instant movedAt;
  private Instant since;
  private Instant timedFrom;
  private Instant newest = Instant.EPOCH;
  private boolean stated;
  private boolean reopened;
  private boolean afterBot;
  private boolean withdrawn;
  private boolean reachedAgent;
  private long workSinceOpened;

  ModelTicket(Name type, Instant now) {
    this.type = type;
    this.firstHeardOf = now;
    this.since = now;
  }

  double charge() {
    return cost + (credited || (botOwesOutcome && !overdue) ? FEE : 0);
  }

  void advance(Instant now) {
    clock = now;
    if (stage == Stage.WITH_BOT
        && botOwesOutcome
        && !now.isBefore(timedFrom.plus(Model.BOT_TIMEOUT))) {
      overdue = true;
      enter(Stage.WAITING, timedFrom.plus(Model.BOT_TIMEOUT));
    } else if (stage == Stage.IN_SERVICE
        && !now.isBefore(timedFrom.plus(Model.ASSIGNMENT_TIMEOUT))) {
      dormant = picked;
      if (!picked) {
        enter(Stage.WAITING, timedFrom.plus(Model.ASSIGNMENT_TIMEOUT));
      }
    }
  }

  void routed(NewTask task, Routing given, Instant now) {
    if (stage != null && (routing != null || stage != Stage.WITH_BOT)) {
      assertThat(given.bot()).isEqualTo(routing == null ? null : routing.bot());
      return;
    }
    routing = given;
    routedAs = task.type();
    clock = now;
    describe(task.type(), task.priority() == 0 ? priority : task.priority());
    botOwesOutcome = given.bot() != null;
    cost = botOwesOutcome ? COST : 0;
    timedFrom = now;
    enter(botOwesOutcome ? Stage.WITH_BOT : Stage.WAITING, now);
  }

  void give(String seat, boolean byHand, Instant at, Instant now) {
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
    stage = next;
    since = at;
    movedAt = clock;
    stated = false;
  }

  boolean reported(Event.OnTask event, Instant now) {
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
            && (stage == Stage.WITH_BOT || (botOwesOutcome && !reachedAgent));
    workSinceOpened += unworked ? 0 : update.work().toSeconds();
    if (botOwesOutcome
        && !botsOwn
        && (status == WAITING
            || status == IN_SERVICE
            || status == RESOLVED
            || (status == ON_HOLD && !update.agent().isEmpty()))) {
      botOwesOutcome = false;
      judged = true;
      failedByUpdate = true;
    }
    reachedAgent |=
        status == ON_HOLD
            && stage == Stage.WAITING
            && update.work() != null
            && !update.agent().isEmpty();
    if (status == IN_SERVICE && stage == Stage.IN_SERVICE && agent.equals(update.agent())) {
      timedFrom = now;
      dormant = false;
    } else if (status == IN_SERVICE) {
      release();
      give(update.agent(), true, now, now);
    } else if (botsOwn) {
      if (routing != null && routing.bot() != null && !reachedAgent && reopened == afterBot) {
        botOwesOutcome = false;
        failedByUpdate = false;
        judged = true;
        credited = true;
      }

      close(Stage.CLOSED_BY_BOT, now);
    } else if (status == RESOLVED) {
      complete(update.work(), now);
    } else if (status == CANCELLED) {
      cancel(now);
    } else {
      timedFrom = stage == Stage.WITH_BOT ? timedFrom : now;
      overdue &= status != WITH_BOT;
      release();
      enter(Stage.valueOf(status.name()), now);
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
    if (stage == Stage.WITH_BOT && routing != null && !botOwesOutcome && !outcome.resolved()) {
      enter(Stage.WAITING, now);
      return true;
    }
    boolean excused = failedByUpdate && outcome.error();
    if (botReported
        || routing == null
        || routing.bot() == null
        || !(botOwesOutcome || excused || outcome.cost() != null)) {
      return false;
    }
    botReported = true;
    cost = outcome.cost() == null ? cost : outcome.cost();
    judged &= !excused;
    if (botOwesOutcome) {
      botOwesOutcome = false;
      judged = !outcome.error();
      credited = outcome.resolved();
      if (credited && stage.isOpen()) {
        close(Stage.CLOSED_BY_BOT, now);
      } else if (stage == Stage.WITH_BOT) {
        enter(Stage.WAITING, now);
      }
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
    completions += outcome.completed() && (!reopened || workSinceOpened > 0) ? 1 : 0;
    botOwesOutcome &= !byHand || overdue;
    if (outcome.completed() && stage.isOpen()) {
      complete(outcome.work(), now);
    } else if (stage == Stage.IN_SERVICE && assignment == outcome.assignment()) {
      if (outcome.declined()) {
        declinedBy.add(agent);
      }
      enter(Stage.WAITING, now);
    }
    return true;
  }

  private void complete(Duration work, Instant now) {
    boolean onlyThanks = afterBot && work != null && workSinceOpened == 0;
    credited |= onlyThanks && withdrawn;
    close(onlyThanks ? Stage.CLOSED_BY_BOT : Stage.CLOSED_BY_AGENT, now);
  }

  private void cancel(Instant now) {
    botOwesOutcome = false;
    owedReports.clear();
    enter(Stage.CANCELLED, now);
  }

  private void reopen() {
    reopened = true;
    afterBot = stage == Stage.CLOSED_BY_BOT;
    withdrawn |= credited;
    credited = false;
    botOwesOutcome = false;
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
