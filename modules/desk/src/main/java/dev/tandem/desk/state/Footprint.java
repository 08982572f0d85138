package dev.tandem.desk.state;

import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.predict.ClueWriter;
import dev.tandem.desk.predict.Clues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cautious estimate of the heap that a desk needs: what it holds and, if it is durable, twice its
 * stored size, which is what exporting or loading it takes. It is counted rather than measured, so
 * it is known at the moment of a call, owes nothing to when garbage was last collected, and is the
 * same after a restart.
 *
 * <p>An open task counts as 450 bytes and a closed one as 550, plus their ids and 8 bytes for each
 * number in the reason. An open task reserves 400 more for the reports to come, which many long
 * event ids can outgrow, and each attempt counts up to 120. The hashes of a text count 3 to 7 bytes
 * a word while they are kept. On a durable desk the weights count as 2 MB from a desk's first text,
 * or 150 kB with only attributes or scores.
 *
 * <p>Each period of the timeline counts 400 bytes, 40 more for each type that bots resolved in it,
 * and 200 and its name for each type with a goal of its own. A trial counts 480 bytes a period.
 * What a plug-in holds for itself is not counted.
 */
public final class Footprint {
  /** Too little to refuse a change of settings for: a few parameters of a policy. */
  public static final int SLACK = 1_000;

  private static final int DESK = 10_000;
  private static final int CALENDAR = 60_000;
  private static final int TYPE = 2_000;
  private static final int BOT_ON_TYPE = 900;
  private static final int SEAT = 400;
  private static final int TEAM = 400;
  private static final int OPEN_TASK = 450;
  private static final int CLOSED_TASK = 550;
  private static final int PERIOD = 200;
  private static final int GOAL_IN_PERIOD = 200;
  private static final int LEDGER_LINE = 160;
  private static final int TRIAL_PERIOD = 480;
  private static final int CLUE_WRITER = 22_000;
  private static final int WEIGHT = 8;
  private static final int STORED_WEIGHT = 11;
  private static final int STORED_RECORD = 50;
  private static final int OBJECT = 40;

  /**
   * What reports will add to an open task. They are never refused, so the room is kept for them.
   */
  private static final int REPORTS = 400;

  private static final int SHARED_TEMPLATES = 256;

  /** Reasons are meant to share their templates. A policy that makes new ones pays for each. */
  private final Map<String, String> templates = new HashMap<>();

  private final DeskState desk;
  private long settings;

  /** The ids, reasons and histories of the tasks and seats, and all else that differs in size. */
  private long contents;

  Footprint(DeskState desk) {
    this.desk = desk;
  }

  /** The most that a task with this id takes, but for its reason. */
  public static long ofTask(String id) {
    return OPEN_TASK + REPORTS + 2 * STORED_RECORD + 3L * text(id);
  }

  public static long ofSkills(Set<Name> skills) {
    return skills.isEmpty()
        ? 0
        : TEAM + skills.stream().mapToLong(it -> 3L * (OBJECT + text(it.key()))).sum();
  }

  /** With second attempts, each bot has a record for following each of the others. */
  public long ofType(DeskSettings settings, long bots) {
    boolean followers = settings.values().getMaxBotAttempts() > 1 || desk.types.haveFollowers();
    return TYPE + bots * (followers ? bots : 1) * BOT_ON_TYPE;
  }

  /** The most that a task's clues take, with the weights that it would be the first to need. */
  public long ofClues(int cells) {
    int more = Math.max(0, cells - desk.predictor.weights.cells());
    return cells == 0
        ? 0
        : 3L * ClueWriter.MOST_BYTES + (more > 0 ? CLUE_WRITER + ofWeights(more) : 0);
  }

  private long ofWeights(long cells) {
    return cells * (WEIGHT + (desk.config().getEphemeral() ? 0 : 2 * STORED_WEIGHT));
  }

  /** What settings take on a desk that has known so many types and bots. */
  public long of(DeskSettings settings, long types, long bots) {
    return DESK
        + (settings.values().hasCalendar()
            ? CALENDAR + 8L * settings.values().getCalendar().getSerializedSize()
            : 0)
        + types * ofType(settings, bots)
        + Stream.of(
                settings.values().getPolicy(),
                settings.values().getShadowPolicy(),
                settings.values().getTrial().getControl())
            .flatMap(choice -> choice.getParametersMap().entrySet().stream())
            .mapToLong(it -> 4 * OBJECT + 3 * text(it.getKey() + it.getValue()))
            .sum();
  }

  public long total() {
    long open = desk.tasks.open();
    long closed = desk.places.closed();
    long seats = desk.roster.size();
    // Past the retention, each task that closes makes room by pushing an older one out.
    long closing = Math.min(open, desk.config().getRetention().getClosedTasks());
    long held = open * OPEN_TASK + closing * REPORTS + closed * CLOSED_TASK + seats * SEAT;
    long stored = (open + closed + seats) * STORED_RECORD + contents;
    held +=
        (long) desk.ledger.lines().size() * LEDGER_LINE
            + (long) desk.switchback.periods().size() * TRIAL_PERIOD
            + (long) desk.calendars.past().size() * CALENDAR;
    held += desk.predictor.isInUse() ? CLUE_WRITER : 0;
    held += ofWeights(desk.predictor.weights.cells());
    return settings + held + contents + (desk.config().getEphemeral() ? 0 : 2 * stored);
  }

  void configure() {
    settings = of(desk.settings(), desk.types.all().size(), desk.types.botsEverKnown());
  }

  void measureOrigin(Task task) {
    int bytes =
        text(task.id) + reason(task.origin().routing()) + reason(task.origin().shadowRouting());
    Clues clues = task.origin().clues();
    bytes += clues.isEmpty() ? 0 : OBJECT + clues.bytes();
    bytes += task.origin().place() == null ? 0 : OBJECT;
    contents += bytes - task.originBytes;
    task.originBytes = bytes;
  }

  /** Counts the rest of a task as it now is. */
  void measure(Task task) {
    Service service = task.service();
    Receipts receipts = task.receipts();
    int bytes =
        text(service.agent())
            + (service.person().equals(service.agent()) ? 0 : OBJECT + text(service.person()))
            + OBJECT * (Math.max(0, service.past().size() - 1) + 2 * receipts.updates().size())
            + OBJECT * Math.max(0, 2 * task.attempts().size() - 1)
            + (task.rank().isPlain() ? 0 : 3 * OBJECT)
            + texts(task.rank().declinedBy())
            + texts(receipts.eventIds());
    for (int i = 0; i < task.attempts().size(); i++) {
      Attempt attempt = task.attempts().get(i);
      bytes += (attempt.forecast() == null ? 0 : OBJECT) + reason(attempt.routing());
    }
    contents += bytes - task.historyBytes;
    task.historyBytes = bytes;
  }

  void remove(Task task) {
    contents -= task.originBytes + task.historyBytes;
  }

  void addSeat(Roster.Seat seat, int sign) {
    Agent agent = seat.agent();
    contents +=
        sign
            * (text(agent.id())
                + text(agent.person())
                + text(seat.leaveId())
                + ofSkills(agent.skills()));
  }

  void addTimesheet(String person, Timesheet sheet, int sign) {
    contents += sign * (text(person) + 2L * OBJECT * (2 + sheet.stints().size()));
  }

  void addPeriod(@Nullable Period period, int sign) {
    if (period != null) {
      contents +=
          sign * (PERIOD + (long) OBJECT * (period.resolved().size() + period.botsDown().size()));
      addGoals(period.goals().keySet(), sign);
    }
  }

  /** Counts the waits that a period, or the opening of one, holds for these goals. */
  void addGoals(Set<Name> goals, int sign) {
    contents += sign * goals.stream().mapToLong(it -> GOAL_IN_PERIOD + text(it.key())).sum();
  }

  private static int texts(List<String> texts) {
    int bytes = 0;
    for (int i = 0; i < texts.size(); i++) {
      bytes += OBJECT + text(texts.get(i));
    }
    return bytes;
  }

  @SuppressWarnings("ReferenceEquality") // An equal template that is another object is not shared.
  private int reason(@Nullable Routing routing) {
    if (routing == null) {
      return 0;
    }
    String template = routing.reason().template();
    String shared =
        templates.size() < SHARED_TEMPLATES
            ? templates.putIfAbsent(template, template)
            : templates.getOrDefault(template, "");
    return Double.BYTES * routing.reason().figures().length
        + (shared == null || shared == template ? 0 : OBJECT + text(template));
  }

  /** By its length in UTF-8, or a little more. */
  private static int text(String text) {
    int bytes = text.length();
    for (int i = 0; i < text.length(); i++) {
      bytes += text.charAt(i) < 0x80 ? 0 : 2;
    }
    return bytes;
  }
}
