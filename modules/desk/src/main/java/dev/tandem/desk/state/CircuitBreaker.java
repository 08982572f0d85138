package dev.tandem.desk.state;

import dev.tandem.api.Name;
import org.jspecify.annotations.Nullable;

/**
 * Takes a bot out of use while its attempts keep erring or timing out. Any answer, however late and
 * whether it resolved the task or not, shows that the bot is alive and clears its slate.
 *
 * <p>Errors come back sooner than answers, so they trip it only when they are also most of the
 * attempts. A timeout may be only a slow answer, so those trip it only when the silence has lasted
 * twice as long as the timeout, and as the bot usually takes.
 */
public final class CircuitBreaker {

  private static final int STRIKES = 5;
  private static final long SHORTEST_PAUSE = 30 * Nanos.PER_SECOND;
  private static final long LONGEST_PAUSE = 30 * 60 * Nanos.PER_SECOND;

  /** An error costs a customer little, so a busy desk also probes after this many tasks. */
  private static final int TASKS_PER_PROBE = 200;

  private static final int RECENT_ANSWERS = 8;

  /**
   * The attempts since the last answer.
   *
   * @param silentSince the last answer, or the start of the first attempt to time out if later
   * @param usualDelay the mean time that recent answers took
   */
  public record Slate(
      long attempts, long errors, long timeouts, long silentSince, long usualDelay) {}

  /**
   * A time out of use, which may not have begun yet.
   *
   * @param probedAtTask how many tasks the desk had routed at the last probe
   */
  public record Outage(long since, long nextProbe, long probedAtTask) {}

  public final Name bot;
  private final DeskState desk;
  private Slate slate = new Slate(0, 0, 0, 0, 0);
  private @Nullable Outage outage;

  /** For {@link Unsaved} alone. */
  boolean listedAsUnsaved;

  CircuitBreaker(DeskState desk, Name bot) {
    this.desk = desk;
    this.bot = bot;
  }

  public Slate slate() {
    return slate;
  }

  public @Nullable Outage outage() {
    return outage;
  }

  public boolean isDown() {
    return isDownAt(desk.now());
  }

  boolean isDownAt(long time) {
    return outage != null && time >= outage.since();
  }

  public void attempted() {
    Outage next = outage;
    if (next != null && isDown()) {
      // The probe may go unanswered, and one stranded customer at a time is enough.
      next =
          new Outage(
              next.since(),
              desk.now() + Math.max(pause(next), timeToAnswer()),
              desk.totals.tasksRouted());
    }
    restore(
        new Slate(
            slate.attempts() + 1,
            slate.errors(),
            slate.timeouts(),
            slate.silentSince(),
            slate.usualDelay()),
        next);
  }

  public void answered(long startedAt) {
    if (isDown()) {
      desk.timeline.cut();
    }
    long delay = Math.max(0, desk.now() - startedAt);
    long usual = slate.usualDelay();
    restore(
        new Slate(
            0, 0, 0, desk.now(), usual == 0 ? delay : usual + (delay - usual) / RECENT_ANSWERS),
        null);
  }

  public void erred() {
    long errors = slate.errors() + 1;
    Outage next = outage;
    if (next != null && isDown()) {
      next =
          new Outage(
              next.since(),
              Math.min(next.nextProbe(), desk.now() + pause(next)),
              next.probedAtTask());
    } else if (errors >= STRIKES && 2 * errors >= slate.attempts()) {
      next = new Outage(desk.now(), desk.now() + SHORTEST_PAUSE, desk.totals.tasksRouted());
    }
    restore(
        new Slate(
            slate.attempts(), errors, slate.timeouts(), slate.silentSince(), slate.usualDelay()),
        next);
  }

  public void timedOut(long startedAt, long at) {
    long silentSince =
        slate.timeouts() == 0 ? Math.max(slate.silentSince(), startedAt) : slate.silentSince();
    Outage next = outage;
    if (next == null && slate.timeouts() + 1 >= STRIKES) {
      long patience = 2 * Math.max(timeout(), Math.min(slate.usualDelay(), Nanos.LONGEST_SETTING));
      long since = Math.max(at, silentSince + patience + 1);
      next = new Outage(since, since + timeToAnswer(), desk.totals.tasksRouted());
    }
    restore(
        new Slate(
            slate.attempts(),
            slate.errors(),
            slate.timeouts() + 1,
            silentSince,
            slate.usualDelay()),
        next);
  }

  /** Timeouts and delays that a wrong clock measured are not held against the bot. */
  void setBack(long time) {
    if (slate.silentSince() > time || slate.timeouts() > 0 || outage != null) {
      restore(new Slate(0, 0, 0, Math.min(slate.silentSince(), time), 0), null);
    }
  }

  public void restore(Slate slate, @Nullable Outage outage) {
    this.slate = slate;
    this.outage = outage;
    desk.unsaved.add(this);
  }

  /** Whether the bot is up, or due for a probe. */
  boolean allowsAttempt() {
    return outage == null
        || !isDown()
        || desk.now() >= outage.nextProbe()
        || (slate.errors() > slate.timeouts()
            && desk.totals.tasksRouted() >= outage.probedAtTask() + TASKS_PER_PROBE);
  }

  /** The longer a bot has been down, the less often it is probed. */
  private long pause(Outage present) {
    return Math.max(SHORTEST_PAUSE, Math.min(LONGEST_PAUSE, (desk.now() - present.since()) / 2));
  }

  private long timeToAnswer() {
    return Math.min(LONGEST_PAUSE, timeout());
  }

  private long timeout() {
    return Nanos.of(desk.config().getBotTimeout());
  }
}
