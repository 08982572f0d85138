package dev.tandem.desk.state;

import dev.tandem.api.BudgetView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Memory;
import dev.tandem.api.OpeningHours;
import dev.tandem.api.ServiceLevelView;
import dev.tandem.api.TaskView;
import dev.tandem.api.TeamView;
import dev.tandem.api.TypeView;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.desk.model.DeskCounter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The state as a policy sees it. It is lent for one decision at a time. */
public final class PolicyView implements DeskView {
  private final DeskState desk;
  private PolicyRole role = PolicyRole.READER;
  private long draw;
  private @Nullable TaskView task;
  private @Nullable RandomGenerator random;

  PolicyView(DeskState desk) {
    this.desk = desk;
  }

  /**
   * Hands the view to a policy for one decision. Its random numbers follow from the seed and {@code
   * draw} alone, so neither a restart nor a shadow policy can shift them.
   */
  public void lendTo(PolicyRole role, long draw, @Nullable TaskView task) {
    this.role = role;
    this.task = task;
    this.draw = draw;
    this.random = null;
  }

  public void takeBack() {
    lendTo(PolicyRole.READER, -1, null);
  }

  PolicyRole role() {
    return role;
  }

  @Override
  public long tasks() {
    return desk.totals.tasksRouted();
  }

  @Override
  public long horizon() {
    return desk.config().getHorizon();
  }

  @Override
  public List<TypeView> types() {
    return desk.types.views();
  }

  @Override
  public Instant now() {
    return Nanos.toInstant(desk.now());
  }

  @Override
  public Duration slot() {
    return ProtoTimes.fromProto(desk.config().getSlot());
  }

  @Override
  public int agentsOnDuty() {
    return desk.roster.onDuty();
  }

  @Override
  public Optional<Duration> targetWait() {
    return desk.config().hasTargetWait()
        ? Optional.of(ProtoTimes.fromProto(desk.config().getTargetWait()))
        : Optional.empty();
  }

  @Override
  public long reachedAgent() {
    return desk.totals.get(DeskCounter.REACHED_AGENT);
  }

  @Override
  public Duration totalWait() {
    return Nanos.toDuration(desk.waits.seconds());
  }

  @Override
  public Duration waitInProgress() {
    return Duration.ofMillis(desk.places.waitInProgressMillis(desk.now()));
  }

  @Override
  public Optional<BudgetView> budget() {
    return desk.config().hasBudget() ? Optional.of(desk.spending) : Optional.empty();
  }

  @Override
  public RandomGenerator random() {
    if (random == null) {
      random = new SplittableRandom(new SplittableRandom(desk.stream() ^ draw).nextLong());
    }
    return random;
  }

  @Override
  public Memory memory() {
    return desk.memory;
  }

  @Override
  public Optional<TaskView> task() {
    return Optional.ofNullable(task);
  }

  @Override
  public OpeningHours openingHours() {
    return desk.clock();
  }

  @Override
  public List<TeamView> teams() {
    return desk.roster.teams();
  }

  @Override
  public int agentsOnDuty(TypeView type) {
    return type instanceof TypeState own
        ? desk.roster.onDuty(own)
        : DeskView.super.agentsOnDuty(type);
  }

  @Override
  public int peopleOnDuty(TypeView one, TypeView other) {
    return one instanceof TypeState first && other instanceof TypeState second
        ? desk.roster.people(first, second)
        : DeskView.super.peopleOnDuty(one, other);
  }

  @Override
  public int peopleOnDuty() {
    return desk.roster.people();
  }

  @Override
  public Optional<ServiceLevelView> serviceLevel() {
    return desk.config().hasServiceLevel()
        ? Optional.of(new LevelView(desk.config().getServiceLevel(), desk.waits.level()))
        : Optional.empty();
  }
}
