package dev.tandem.desk.state;

import dev.tandem.api.Name;
import dev.tandem.contract.Money;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Stage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One task, as a few values that are replaced when they change. Each change notes that the task
 * must be saved. Only {@link Tasks} changes those that decide where it belongs.
 */
public final class Task {

  /**
   * A task at one moment, as the store holds it. Of its types, only the names may be read later.
   */
  public record Image(
      String id,
      long number,
      Origin origin,
      TypeState type,
      Position position,
      Rank rank,
      List<Attempt> attempts,
      Service service,
      Visit visit,
      Receipts receipts) {}

  public final String id;

  /** The desk's tick when it first saw the task. */
  public final long number;

  private Origin origin;
  private TypeState type;
  private Position position;
  private Rank rank;
  private List<Attempt> attempts = List.of();
  private Service service = Service.NONE;
  private Visit visit = Visit.FIRST;
  private Receipts receipts = Receipts.NONE;
  private boolean originSaved;

  // For Unsaved, Footprint and TaskList alone.
  boolean listedAsUnsaved;
  int originBytes;
  int historyBytes;
  @Nullable Task previousInStage;
  @Nullable Task nextInStage;
  @Nullable Task previousInLog;
  @Nullable Task nextInLog;

  /** A task that is in no place yet, and whose age counts from {@code since}. */
  public Task(String id, long number, Origin origin, int priority, long since) {
    this.id = id;
    this.number = number;
    this.origin = origin;
    this.type = origin.type();
    this.position = new Position(Stage.ON_HOLD, since, since, number, false, 0);
    this.rank = Rank.of(priority, since, number);
  }

  public Origin origin() {
    return origin;
  }

  public TypeState type() {
    return type;
  }

  public Position position() {
    return position;
  }

  public Stage stage() {
    return position.stage();
  }

  public Rank rank() {
    return rank;
  }

  /** Oldest first. */
  public List<Attempt> attempts() {
    return attempts;
  }

  /** The latest, which must exist. */
  public Attempt attempt() {
    return attempts.get(attempts.size() - 1);
  }

  /** That of the latest attempt. */
  public AttemptState attemptState() {
    return attempts.isEmpty() ? AttemptState.NONE : attempt().state();
  }

  public Service service() {
    return service;
  }

  public Visit visit() {
    return visit;
  }

  public Receipts receipts() {
    return receipts;
  }

  public Image image() {
    return new Image(id, number, origin, type, position, rank, attempts, service, visit, receipts);
  }

  /** What is spent or reserved for it. */
  public double cost() {
    return attempts.stream().mapToDouble(Attempt::spend).reduce(0, Money::plus);
  }

  /** Whether the ticket system has it with the bot, and Decide has not yet been asked. */
  public boolean awaitsDecision() {
    return stage() == Stage.WITH_BOT && !origin.wasDecided();
  }

  /** Whether its latest attempt may yet succeed, with no person having had the task since. */
  public boolean isLeftToBot() {
    return !attempts.isEmpty() && attempt().isOpen() && !attempt().has(Attempt.Mark.OVERTAKEN);
  }

  /** Whether a bot had resolved it, and no person has had it since it came back. */
  public boolean isBackAfterSuccess() {
    return attemptState() == AttemptState.WITHDRAWN && !attempt().has(Attempt.Mark.OVERTAKEN);
  }

  /** Whether only a timeout has put it in its queue. It may have left the bot earlier, or later. */
  public boolean waitsForTimingOut() {
    return stage() == Stage.WAITING && isLeftToBot() && !position.stated();
  }

  /**
   * The record that an attempt by this bot would now go on: that for following the last other bot
   * that failed, if the desk has second attempts.
   */
  public BotState recordOf(Name bot) {
    for (int i = attempts.size() - 1; i >= 0 && type.desk().config().getMaxBotAttempts() > 1; i--) {
      Attempt earlier = attempts.get(i);
      if (earlier.isJudged() && earlier.successes() == 0 && !earlier.bot().name().equals(bot)) {
        return type.bot(earlier.bot().name()).follower(bot);
      }
    }
    return type.bot(bot);
  }

  /** Whether it takes up a seat. */
  public boolean isHeld() {
    return stage() == Stage.IN_SERVICE && service.hold() != Service.Hold.DORMANT;
  }

  public @Nullable Task earlier() {
    return previousInLog;
  }

  public @Nullable Task later() {
    return nextInLog;
  }

  public boolean isOriginSaved() {
    return originSaved;
  }

  public void set(Origin next) {
    origin = next;
    originSaved = false;
    changed();
    type.desk().footprint.measureOrigin(this);
  }

  public void dropClues() {
    if (!origin.clues().isEmpty()) {
      set(origin.withoutClues());
    }
  }

  public void set(Service next) {
    service = next;
    resized();
  }

  public void set(Visit next) {
    visit = next;
    changed();
  }

  public void set(Receipts next) {
    receipts = next;
    resized();
  }

  /** Notes that the ticket system agrees on where the task is. */
  void confirm() {
    set(position.confirmed());
  }

  void set(Position next) {
    position = next;
    changed();
  }

  void set(List<Attempt> next) {
    attempts = next;
    resized();
  }

  void set(Rank next) {
    rank = next;
    resized();
  }

  void set(TypeState next) {
    type = next;
    changed();
  }

  void restore(Image saved) {
    if (!saved.origin().equals(origin)) {
      origin = saved.origin();
      type.desk().footprint.measureOrigin(this);
    }
    type = saved.type();
    position = saved.position();
    rank = saved.rank();
    attempts = saved.attempts();
    service = saved.service();
    visit = saved.visit();
    receipts = saved.receipts();
    originSaved = true;
    type.desk().footprint.measure(this);
  }

  /** Has the next save hold all of the task, changed or not. */
  void restate() {
    originSaved = false;
    changed();
  }

  void saved() {
    listedAsUnsaved = false;
    originSaved = true;
  }

  private void changed() {
    type.desk().unsaved.add(this);
  }

  private void resized() {
    changed();
    type.desk().footprint.measure(this);
  }
}
