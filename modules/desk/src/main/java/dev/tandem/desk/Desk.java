package dev.tandem.desk;

import static com.google.protobuf.UnsafeByteOperations.unsafeWrap;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.format.FactsReader;
import dev.tandem.desk.format.FactsWriter;
import dev.tandem.desk.format.SavedSummary;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.Capacity;
import dev.tandem.desk.model.DamagedFactsException;
import dev.tandem.desk.model.DecideResult;
import dev.tandem.desk.model.DeskEvent;
import dev.tandem.desk.model.DeskSummary;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Host;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.ObserveResult;
import dev.tandem.desk.rules.Admission;
import dev.tandem.desk.rules.Dispatcher;
import dev.tandem.desk.rules.LifeCycle;
import dev.tandem.desk.rules.NextAttempts;
import dev.tandem.desk.rules.Reconfiguration;
import dev.tandem.desk.rules.Timeouts;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Nanos;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.TrialState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One service system: a state machine with no I/O and no threads. Its owner serialises the calls,
 * and saves the {@linkplain #takeFacts facts} before revealing any answer.
 *
 * <p>A call that throws a {@link Refusal} has changed nothing. Timeouts need no timer: each call
 * first fires those that have come due, as of their own deadlines.
 */
public final class Desk {
  private final DeskState state;
  private final FactsReader reader;
  private final Host host;
  private final LifeCycle lifeCycle;
  private final Timeouts timeouts;
  private final Admission admission;
  private final EventLog log = new EventLog();
  private @Nullable Dispatcher dispatcher;

  private Desk(FactsReader reader, Host host, Capacity capacity) {
    this.state = reader.desk();
    this.reader = reader;
    this.host = host;
    this.lifeCycle = new LifeCycle(state);
    this.timeouts = new Timeouts(state);
    this.admission = new Admission(state, timeouts, capacity);
  }

  /** A new desk with the default capacity. */
  public static Desk create(DeskSettings settings, Host host) {
    return create(settings, host, Capacity.DEFAULT);
  }

  /** A new desk, whose policies must exist. */
  static Desk create(DeskSettings settings, Host host, Capacity capacity) {
    Desk desk = new Desk(new FactsReader(new DeskState(settings)), host, capacity);
    desk.state.totals.setSalt(
        Hashing.farmHashFingerprint64().hashUnencodedChars(settings.name().key()).asLong());
    desk.admission.check(settings);
    desk.dispatcher().policy().requireMade("desk.policy");
    desk.dispatcher().requireShadow();
    desk.dispatcher().requireControl();
    if (!settings.values().getTextModel().isEmpty()) {
      desk.dispatcher().reader().requireModel();
    }
    desk.state.switchback.restart("");
    desk.advance();
    return desk;
  }

  /**
   * The desk that a {@link #checkpoint} describes. It opens even when its policy is gone.
   *
   * @throws DamagedFactsException when the bytes are not a checkpoint
   * @throws Refusal as soon as its {@link #footprint} is found to pass {@code maxFootprint}
   */
  public static Desk restore(ByteString checkpoint, Host host, long maxFootprint) {
    FactsReader reader = FactsReader.begin(checkpoint, maxFootprint);
    reader.requireWhole();
    return new Desk(reader, host, Capacity.DEFAULT);
  }

  /**
   * The same from the facts that began a checkpoint. The desk is of no use until the facts that
   * followed have been {@linkplain #apply applied}, and {@link #requireWhole} passes.
   */
  public static Desk restoreInParts(byte[] firstPart, Host host) {
    return new Desk(
        FactsReader.begin(unsafeWrap(firstPart), Long.MAX_VALUE), host, Capacity.DEFAULT);
  }

  /** Throws a {@link DamagedFactsException} if parts of its checkpoint are still to come. */
  public void requireWhole() {
    reader.requireWhole();
  }

  /** A cautious estimate of the heap that the desk needs, in bytes. */
  public long footprint() {
    return state.footprint.total();
  }

  /**
   * Refuses the new tasks, types and bots that would take the footprint past this.
   *
   * @param refusal words that, given the field at fault
   */
  public void limitFootprint(long bytes, Function<String, Refusal> refusal) {
    admission.limitFootprint(bytes, refusal);
  }

  public DeskSettings settings() {
    return state.settings();
  }

  /** Routes the task and finds work for the agent, whichever are given. */
  public DecideResult decide(
      @Nullable NewTask task, @Nullable Agent agent, @Nullable Instant time) {
    long now = clock(time);
    admission.check(task, agent, now);
    begin(now);
    DecideResult decision = dispatcher().decide(task, agent);
    finish();
    return decision;
  }

  /** Applies the events in order, and says what came of each. */
  public ObserveResult observe(List<Event> events, @Nullable Instant time) {
    long now = clock(time);
    admission.check(events, now);
    begin(now);
    List<Event.Result> results = new ArrayList<>(events.size());
    NextAttempts next = new NextAttempts(state);
    for (int i = 0; i < events.size(); i++) {
      results.add(next.apply(events.get(i), lifeCycle));
    }
    ObserveResult result = new ObserveResult(results, next.order(dispatcher()));
    timeouts.forget();
    finish();
    return result;
  }

  /** Begins the history of a desk that has just been created or imported. */
  public void announce(String by) {
    if (state.config().hasTrial()) {
      state.switchback.restore(state.switchback.coins(), by, state.switchback.isMixed());
    }
    log.add(new DeskEvent.SettingsChanged(clock(null), by, null, settings(), null), settings());
  }

  /** Replaces the settings, for whoever is named. Tasks and everything learned stay. */
  public void update(DeskSettings wanted, String by) {
    update(wanted, by, "desk.policy");
  }

  /** Replaces the policy alone. */
  public void setPolicy(PolicyChoice policy, String by) {
    update(state.settings().with(desk -> desk.setPolicy(policy)), by, "policy");
  }

  private void update(DeskSettings wanted, String by, String policyPath) {
    Reconfiguration change = new Reconfiguration(state, wanted);
    change.requireFixedSettingsUnchanged();
    admission.check(wanted);
    Dispatcher next = new Dispatcher(state, host, wanted);
    change.requireNewPolicies(next, policyPath);

    advance();
    state.timeline.advanceTo(state.now());
    TrialState ended = change.endsTrial() ? TrialReport.of(state, dispatcher()) : null;
    dispatcher = next;
    change.apply(by, ended);
    advance();
  }

  /**
   * Lets go of the policies, as after the plug-ins have changed. The next call makes them again.
   */
  public void dropPolicies() {
    dispatcher = null;
  }

  /**
   * Sets the desk's clock back to the server's, or a manual one to the time given.
   *
   * @return how far it moved, which is not at all if it was not ahead
   */
  public Duration resetClock(@Nullable Instant time) {
    if (state.config().getManualClock() && time == null) {
      throw Refusal.invalid("time", "is required for a desk with manual_clock");
    }
    long now = reading(time);
    long lead = Math.max(0, state.now() - now);
    moveTo(now);
    finish();
    return Duration.ofNanos(lead);
  }

  /** Fires the timeouts that are due. */
  public void advance() {
    moveTo(clock(null));
    finish();
  }

  /** The desk as it stands now. The result is live, and valid until the next call. */
  public Inspection inspect() {
    advance();
    return inspectWithoutAdvancing();
  }

  /** The desk as it last stood, with no timeout fired, and so with nothing to save. */
  public Inspection inspectWithoutAdvancing() {
    return new Inspection(state, dispatcher(), state.now() - reading(null));
  }

  /** The stored form of a summary of this desk as it now is. */
  public byte[] save(DeskSummary summary) {
    return SavedSummary.write(summary, state);
  }

  /**
   * Fires what is due, given what a copy that {@linkplain #save saved} this had seen of the clock.
   */
  public void advanceFrom(byte[] summary) throws InvalidProtocolBufferException {
    advance();
    SavedSummary.recallClock(summary, state);
    advance();
  }

  /** Grows whenever a task joins a queue: until it does, idle agents need not ask again. */
  public long queueJoins() {
    return state.places.joins();
  }

  /** Whether any task is not yet closed. */
  public boolean hasOpenTasks() {
    return state.tasks.open() > 0;
  }

  /** Whether any task is waiting. */
  public boolean hasWaiting() {
    return state.places.waiting() > 0;
  }

  /** Whether any waiting task is kept for the person who had it before. */
  public boolean keepsTasks() {
    return !state.places.keptFor.isEmpty();
  }

  /**
   * Among idle seats, the lowest is offered work first: -1 if a task is kept for the person, and
   * otherwise how many they hold.
   */
  public int turnOf(Agent agent) {
    return state.places.keptFor.of(agent.person()).isEmpty()
        ? state.places.heldByPerson.of(agent.person()).size()
        : -1;
  }

  /** Whether the agent said that they were leaving, and has not asked for work since. */
  public boolean hasLeft(String agent) {
    return state.roster.hasLeft(agent);
  }

  /**
   * What has changed since this was last called, if anything has, and with it the next part of a
   * checkpoint that is under way.
   *
   * @param follows the checksum of the journal entry that these facts will come after
   */
  public Optional<byte[]> takeFacts(long follows) {
    if (state.unsaved.isEmpty()) {
      return Optional.empty();
    }
    state.checkpoint.advance();
    byte[] facts = FactsWriter.changes(state, follows);
    state.savedAt(state.now());
    return Optional.of(facts);
  }

  /**
   * The events since this was last called, as a {@code ListEventsResponse} with no cursor. They
   * belong in the same commit as the facts, of which there are then always some.
   */
  public Optional<byte[]> takeEvents() {
    return log.take();
  }

  /** The time by which old records may be erased, as of the desk's last call. */
  public Instant trustedTime() {
    return Nanos.toInstant(state.trustedTime(state.now()));
  }

  /** Grows whenever a task moves or is forgotten, and is the same on every copy. */
  public long revision() {
    return state.tasks.tick() + state.tasks.forgottenThrough();
  }

  /**
   * Makes sure of some next facts, for a desk that is too quiet to carry a checkpoint otherwise.
   */
  public void hurryCheckpoint() {
    state.checkpoint.hurry();
  }

  /**
   * Makes the next facts the first part of a checkpoint, and says so, unless one is under way or
   * there are no facts to carry it.
   */
  public boolean beginCheckpoint() {
    boolean begins = !isCheckpointing() && !state.unsaved.isEmpty();
    if (begins) {
      state.checkpoint.begin();
    }
    return begins;
  }

  /** Whether a checkpoint has begun, and has parts that are not yet taken. */
  public boolean isCheckpointing() {
    return state.checkpoint.isUnderWay();
  }

  /** The whole desk at once, as facts to {@link #restore} it from. */
  public ByteString checkpoint() {
    return freeze().get();
  }

  /** The same, but most of the work is left to whoever asks for the result, while calls go on. */
  public Supplier<ByteString> freeze() {
    return FactsWriter.everything(state);
  }

  /**
   * Catches up with facts that another copy of this desk took. No policy runs.
   *
   * @throws DamagedFactsException when they do not fit; the desk must then be thrown away
   */
  public void apply(byte[] facts) {
    DeskSettings before = state.settings();
    reader.apply(unsafeWrap(facts), Long.MAX_VALUE);
    if (!before.values().getPolicy().equals(state.config().getPolicy())
        || !before.values().getTrial().equals(state.config().getTrial())
        || !before.values().getTextModel().equals(state.config().getTextModel())
        || !before.values().getShadowPolicy().equals(state.config().getShadowPolicy())) {
      dropPolicies();
    }
  }

  /** Renames a restored desk and makes it durable, for an import. */
  public void adopt(Name name) {
    state.configure(
        state.settings().with(desk -> desk.setName(name.toString()).setEphemeral(false)));
  }

  private Dispatcher dispatcher() {
    if (dispatcher == null) {
      dispatcher = new Dispatcher(state, host, state.settings());
    }
    return dispatcher;
  }

  /**
   * The time of a call. Whatever a client or a skewed replica says, it is not before the desk's
   * own, unless that is known to be wrong.
   */
  private long clock(@Nullable Instant time) {
    long reading = reading(time);
    return state.watch().isRefutedBy(reading, state.now())
        ? reading
        : Math.max(state.now(), reading);
  }

  private long reading(@Nullable Instant time) {
    if (state.config().getManualClock()) {
      return time == null ? state.now() : Nanos.of(time);
    }
    if (time != null) {
      throw Refusal.invalid("time", "only a desk with manual_clock takes a time");
    }
    return Nanos.of(host.now());
  }

  private void moveTo(long now) {
    if (now < state.now()) {
      host.clockSetBack(settings().name(), Duration.ofNanos(state.now() - now));
      state.setBack(now);
    }
    timeouts.advanceTo(now);
  }

  /** Only a call that may change the desk moves its timeline on, so that reading writes nothing. */
  private void begin(long now) {
    moveTo(now);
    state.timeline.advanceTo(now);
  }

  private void finish() {
    state.types.reviewStaffing(state.now());
    state.drainEvents(
        event -> {
          dispatcher().teach(event);
          dispatcher().settle(event);
          log.add(event, settings());
          host.happened(settings().name(), event);
        });
    // Nobody takes an ephemeral desk's facts, so they must not pile up.
    if (state.config().getEphemeral()) {
      state.savedAt(state.now());
    }
  }
}
