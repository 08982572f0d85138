package dev.tandem.sim.replay;

import dev.tandem.api.Name;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.sim.setup.Target;
import dev.tandem.v1.Budget;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.Desk;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.TaskType;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Everything about a replay but the log and the policy.
 *
 * @param hours waits count only the time in which these are open, whether or not the desk is told
 * @param patience the mean of the exponential time for which a caller will queue, if they hang up
 * @param threshold a call answered within this counts as answered promptly
 * @param typeGoals the types that have a goal of their own, in place of the desk's
 */
public record Conditions(
    Staffing staffing,
    Assigner assigner,
    Calendar hours,
    BotConduct bots,
    Optional<Duration> patience,
    Duration threshold,
    Optional<Duration> targetWait,
    Optional<ServiceLevel> serviceLevel,
    Map<Name, Target> typeGoals,
    Optional<Duration> maxWait,
    Optional<Budget> budget,
    int maxBotAttempts) {

  /** Who gives a free agent their next call. */
  public enum Assigner {
    DESK,
    TICKET_SYSTEM
  }

  /** A desk with one goal and no other limits, whose bots answer at once. */
  public static Conditions plain(
      Staffing staffing, Calendar hours, Optional<Duration> patience, Target target) {
    return new Conditions(
        staffing,
        Assigner.DESK,
        hours,
        BotConduct.reliable(Duration.ZERO),
        patience,
        (target.share().isPresent() ? target : Target.USUAL).time(),
        target.meanWait(),
        target.serviceLevel(),
        Map.of(),
        Optional.empty(),
        Optional.empty(),
        1);
  }

  public Conditions withMaxBotAttempts(int most) {
    return new Conditions(
        staffing,
        assigner,
        hours,
        bots,
        patience,
        threshold,
        targetWait,
        serviceLevel,
        typeGoals,
        maxWait,
        budget,
        most);
  }

  /** The wait or the service level, if one is aimed for. */
  public Optional<Target> target() {
    return serviceLevel
        .map(Target::of)
        .or(() -> targetWait.map(wait -> new Target(wait, OptionalDouble.empty())));
  }

  /** The goal that a type's calls count towards. */
  public Optional<Target> goalOf(Name type) {
    return Optional.ofNullable(typeGoals.get(type)).or(this::target);
  }

  /** The wait up to which a type's calls are in time: that of its own service level, if any. */
  Duration thresholdOf(Name type) {
    Target own = typeGoals.get(type);
    return own != null && own.share().isPresent() ? own.time() : threshold;
  }

  /** Sets what the desk is told. A variant's own target wait stands. */
  Desk.Builder applyTo(Desk.Builder desk, int calls) {
    // The desk's waits end when it assigns a call, before the ringing.
    Optional<Target> queueing = target().map(target -> target.less(staffing.overhead().ring()));
    if (!desk.hasTargetWait()) {
      queueing.flatMap(Target::meanWait).map(ProtoTimes::toProto).ifPresent(desk::setTargetWait);
      queueing.flatMap(Target::serviceLevel).ifPresent(desk::setServiceLevel);
    }
    for (TaskType.Builder type : desk.getTypesBuilderList()) {
      Optional<Target> own =
          Optional.ofNullable(typeGoals.get(Name.of(type.getName())))
              .map(target -> target.less(staffing.overhead().ring()));
      own.flatMap(Target::meanWait).map(ProtoTimes::toProto).ifPresent(type::setTargetWait);
      own.flatMap(Target::serviceLevel).ifPresent(type::setServiceLevel);
    }
    desk.setBotTimeout(ProtoTimes.toProto(bots.timeout()));
    if (assigner == Assigner.TICKET_SYSTEM) {
      desk.setAgentTimeout(ProtoTimes.toProto(TicketSystem.AGENT_TIMEOUT));
    }
    if (bots.hidden().claimed() > 0) {
      // Only a task that the desk remembers can be reopened.
      desk.getRetentionBuilder()
          .setClosedTasks(calls)
          .setClosedFor(ProtoTimes.toProto(bots.hidden().comeback().plusMinutes(1)));
    }
    maxWait.map(ProtoTimes::toProto).ifPresent(desk::setMaxWait);
    budget.ifPresent(desk::setBudget);
    if (maxBotAttempts > 1) {
      desk.setMaxBotAttempts(maxBotAttempts);
    }
    return desk;
  }
}
