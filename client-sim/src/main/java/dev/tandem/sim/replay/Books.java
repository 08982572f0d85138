package dev.tandem.sim.replay;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Multiset;
import dev.tandem.sim.replay.BotConduct.Ending;
import dev.tandem.sim.replay.CallRecords.Disposition;
import dev.tandem.sim.wire.Disagreement;
import dev.tandem.v1.AfterFailure;
import dev.tandem.v1.BotState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Totals;
import java.util.List;

/** What a desk must have counted by the end of a replay. */
final class Books {
  private final Multiset<Ending> attempts = EnumMultiset.create(Ending.class);
  private double answeredEffort;
  private double timedOutEffort;
  private long successesAfterFailure;
  private long waitMillis;

  void addAttempt(CallAttempt attempt) {
    Ending ending = attempt.ending();
    attempts.add(ending);
    if (ending == Ending.TIMEOUT) {
      timedOutEffort += attempt.effort();
    } else if (ending != Ending.ERROR) {
      answeredEffort += attempt.effort();
    }
    if (ending == Ending.SUCCESS && attempt.chain().anyMatch(it -> it.ending() == Ending.FAILURE)) {
      successesAfterFailure++;
    }
  }

  /** A wait that an agent has ended, in the time that the desk counts. */
  void addWait(long millis) {
    waitMillis += millis;
  }

  /** Fails unless the desk's counts are these. */
  void check(SnapshotResponse snapshot, CallRecords records) {
    Multiset<Disposition> calls = ImmutableMultiset.copyOf(records.dispositions);
    Totals totals = snapshot.getTotals();
    List<BotState> bots =
        snapshot.getTypesList().stream().flatMap(type -> type.getBotsList().stream()).toList();
    long routedToBot = attempts.size() - records.secondAttempts;
    expect("routed_to_bot", totals.getRoutedToBot(), routedToBot);
    expect("routed_to_human", totals.getRoutedToHuman(), calls.size() - routedToBot);
    expect("closed_by_bot", totals.getClosedByBot(), calls.count(Disposition.RESOLVED_BY_BOT));
    expect("closed_by_agent", totals.getClosedByAgent(), calls.count(Disposition.ANSWERED));
    expect("reached_agent", totals.getReachedAgent(), calls.count(Disposition.ANSWERED));
    expect("cancelled", totals.getCancelled(), calls.count(Disposition.HUNG_UP));
    expect("abandoned", totals.getAbandoned(), calls.count(Disposition.HUNG_UP));
    expect("reopened", totals.getReopened(), attempts.count(Ending.FALSE_SUCCESS));
    expect("bot_timeouts", totals.getBotTimeouts(), attempts.count(Ending.TIMEOUT));
    expect("bot_errors", totals.getBotErrors(), attempts.count(Ending.ERROR));
    expect(
        "successes",
        bots.stream().mapToLong(BotState::getSuccesses).sum(),
        attempts.count(Ending.SUCCESS));
    expect(
        "count of successes after a failure",
        bots.stream()
            .flatMap(bot -> bot.getAfterList().stream())
            .mapToLong(AfterFailure::getSuccesses)
            .sum(),
        successesAfterFailure);
    expectWithin("wait_seconds", totals.getWaitSeconds(), waitMillis / 1e3, 0);
    // Whether a timeout counts against a bot depends on what the desk made of its health.
    expectWithin(
        "exposure",
        bots.stream().mapToDouble(BotState::getExposure).sum(),
        answeredEffort,
        timedOutEffort);
  }

  private static void expect(String counter, long shown, long due) {
    if (shown != due) {
      throw Disagreement.of("its %s is %s, not %s".formatted(counter, shown, due));
    }
  }

  private static void expectWithin(String counter, double shown, double least, double more) {
    double rounding = 1e-6 * (1 + least + more);
    if (shown < least - rounding || shown > least + more + rounding) {
      throw Disagreement.of(
          "its %s is %s, not %s%s"
              .formatted(counter, shown, least, more == 0 ? "" : " to " + (least + more)));
    }
  }
}
