package dev.tandem.desk.state;

import dev.tandem.api.AttemptView;
import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Policy;
import dev.tandem.api.TypeView;
import dev.tandem.api.WaitView;
import dev.tandem.contract.OpenClock;
import dev.tandem.desk.model.Stage;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** What a call has brought that the policies will be told of, once the desk is at rest again. */
public final class Lessons {

  private record Wait(
      TypeView type,
      Instant since,
      Optional<Duration> length,
      Duration unstaffed,
      boolean cameUnstaffed,
      boolean isFirst)
      implements WaitView {}

  private record Verdict(
      TypeView type,
      BotView bot,
      OptionalDouble score,
      Duration age,
      double exposure,
      int successes)
      implements AttemptView {}

  private final List<BiConsumer<Policy, DeskView>> untold = new ArrayList<>();

  Lessons() {}

  /** Hands each lesson to the teacher, once. */
  public void drain(Consumer<BiConsumer<Policy, DeskView>> teacher) {
    for (int i = 0; i < untold.size(); i++) {
      teacher.accept(untold.get(i));
    }
    untold.clear();
  }

  /** For a task that has left the position given, at this time. */
  void waited(Task task, Position left, long at, Optional<Duration> length) {
    StaffingGaps gaps = task.type().gaps;
    OpenClock clock = task.type().desk().clock();
    long since = left.stage() == Stage.WAITING ? left.since() : at;
    long unstaffed =
        Math.min(gaps.within(since, at, clock), length.orElse(Duration.ZERO).toNanos());
    boolean came = gaps.within(since, Math.min(at, since + 1), clock) > 0;
    Wait wait =
        new Wait(
            task.type(),
            Nanos.toInstant(since),
            length,
            Duration.ofNanos(unstaffed),
            came,
            !task.visit().reachedAgent());
    untold.add((policy, desk) -> policy.waitEnded(desk, wait));
  }

  void judged(Origin origin, double exposure, int successes) {
    Duration age = Duration.ofNanos(origin.type().desk().now() - origin.at());
    Verdict verdict =
        new Verdict(origin.type(), origin.bot(), origin.score(), age, exposure, successes);
    untold.add((policy, desk) -> policy.attemptJudged(desk, verdict));
  }
}
