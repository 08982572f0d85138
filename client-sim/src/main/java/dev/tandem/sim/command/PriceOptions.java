package dev.tandem.sim.command;

import dev.tandem.sim.setup.Prices;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Money, for a plan or a replay. */
final class PriceOptions {
  @Option(
      names = "--agent-cost",
      paramLabel = "AMOUNT",
      description =
          "An agent's hour, in the bots' money. It puts the saving in money, and lets a plan find the cheapest mix.")
  private @Nullable Double agentCost;

  @Option(
      names = "--currency",
      paramLabel = "SIGN",
      description = "What to write before amounts, such as EUR or '$$'. Nothing is converted.")
  private String currency = "";

  Prices prices(Usage usage) {
    usage.require(
        currency.strip().matches("[\\p{L}\\p{Sc}./]{0,6}"),
        "--currency takes a sign or a code, such as EUR or '$'");
    usage.require(
        agentCost == null || !(agentCost > 1e9), "--agent-cost may be at most 1000000000");
    return new Prices(
        currency.strip(),
        agentCost == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(usage.positive("--agent-cost", agentCost)));
  }
}
