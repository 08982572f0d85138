package dev.tandem.sim.replay;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.tandem.files.UserError;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How many agents should be on duty, over time.
 *
 * @param description completes "With ..."
 * @param teams a call goes to the first that has a free seat and the skill
 */
public record Staffing(String description, List<Team> teams, CallOverhead overhead) {
  public static final int MOST_AGENTS = 10_000;

  /** How long the last of a log's agents stays after their last call, for any that are left. */
  private static final long CLOSING = Duration.ofMinutes(15).toMillis();

  /**
   * Agents who are alike.
   *
   * @param skills the types that they serve; none means all
   * @param seats the calls that each takes at once
   * @param levels in order of time; no one is on duty before the first
   */
  public record Team(List<String> skills, int seats, List<Level> levels) {}

  /** From a moment on, in milliseconds since the epoch, this many agents. */
  public record Level(long from, int agents) {}

  /** Agents on duty from one moment until another. Stints that overlap add up. */
  record Stint(long from, long until, int agents) {}

  /** The same agents at all hours. */
  public static Staffing constant(int agents) {
    return alike(agents + (agents == 1 ? " agent" : " agents"), List.of(new Level(0, agents)));
  }

  /** The same agents, with each call taking so much more of them. */
  public Staffing with(CallOverhead overhead) {
    return new Staffing(description, teams, overhead);
  }

  /**
   * Each agent is on duty from taking a call until a gap longer than {@code longestPause}. The last
   * to leave stays a little, since a replay that runs a minute late must not keep a caller
   * overnight.
   */
  public static Staffing asLogged(CallLog log, Duration longestPause, Duration ring) {
    Collection<List<LoggedCall>> agents = log.byAgent();
    if (agents.isEmpty()) {
      throw new UserError(
          "--agents-from-log needs to know who took each call; name the column with --column agent=HEADING");
    }
    RangeSet<Long> staffed = TreeRangeSet.create();
    long pause = longestPause.toMillis();
    List<Stint> stints = new ArrayList<>();
    for (List<LoggedCall> calls : agents) {
      RangeSet<Long> present = TreeRangeSet.create();
      for (LoggedCall call : calls) {
        present.add(
            Range.closed(
                call.start() - ring.toMillis(), call.start() + Math.max(1, call.handle()) + pause));
      }
      for (Range<Long> stint : present.asRanges()) {
        stints.add(new Stint(stint.lowerEndpoint(), stint.upperEndpoint() - pause, 1));
        staffed.add(Range.closedOpen(stint.lowerEndpoint(), stint.upperEndpoint() - pause));
      }
    }
    for (Range<Long> empty : staffed.complement().asRanges()) {
      if (empty.hasLowerBound()) {
        long closes = empty.lowerEndpoint() + CLOSING;
        stints.add(
            new Stint(
                empty.lowerEndpoint(), empty.contains(closes) ? closes : empty.upperEndpoint(), 1));
      }
    }
    return of("the agents that the log shows", stints);
  }

  static Staffing of(String description, List<Stint> stints) {
    Map<Long, Integer> steps = new TreeMap<>();
    for (Stint stint : stints) {
      steps.merge(stint.from(), stint.agents(), Integer::sum);
      steps.merge(stint.until(), -stint.agents(), Integer::sum);
    }
    List<Level> levels = new ArrayList<>();
    int agents = 0;
    for (Map.Entry<Long, Integer> step : steps.entrySet()) {
      if (step.getValue() != 0) {
        agents += step.getValue();
        levels.add(new Level(step.getKey(), agents));
      }
    }
    return alike(description, List.copyOf(levels));
  }

  /** One team, in which anyone takes any call. */
  public static Staffing alike(String description, List<Level> levels) {
    return new Staffing(description, List.of(new Team(List.of(), 1, levels)), CallOverhead.NONE);
  }
}
