package dev.tandem.sim.command;

import dev.tandem.cli.Durations;
import dev.tandem.sim.wire.Messages;
import dev.tandem.v1.Budget;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings of a simulated desk that runs in real units of time. */
final class DeskOptions {
  @Option(
      names = "--target-wait",
      paramLabel = "TIME",
      description = "The mean wait to aim for, such as 60s.")
  private @Nullable Duration targetWait;

  @Option(
      names = "--max-wait",
      paramLabel = "TIME",
      description = "A call that has waited this long goes first, whatever the policy.")
  private @Nullable Duration maxWait;

  @Option(
      names = "--budget",
      paramLabel = "AMOUNT[/PERIOD]",
      description = "A cap on spend, in all (5000) or for each period (200/1d).")
  private @Nullable String budget;

  Optional<Duration> targetWait(Usage usage) {
    return Optional.ofNullable(targetWait).map(wait -> usage.positive("--target-wait", wait));
  }

  Optional<Duration> maxWait(Usage usage) {
    return Optional.ofNullable(maxWait).map(wait -> usage.positive("--max-wait", wait));
  }

  Optional<Budget> budget(Usage usage) {
    return Optional.ofNullable(budget).map(written -> budget(usage, written));
  }

  static Budget budget(Usage usage, String written) {
    usage.require(
        written.matches("\\d+(\\.\\d+)?(/.+)?"),
        "--budget must be such as 5000 or 200/1d, not '" + written + "'");
    String[] parts = written.split("/", 2);
    Budget.Builder budget = Budget.newBuilder().setLimit(Double.parseDouble(parts[0]));
    if (parts.length == 2) {
      Duration period = usage.parse(() -> Durations.parse(parts[1]));
      budget.setPeriod(Messages.duration(usage.positive("the period of --budget", period)));
    }
    return budget.build();
  }
}
