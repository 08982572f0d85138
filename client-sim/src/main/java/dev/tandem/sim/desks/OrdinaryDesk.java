package dev.tandem.sim.desks;

import com.google.common.collect.Maps;
import com.google.common.primitives.ImmutableIntArray;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.contract.OpenClock;
import dev.tandem.sim.replay.CallRecords;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.ReplayMetric;
import dev.tandem.sim.replay.ReplayRun;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.TaskType;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A desk with all its tickets and luck, which every policy meets alike.
 *
 * @param target the desk's goal. Some types may have their own, which are in the conditions.
 * @param declaresHours whether the desk is given its opening hours as a calendar
 * @param guesses by the name of their type
 */
public record OrdinaryDesk(
    Profile profile,
    Target target,
    Workload workload,
    Conditions conditions,
    boolean declaresHours,
    Map<String, TaskType> guesses,
    Lineup.Seeds seeds) {
  /**
   * What a report says of a desk.
   *
   * @param agents the people on the fullest shift
   * @param ticketsPerDay a usual week's tickets, over the days on which the desk opens
   */
  public record Profile(
      int number, String channel, int agents, long ticketsPerDay, int days, String traits) {}

  public int tickets() {
    return workload.log().calls().size();
  }

  OrdinaryDesk with(String traits, Workload tickets, int maxBotAttempts) {
    return new OrdinaryDesk(
        new Profile(
            profile.number(),
            profile.channel(),
            profile.agents(),
            profile.ticketsPerDay(),
            profile.days(),
            traits),
        target,
        tickets,
        conditions.withMaxBotAttempts(maxBotAttempts),
        declaresHours,
        guesses,
        seeds);
  }

  public ReplayRun start(PolicyVariant variant) {
    return start(variant, seeds);
  }

  /** With other luck than its own. */
  public ReplayRun start(PolicyVariant variant, Lineup.Seeds seeds) {
    return new ReplayRun(
        workload,
        conditions,
        variant,
        seeds,
        desk -> {
          if (declaresHours) {
            desk.setCalendar(conditions.hours());
          }
          for (TaskType.Builder type : desk.getTypesBuilderList()) {
            type.mergeFrom(guesses.getOrDefault(type.getName(), TaskType.getDefaultInstance()));
          }
        });
  }

  /**
   * Spend is over all tickets. A desk that was not told its hours is judged only on the waits of
   * those that came while it was open.
   */
  public Outcome measure(CallRecords records) {
    OpenClock clock = OpenClock.of(conditions.hours());
    ImmutableIntArray all = ImmutableIntArray.copyOf(IntStream.range(0, tickets()));
    ImmutableIntArray judged =
        ImmutableIntArray.copyOf(
            all.stream()
                .filter(
                    i ->
                        declaresHours
                            || clock.isOpen(
                                Instant.ofEpochMilli(workload.log().calls().get(i).arrival()))));
    Target hardest = target;
    double result = 0;
    for (Map.Entry<Name, ImmutableIntArray> goal : byGoal(judged).entrySet()) {
      Target own = conditions.goalOf(goal.getKey()).orElseThrow();
      double its = records.result(own, goal.getValue());
      if (its / own.limit() > result / hardest.limit()) {
        hardest = own;
        result = its;
      }
    }
    return new Outcome(
        records.measure(ReplayMetric.SPEND, all, target.time()),
        hardest,
        result,
        records.measure(ReplayMetric.MEAN_WAIT_SECONDS, judged, target.time()),
        records.measure(ReplayMetric.SERVICE_LEVEL, judged, target.time()),
        records.measure(ReplayMetric.P99_WAIT_SECONDS, judged, target.time()),
        records.measure(ReplayMetric.SENT_TO_BOT_SHARE, all, target.time()),
        records.measure(ReplayMetric.HUNG_UP_SHARE, judged, target.time()),
        records.policyFaults());
  }

  /** It starts from the tickets present when every seat is taken and the queue is on target. */
  Rival overflow() {
    int seats = profile.agents() * conditions.staffing().teams().get(0).seats();
    return Rival.overflow(seats + (int) queueOnTarget());
  }

  /** It starts from the bar at which half a ticket's saving pays when the queue is on target. */
  Rival fixedBar() {
    Instance.Bot bot =
        workload.types().stream().flatMap(type -> type.bots().stream()).findFirst().orElseThrow();
    return Rival.fixedBar((2 + queueOnTarget()) / (bot.cost() + bot.costPerResolution() / 2));
  }

  private double queueOnTarget() {
    double shortest =
        conditions.typeGoals().values().stream()
            .mapToDouble(Target::seconds)
            .reduce(target.seconds(), Math::min);
    return workload.tasksPerHour() * shortest / 3600;
  }

  /** By the type that has the goal. The desk's goal is under a name that no type has. */
  private Map<Name, ImmutableIntArray> byGoal(ImmutableIntArray tickets) {
    Name shared = Name.of("the desk");
    Map<Name, ImmutableIntArray.Builder> groups = new TreeMap<>();
    tickets.forEach(
        i -> {
          Name type = workload.log().calls().get(i).type();
          Name holder = conditions.typeGoals().containsKey(type) ? type : shared;
          groups.computeIfAbsent(holder, unused -> ImmutableIntArray.builder()).add(i);
        });
    return Maps.transformValues(groups, ImmutableIntArray.Builder::build);
  }
}
