package dev.tandem.sim.calibration;

import dev.tandem.files.Numerals;

/**
 * The mean wait that a log records, against that of a replay with no bot.
 *
 * @param basis what was replayed and which calls were judged; completes "With ..."
 */
public record Calibration(double recordedWait, double simulatedWait, String basis) {
  private static final double SHARE_ALLOWED = 0.25;
  private static final double SECONDS_ALLOWED = 5;

  public boolean trusted() {
    return Math.abs(simulatedWait - recordedWait)
        <= Math.max(SECONDS_ALLOWED, SHARE_ALLOWED * recordedWait);
  }

  /** The comparison, with no word on what follows from it. */
  String sentence() {
    return "With %s, answered callers wait %s in a replay with no bot, and %s in the log."
        .formatted(basis, Numerals.length(simulatedWait), Numerals.length(recordedWait));
  }
}
