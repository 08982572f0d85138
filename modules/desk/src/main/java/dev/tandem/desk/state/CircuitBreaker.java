package dev.tandem.desk.state;

import dev.tandem.api.Name;
import dev.tandem.desk.model.AttemptState;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Takes a bot out of use while it errs or hangs, and tells its outages from its failures. An
 * answer, however late and whether it resolved the task or not, brings it back. If most of its
 * recent attempts have still erred, that earns it only the next probe at once.
 *
 * <p>It errs when most of its attempts do: those since its last answer, or all its recent ones.
 * Errors come back sooner than answers, so the attempts that are still out count in its favour. It
 * hangs when more attempts in a row go unanswered than is its habit, for longer than is its habit.
 *
 * <p>In numbers, at least half of its attempts must have erred: five or more since its last answer,
 * or eight or more of its recent ones. Or five in a row must have gone unanswered for three times
 * its usual delay, and at least 30 seconds. A bot that is often silent is allowed a longer run, and
 * one that has given fewer than about eight answers is allowed twice {@code bot_timeout}.
 *
 * <p>While down it gets one task as a probe after half the time that it has been down, from 30
 * seconds to 30 minutes. One that errs is also probed after every 200 tasks. An update that queues
 * a task after its timeout is no answer, since that may be the client's own fallback.
 */
public final class CircuitBreaker {

  /** So many errors or unanswered attempts in a row are too many for a bot that always answers. */
  private static final int STRIKES = 5;

  /** For each attempt that usually goes unanswered per answer. Chance passes it once in 10,000. */
  private static final int STRIKES_PER_SILENCE = 9;

  private static final int RECENT_ERRORS = 8;
  private static final int RECENT_ANSWERS = 16;

  /** A habit is known from so many answers. */
  private static final int FEWEST_ANSWERS = 6;

  /** An attempt is overdue after so many times the usual delay. */
  private static final int OVERDUE = 3;

  private static final long SHORTEST_PAUSE = 30 * Nanos.PER_SECOND;
  private static final long LONGEST_PAUSE = 30 * 60 * Nanos.PER_SECOND;

  /** An error costs a customer little, so a busy desk also probes after this many tasks. */
  private static final int TASKS_PER_PROBE = 200;

  /**
   * The attempts since the last answer.
   *
   * @param recoveredAt its last answer in an outage
   */
  public record Streak(long attempts, long errors, long answeredAt, long recoveredAt) {}

  /**
   * The streaks before that, which fade with each answer.
   *
   * @param delay the mean time that an answer takes
   */
  public record Habit(double attempts, double errors, double answers, long delay) {}

  /**
   * A time out of use, which may not have begun yet.
   *
   * @param probedAtTask how many tasks the desk had routed at the last probe
   */
  public record Outage(long since, long nextProbe, long probedAtTask) {}

  public final Name bot;
  private final DeskState desk;
  private Streak streak = new Streak(0, 0, 0, 0);
  private Habit habit = new Habit(0, 0, 0, 0);
  private @Nullable Outage outage;

  /** The tasks that have an {@link AttemptState#UNEXPLAINED} attempt by this bot. */
  final SortedSet<Task> unexplained = new TreeSet<>(Comparator.comparingLong(task -> task.number));

  /** For {@link Unsaved} alone. */
  boolean listedAsUnsaved;

  CircuitBreaker(DeskState desk, Name bot) {
    this.desk = desk;
    this.bot = bot;
  }

  public Streak streak() {
    return streak;
  }

  public Habit habit() {
    return habit;
  }

  public @Nullable Outage outage() {
    return outage;
  }

  public List<Task> unexplained() {
    return unexplained.isEmpty() ? List.of() : List.copyOf(unexplained);
  }

  public boolean isDown() {
    return isDownAt(desk.now());
  }

  boolean isDownAt(long time) {
    return outage != null && time >= outage.since();
  }

  /** What to make of an attempt that began at this time and has timed out. */
  public AttemptState judgeSilence(long startedAt) {
    if (outage != null || startedAt < streak.recoveredAt()) {
      return AttemptState.OVERDUE;
    }
    return habit.answers() > 0 && streak.answeredAt() >= startedAt
        ? AttemptState.SILENT
        : AttemptState.UNEXPLAINED;
  }

  public void attempted() {
    long now = desk.now();
    count(1, 0);
    if (outage != null && isDown()) {
      // The probe may go unanswered, and one stranded customer at a time is enough.
      outage = outage(outage.since(), now + Math.max(pause(outage), timeToAnswer()));
    } else if (outage == null && isSilent()) {
      outage = outage(now + patience(), now + patience() + timeToAnswer());
    }
  }

  /**
   * An attempt was never made, or was taken from the bot. Before it is overdue, that is no fault.
   */
  public void excuse(long startedAt, boolean evenIfOverdue) {
    if (startedAt >= streak.answeredAt()
        && streak.attempts() > 0
        && (evenIfOverdue || desk.now() - startedAt < patience())) {
      count(-1, 0);
      outage = isSilent() || isErring() ? outage : null;
    }
  }

  /**
   * The bot is alive.
   *
   * @param delay how long the answer took, or negative if that is not known
   */
  public void answered(long delay) {
    long now = desk.now();
    Outage present = isDown() ? outage : null;
    // An outage is no habit, but a bot that is often taken for down must come to be known better.
    double errors = (double) streak.errors();
    double others = (double) streak.attempts() - errors;
    if (present != null) {
      errors = Math.min(STRIKES, errors);
      others = Math.min(strikes(), others);
    }
    double keep = 1 - 1.0 / RECENT_ANSWERS;
    double answers = keep * habit.answers() + 1;
    restore(
        new Streak(0, 0, now, present == null ? streak.recoveredAt() : now),
        new Habit(
            keep * habit.attempts() + errors + others,
            keep * habit.errors() + errors,
            answers,
            habit.delay() + (delay < 0 ? 0 : (long) ((double) (delay - habit.delay()) / answers))),
        present);
    if (present != null && isErring()) {
      outage = outage(present.since(), now);
    } else if (present != null) {
      desk.timeline.cut();
      outage = null;
    }
  }

  public void erred() {
    long now = desk.now();
    count(0, 1);
    if (outage != null && isDown()) {
      long nextProbe = Math.min(outage.nextProbe(), now + pause(outage));
      outage = new Outage(outage.since(), nextProbe, outage.probedAtTask());
    } else if (isErring()) {
      outage = outage(now, now + SHORTEST_PAUSE);
    }
  }

  /** What a wrong clock measured is not held against the bot. */
  void setBack(long time) {
    restore(new Streak(0, 0, time, time), new Habit(0, 0, 0, 0), null);
  }

  public void restore(Streak streak, Habit habit, @Nullable Outage outage) {
    this.streak = streak;
    this.habit = habit;
    this.outage = outage;
    desk.unsaved.add(this);
  }

  /** Whether the bot is up, or due for a probe. */
  boolean allowsAttempt() {
    return outage == null
        || !isDown()
        || desk.now() >= outage.nextProbe()
        || (2 * streak.errors() > streak.attempts()
            && desk.totals.tasksRouted() >= outage.probedAtTask() + TASKS_PER_PROBE);
  }

  private void count(int attempts, int errors) {
    restore(
        new Streak(
            streak.attempts() + attempts,
            streak.errors() + errors,
            streak.answeredAt(),
            streak.recoveredAt()),
        habit,
        outage);
  }

  private boolean isErring() {
    double errors = habit.errors() + (double) streak.errors();
    double all = Math.max(habit.attempts() + (double) streak.attempts(), errors + habit.answers());
    return (streak.errors() >= STRIKES && 2 * streak.errors() >= streak.attempts())
        || (errors >= RECENT_ERRORS && 2 * errors >= all);
  }

  private boolean isSilent() {
    return (double) (streak.attempts() - streak.errors()) >= strikes();
  }

  private double strikes() {
    double unanswered = habit.attempts() - habit.errors() - habit.answers();
    return STRIKES + STRIKES_PER_SILENCE * Math.max(0, unanswered) / Math.max(1, habit.answers());
  }

  /** How long an attempt may take. A bot that is not known yet may only be slow. */
  private long patience() {
    long usual = Math.min(habit.delay(), Nanos.LONGEST_SETTING);
    return habit.answers() >= FEWEST_ANSWERS
        ? Math.max(SHORTEST_PAUSE, OVERDUE * usual)
        : 2 * Math.max(timeout(), usual);
  }

  private Outage outage(long since, long nextProbe) {
    return new Outage(since, nextProbe, desk.totals.tasksRouted());
  }

  /** The longer a bot has been down, the less often it is probed. */
  private long pause(Outage present) {
    return Math.max(SHORTEST_PAUSE, Math.min(LONGEST_PAUSE, (desk.now() - present.since()) / 2));
  }

  private long timeToAnswer() {
    return Math.min(LONGEST_PAUSE, Math.min(timeout(), patience()));
  }

  private long timeout() {
    return Nanos.of(desk.config().getBotTimeout());
  }
}
