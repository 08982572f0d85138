package dev.tandem.desk.state;

import com.google.common.collect.Streams;
import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.OpenClock;
import dev.tandem.desk.model.DeskEvent;
import dev.tandem.v1.Desk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Everything that a desk knows. Its parts are fixed, and each guards its own contents. */
public final class DeskState {
  public final Unsaved unsaved = new Unsaved();
  public final Footprint footprint = new Footprint(this);
  public final PolicyView view = new PolicyView(this);
  public final Types types = new Types(this);
  public final Places places = new Places(this);
  public final Tasks tasks = new Tasks(this);
  public final Roster roster = new Roster(this);
  public final Timesheets timesheets = new Timesheets(this);
  public final Waits waits = new Waits(this);
  public final Spending spending = new Spending(this);
  public final Ledger ledger = new Ledger(this);
  public final Calendars calendars = new Calendars(this);
  public final Timeline timeline = new Timeline(this);
  public final Predictor predictor = new Predictor(this);
  public final Switchback switchback = new Switchback(this);
  public final Checkpoint checkpoint = new Checkpoint(this);
  public final Totals totals = new Totals(unsaved);
  public final PolicyMemory memory = new PolicyMemory(view, unsaved::addTotals);

  private final Map<Name, CircuitBreaker> breakers = new TreeMap<>();
  private final List<DeskEvent> events = new ArrayList<>();
  private DeskSettings settings;
  private long now;
  private long savedAt;
  private ClockWatch watch = ClockWatch.NONE;

  public DeskState(DeskSettings settings) {
    this.settings = settings;
    configure(settings);
  }

  public DeskSettings settings() {
    return settings;
  }

  /** The values of the settings. */
  public Desk config() {
    return settings.values();
  }

  public long now() {
    return now;
  }

  /** The time by which old records may be erased, once the clock has moved to {@code time}. */
  public long trustedTime(long time) {
    return watchAt(time).trusted(time);
  }

  public ClockWatch watch() {
    return watch;
  }

  public void restore(ClockWatch saved) {
    watch = saved;
  }

  /** What all of the desk's repeatable random numbers follow from. */
  public long stream() {
    return new SplittableRandom(config().getSeed() == 0 ? totals.salt() : config().getSeed())
        .nextLong();
  }

  /** Measures open time. */
  public OpenClock clock() {
    return calendars.clock();
  }

  /** In open time. */
  public long ageOf(Task task) {
    return Math.max(0, clock().between(task.rank().ageFrom(), now));
  }

  /** A bot's breaker, which starts closed if the bot is new. */
  public CircuitBreaker breaker(Name bot) {
    return breakers.computeIfAbsent(bot, unused -> new CircuitBreaker(this, bot));
  }

  public Collection<CircuitBreaker> breakers() {
    return Collections.unmodifiableCollection(breakers.values());
  }

  /** The clock at the last change. Unlike the clock itself, all replicas agree on it. */
  public long changedAt() {
    return unsaved.isEmpty() ? savedAt : now;
  }

  public void configure(DeskSettings wanted) {
    settings = wanted;
    calendars.configure(wanted.values().getCalendar());
    unsaved.addSettings();
    types.configure(wanted.values());
    roster.recheck();
    spending.configure();
    footprint.configure();
  }

  /** The type with this name, which is declared with plain settings if it was not. */
  public TypeState declare(Name name) {
    if (!types.isDeclared(name)) {
      DeskSettings before = settings;
      configure(settings.with(desk -> desk.addTypes(DeskSettings.plainType(types.spelling(name)))));
      emit(new DeskEvent.SettingsChanged(now, "", before, settings, null));
    }
    return Objects.requireNonNull(types.find(name));
  }

  /** Where a task is kept until something says what type it is. It is never declared. */
  public TypeState untyped() {
    TypeState known = types.find(Types.UNTYPED);
    if (known != null) {
      return known;
    }
    TypeState type = types.obtain(DeskSettings.plainType(Types.UNTYPED));
    configure(settings);
    return type;
  }

  /** Moves the clock. A wall clock's passing alone is not worth a write. */
  public void setNow(long time) {
    if (time != now && config().getManualClock()) {
      unsaved.addTotals();
    }
    watch = watchAt(time);
    now = time;
    spending.roll();
  }

  /**
   * Takes over an earlier copy's watch on the clock, as of {@code then}. A quiet desk that is
   * loaded every hour would otherwise doubt the same leap for ever, and never forget anything.
   */
  public void recallClock(long then, long leapFrom, long leapTo) {
    ClockWatch earlier = new ClockWatch(leapFrom, leapTo, watch.setBackAt()).moved(then, now);
    if (then > 0 && then <= now && earlier.trusted(now) > watch.trusted(now)) {
      watch = earlier;
    }
  }

  /** Moves the clock back. All that has happened stays, and what was dated later is dated now. */
  public void setBack(long time) {
    now = time;
    watch = new ClockWatch(0, 0, time);
    totals.setBack(time);
    timeline.setBack(time);
    roster.setBack(time);
    timesheets.setBack(time);
    tasks.setBack(time);
    breakers.values().forEach(breaker -> breaker.setBack(time));
    types.all().forEach(type -> type.setBack(time));
    calendars.setBack(time);
    ledger.setBack(time);
    switchback.setBack(time);
    spending.setBack();
  }

  /** Says that something has happened. It is passed on once the desk is at rest again. */
  public void emit(DeskEvent event) {
    events.add(event);
    switchback.count(event);
  }

  /** Hands each event to the listener, once. */
  public void drainEvents(Consumer<DeskEvent> listener) {
    for (int i = 0; i < events.size(); i++) {
      listener.accept(events.get(i));
    }
    events.clear();
  }

  /** Gives each role the memory that another had, or an empty one if it is not in the map. */
  public void inheritMemory(Map<PolicyRole, PolicyRole> from) {
    memories().forEach(it -> it.inherit(from));
  }

  /** Those of the desk, its types and their bots. */
  public Stream<PolicyMemory> memories() {
    return Streams.concat(
        Stream.of(memory),
        types.all().stream().map(TypeState::memory),
        types.all().stream().flatMap(TypeState::allRecords).map(BotState::memory));
  }

  /** Notes that the store has the desk as it stood at this time. */
  public void savedAt(long time) {
    savedAt = time;
    now = time;
    unsaved.clear();
  }

  private ClockWatch watchAt(long time) {
    return config().getManualClock() ? watch : watch.moved(now, time);
  }
}
