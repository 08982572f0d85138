package dev.tandem.sim.command;

import dev.tandem.cli.Subcommand;
import picocli.CommandLine.Command;

/** {@code tandem sim}. */
@Command(
    name = "sim",
    description = "Try policies on simulated desks.",
    footer = {
      "",
      "Example:",
      "  tandem sim run --scenario paper --policy ucb-dpp --policy shadow-price"
    },
    subcommands = {
      RunCommand.class,
      ReplayCommand.class,
      DesksCommand.class,
      FiguresCommand.class,
      LiveCommand.class
    })
public final class SimCommand implements Subcommand {}
