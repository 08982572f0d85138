package dev.tandem.policy.price.control;

import dev.tandem.api.DeskView;
import dev.tandem.api.ServiceLevelView;
import dev.tandem.api.TypeView;
import dev.tandem.policy.price.basis.Seconds;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A target wait or a service level.
 *
 * @param owner the type whose own goal it is, or null for the desk's
 * @param seconds the mean wait to aim for, or the longest wait that is in time
 * @param share of the tasks to answer in time; 0 for a mean wait
 */
public record Goal(@Nullable TypeView owner, double seconds, double share) {

  /** The goal that the types with none of their own share, if there is one. */
  public static @Nullable Goal ofDesk(DeskView desk) {
    return of(null, desk.targetWait(), desk.serviceLevel());
  }

  /** A type's own, if it has one. */
  public static @Nullable Goal ownedBy(TypeView type) {
    return of(type, type.targetWait(), type.serviceLevel());
  }

  /** The goal that a type's tasks count towards, if any. */
  public static @Nullable Goal of(DeskView desk, TypeView type) {
    Goal own = ownedBy(type);
    return own != null ? own : ofDesk(desk);
  }

  /** Whether a type's tasks count towards it. */
  boolean covers(TypeView type) {
    return owner == null ? ownedBy(type) == null : owner.equals(type);
  }

  /** The share by which one wait is worse than the goal. A task's later waits add to its first. */
  double excess(double wait, boolean first) {
    return share > 0
        ? (wait > seconds ? 1 : 0) / (1 - share) - 1
        : wait / seconds - (first ? 1 : 0);
  }

  private static @Nullable Goal of(
      @Nullable TypeView owner, Optional<Duration> wait, Optional<ServiceLevelView> level) {
    if (level.isPresent()) {
      return new Goal(owner, Seconds.in(level.get().within()), level.get().share());
    }
    return wait.isPresent() ? new Goal(owner, Seconds.in(wait.get()), 0) : null;
  }
}
