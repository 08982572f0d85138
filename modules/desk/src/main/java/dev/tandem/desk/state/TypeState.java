package dev.tandem.desk.state;

import com.google.protobuf.util.Durations;
import dev.tandem.api.BotView;
import dev.tandem.api.Name;
import dev.tandem.api.ServiceLevelView;
import dev.tandem.api.TypeView;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.desk.model.GoalPeriod;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.model.WaitTally;
import dev.tandem.desk.predict.RecentScores;
import dev.tandem.v1.Bot;
import dev.tandem.v1.TaskType;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One type's queue and counters. */
public final class TypeState implements TypeView {
  private final DeskState desk;
  private final Name name;
  public final StaffingGaps gaps = new StaffingGaps();
  final Specialists specialists;
  private final TaskQueue queue = new TaskQueue();
  private final PolicyMemory memory;

  /**
   * Every bot that this type has met, so that one that is removed and put back keeps its record.
   */
  private final Map<Name, BotState> allBots = new TreeMap<>();

  private List<BotView> bots = List.of();
  private TaskType settings;
  private int withBot;
  private int inService;
  private int onHold;
  private long tasks;

  /** In nanoseconds rather than slots, so that changing the slot rescales what was learned. */
  private double work;

  private long completions;
  private long resolvedLately;
  private WaitTally waits = WaitTally.NONE;
  private RecentScores scores = RecentScores.NONE;
  private Stall stall = Stall.NONE;

  /** For {@link Unsaved} alone. */
  boolean listedAsUnsaved;

  TypeState(DeskState desk, TaskType settings) {
    this.desk = desk;
    this.name = Name.of(settings.getName());
    this.settings = settings;
    this.memory = newMemory();
    this.specialists = desk.roster.specialistsIn(name);
    changed();
  }

  public TaskType settings() {
    return settings;
  }

  public boolean isUntyped() {
    return name.equals(Types.UNTYPED);
  }

  public TaskQueue queue() {
    return queue;
  }

  public double workNanos() {
    return work;
  }

  public Collection<BotState> allBots() {
    return Collections.unmodifiableCollection(allBots.values());
  }

  /** Those, and their followers. */
  public Stream<BotState> allRecords() {
    return allBots.values().stream()
        .flatMap(bot -> Stream.concat(Stream.of(bot), bot.allFollowers().stream()));
  }

  public RecentScores scores() {
    return scores;
  }

  public void set(RecentScores next) {
    scores = next;
    changed();
  }

  /** The bot's record on this type, which starts from nothing if it is new. */
  public BotState bot(Name name) {
    return allBots.computeIfAbsent(name, unused -> new BotState(name, this, null));
  }

  public void countTask() {
    tasks++;
    changed();
  }

  /** Its tasks that bots have closed, of those routed in the timeline's present period. */
  public long resolvedLately() {
    return resolvedLately;
  }

  public void setResolvedLately(long tasks) {
    if (tasks != resolvedLately) {
      resolvedLately = tasks;
      changed();
    }
  }

  public WaitTally waits() {
    return waits;
  }

  public void set(WaitTally next) {
    waits = next;
    changed();
  }

  public Stall stall() {
    return stall;
  }

  public void set(Stall next) {
    if (!next.equals(stall)) {
      stall = next;
      changed();
    }
  }

  /** For how many open seconds its tasks have waited with none of them taken. */
  public double stalledSeconds() {
    return (double) stall.length(queue, desk.now(), desk.clock()) / Nanos.PER_SECOND;
  }

  public boolean hasOwnGoal() {
    return settings.hasTargetWait() || settings.hasServiceLevel();
  }

  /** Its own goal, or else the desk's. */
  public GoalPeriod.Target target() {
    return hasOwnGoal()
        ? GoalPeriod.Target.of(settings.getTargetWait(), settings.getServiceLevel())
        : GoalPeriod.Target.of(desk.config().getTargetWait(), desk.config().getServiceLevel());
  }

  /** The longest wait that is in time under its service level or the desk's; 0 with neither. */
  public long within() {
    return Nanos.of(
        (hasOwnGoal() ? settings.getServiceLevel() : desk.config().getServiceLevel()).getWithin());
  }

  /** Begins the counts of its service level afresh. */
  public void resetLevel() {
    set(waits.with(WaitTally.Level.NONE));
  }

  /** The hands-on time of a task: what has been learned, or until then what was expected. */
  public OptionalDouble workSeconds() {
    if (completions > 0) {
      return OptionalDouble.of(work / (double) completions / Nanos.PER_SECOND);
    }
    return settings.hasExpectedWork()
        ? OptionalDouble.of(Durations.toSecondsAsDouble(settings.getExpectedWork()))
        : OptionalDouble.empty();
  }

  public void restore(TaskType settings, long tasks, double workNanos, long completions) {
    this.settings = settings;
    this.tasks = tasks;
    this.work = workNanos;
    this.completions = completions;
  }

  /** With nobody waiting, no wait can be blamed on the gaps that are over. */
  public void forgetPastGaps() {
    if (queue.size() == 0 && gaps.forgetPast()) {
      changed();
    }
  }

  void setBack(long time) {
    gaps.restore(gaps.edges().stream().map(edge -> Math.min(edge, time)).toList());
    allRecords().forEach(bot -> bot.lateSuccesses.setBack(time));
    stall = stall.noLaterThan(time);
    changed();
  }

  DeskState desk() {
    return desk;
  }

  PolicyMemory newMemory() {
    return new PolicyMemory(desk.view, this::changed);
  }

  void changed() {
    desk.unsaved.add(this);
  }

  void configure(TaskType wanted) {
    if (!settings.equals(wanted)) {
      settings = wanted;
      changed();
    }
  }

  /** Counts a task in or out of the stages that are not the queue. */
  void count(Stage stage, int change) {
    withBot += stage == Stage.WITH_BOT ? change : 0;
    inService += stage == Stage.IN_SERVICE ? change : 0;
    onHold += stage == Stage.ON_HOLD ? change : 0;
  }

  void offer(List<Bot> offered, boolean secondAttempts) {
    bots =
        offered.stream().<BotView>map(bot -> bot(Name.of(bot.getName())).offeredAs(bot)).toList();
    bots.forEach(it -> bot(it.name()).offerFollowers(secondAttempts ? bots : List.of()));
  }

  /** Negative work takes back some that was learned before. */
  public void learnWork(long nanos, boolean completed) {
    work = Math.max(0, work + (double) nanos);
    completions += completed ? 1 : 0;
    changed();
  }

  boolean hasOpenTasks() {
    return withBot + queue.size() + inService + onHold > 0;
  }

  @Override
  public Name name() {
    return name;
  }

  @Override
  public double backlogWeight() {
    return settings.getBacklogWeight();
  }

  @Override
  public boolean humanOnly() {
    return settings.getHumanOnly();
  }

  @Override
  public long tasks() {
    return tasks;
  }

  @Override
  public int waiting() {
    return queue.live.size();
  }

  @Override
  public int withBot() {
    return withBot;
  }

  @Override
  public int inService() {
    return inService;
  }

  @Override
  public Duration oldestWait() {
    Task oldest = queue.live.oldest(task -> true);
    return Duration.ofNanos(oldest == null ? 0 : desk.ageOf(oldest));
  }

  @Override
  public int onHold() {
    return onHold;
  }

  @Override
  public Optional<Duration> expectedWork() {
    return settings.hasExpectedWork()
        ? Optional.of(ProtoTimes.fromProto(settings.getExpectedWork()))
        : Optional.empty();
  }

  @Override
  public Optional<Duration> targetWait() {
    return settings.hasTargetWait()
        ? Optional.of(ProtoTimes.fromProto(settings.getTargetWait()))
        : Optional.empty();
  }

  @Override
  public Optional<ServiceLevelView> serviceLevel() {
    return settings.hasServiceLevel()
        ? Optional.of(new LevelView(settings.getServiceLevel(), waits.level()))
        : Optional.empty();
  }

  @Override
  public double serviceAttempts() {
    return work / (double) Nanos.of(desk.config().getSlot());
  }

  @Override
  public long serviceCompletions() {
    return completions;
  }

  @Override
  public List<BotView> bots() {
    return bots;
  }

  @Override
  public PolicyMemory memory() {
    return memory;
  }
}
