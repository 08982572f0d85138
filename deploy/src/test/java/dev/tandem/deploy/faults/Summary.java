package dev.tandem.deploy.faults;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** The run's figures. */
final class Summary {
  private final Instant start = Time.now();
  private final Map<Fault, LongSummaryStatistics> millisToResume = new EnumMap<>(Fault.class);
  private int rounds;
  private long acknowledged;
  private final Multiset<Story> stories = EnumMultiset.create(Story.class);
  private long excused;
  private long dropped;
  private long checkpointed;
  private long drops;
  private long events;
  private long outdatedCursors;

  void addFault(Fault fault, Duration toResume) {
    millisToResume
        .computeIfAbsent(fault, unused -> new LongSummaryStatistics())
        .accept(toResume.toMillis());
  }

  void addRound(List<Answer> answers, Lag lag, long droppedCalls, long checkpointedDesks) {
    rounds++;
    acknowledged += answers.stream().filter(Answer::isAcknowledgement).count();
    excused += answers.stream().filter(Answer::isAcknowledgement).filter(lag::excuses).count();
    Map<List<String>, Story> byTicket = new HashMap<>();
    for (Answer answer : answers) {
      if (answer.claim() instanceof Claim.Updated updated) {
        byTicket.put(List.of(answer.desk(), answer.task()), updated.story());
      }
    }
    stories.addAll(byTicket.values());
    dropped += droppedCalls;
    checkpointed += checkpointedDesks;
  }

  void addHistory(Follower follower) {
    events += follower.events().size();
    outdatedCursors += follower.restarts().size();
  }

  /** A restart resets a server's count, so only the highest is sure not to count any twice. */
  void addDrops(long sinceItsStart) {
    if (sinceItsStart == 0) {
      throw new AssertionError("no desk was dropped from memory, so none was loaded again");
    }
    drops = Math.max(drops, sinceItsStart);
  }

  boolean sawCheckpoints() {
    return checkpointed > 0;
  }

  void print() {
    System.out.printf("%n%-46s %6s %18s%n", "Fault", "Count", "Longest to resume");
    LongSummaryStatistics all = new LongSummaryStatistics();
    millisToResume.forEach(Summary::printRow);
    millisToResume.values().forEach(all::combine);
    if (all.getCount() > 0) {
      printRow("all", all);
    }
    System.out.printf(
        """

        Rounds checked: %,d, in %,d s
        Calls acknowledged: %,d
        Tickets told by updates: %,d, with %,d bot timeouts, %,d assignment timeouts and %,d reopenings
        Acknowledged while an asynchronous standby lagged: %,d, of which at least %,d are gone
        Desks that were checkpointed: %,d
        Desks dropped from memory: at least %,d
        Events followed: %,d, with %,d cursors outdated by a failover
        """,
        rounds,
        Time.since(start).toSeconds(),
        acknowledged,
        stories.size(),
        stories.stream().filter(Story::botTimesOut).count(),
        stories.count(Story.ABANDONED),
        stories.count(Story.REOPENED),
        excused,
        dropped,
        checkpointed,
        drops,
        events,
        outdatedCursors);
  }

  private static void printRow(Object kind, LongSummaryStatistics millis) {
    System.out.printf("%-46s %,6d %,15d ms%n", kind, millis.getCount(), millis.getMax());
  }
}
