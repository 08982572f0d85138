package dev.tandem.contract;

import dev.tandem.v1.AfterFailure;
import dev.tandem.v1.BotPredictions;
import dev.tandem.v1.BotState;
import dev.tandem.v1.SnapshotResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a snapshot says of a bot, as the commands, the status page and the metrics all read it. */
public final class BotRecords {
  /** With fewer attempts, even predictions that are worth having may not stand out from chance. */
  private static final int ENOUGH_TO_TELL = 300;

  /** Less trust than this moves no chance by much. */
  private static final double SLIGHT_TRUST = 0.05;

  private BotRecords() {}

  /** Whether the predictions are helping, in words that can follow "is". */
  public static String verdict(BotPredictions bot) {
    if (bot.getHelping()) {
      return "helping";
    }
    if (bot.getAttempts() < ENOUGH_TO_TELL) {
      return "too early to tell";
    }
    return bot.getTrust() < SLIGHT_TRUST
        ? "not helping, so the type's rate is used"
        : "not clearly helping";
  }

  /** The exposure that the success rate is over, which leaves out what followed a failure. */
  public static double firstExposure(BotState bot) {
    double after = bot.getAfterList().stream().mapToDouble(AfterFailure::getExposure).sum();
    // Efforts may be fractions, whose sums do not cancel exactly.
    return Math.max(0, Math.rint((bot.getExposure() - after) * 1e6) / 1e6);
  }

  /** The successes among those attempts. */
  public static long firstSuccesses(BotState bot) {
    return bot.getSuccesses()
        - bot.getAfterList().stream().mapToLong(AfterFailure::getSuccesses).sum();
  }

  /** How a bot has done on one type after each bot that it has followed. */
  public static List<AfterFailure> after(BotState bot) {
    return bot.getAfterList().stream().filter(after -> after.getExposure() > 0).toList();
  }

  /** The same over all types. */
  public static List<AfterFailure> after(SnapshotResponse snapshot, String bot) {
    Map<String, AfterFailure> sums = new LinkedHashMap<>();
    snapshot.getTypesList().stream()
        .flatMap(type -> type.getBotsList().stream())
        .filter(state -> state.getName().equals(bot))
        .flatMap(state -> after(state).stream())
        .forEach(after -> sums.merge(after.getFailedBot(), after, BotRecords::plus));
    return List.copyOf(sums.values());
  }

  public static double rate(AfterFailure after) {
    return Math.min(1, (double) after.getSuccesses() / after.getExposure());
  }

  private static AfterFailure plus(AfterFailure one, AfterFailure other) {
    return one.toBuilder()
        .setExposure(one.getExposure() + other.getExposure())
        .setSuccesses(one.getSuccesses() + other.getSuccesses())
        .build();
  }
}
