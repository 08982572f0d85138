package dev.tandem.sim.command;

import dev.tandem.logs.log.CallLog;
import dev.tandem.sim.calibration.Calibrator;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a log's callers and agents behave, where that is not to be taken from the log. */
final class ModelOptions {
  @Option(
      names = "--patience",
      paramLabel = "TIME",
      description =
          "Callers hang up after queueing this long on average. Default: as the log's did, or never.")
  private @Nullable Duration patience;

  @Option(
      names = "--ring",
      paramLabel = "TIME",
      description =
          "How long a call rings before a free agent picks it up. Default: fitted, or 0s.")
  private @Nullable Duration ring;

  @Option(
      names = "--wrap-up",
      paramLabel = "TIME",
      description =
          "What an agent needs after each call, with their short breaks. Default: fitted, or 0s.")
  private @Nullable Duration wrapUp;

  @Option(
      names = "--longest-pause",
      paramLabel = "TIME",
      description =
          "A longer gap between the calls of one of the log's agents is time off duty. Default: fitted.")
  private @Nullable Duration longestPause;

  Calibrator calibrator(Usage usage, CallLog log, long seed, boolean forced) {
    return new Calibrator(
        log,
        new Calibrator.Given(
            Optional.ofNullable(patience).map(mean -> usage.positive("--patience", mean)),
            Optional.ofNullable(ring)
                .map(time -> time.isZero() ? time : usage.positive("--ring", time)),
            Optional.ofNullable(wrapUp)
                .map(time -> time.isZero() ? time : usage.positive("--wrap-up", time)),
            Optional.ofNullable(longestPause).map(gap -> usage.positive("--longest-pause", gap)),
            seed,
            forced));
  }
}
