import org.jspecify.annotations.NullMarked;

/** The simulator: it owns the true rates and reaches policies only over gRPC. */
@NullMarked
@SuppressWarnings("requires-automatic")
module dev.tandem.sim {
  requires static org.jspecify;
  requires com.google.gson;
  requires com.google.protobuf.util;
  requires de.siegmar.fastcsv;
  requires dev.tandem.api;
  requires dev.tandem.cli;
  requires dev.tandem.logs;
  requires dev.tandem.pages;

  opens dev.tandem.sim.command to
      info.picocli;
  opens dev.tandem.sim.scenario to
      info.picocli;

  uses dev.tandem.api.benchmark.Benchmark;

  provides dev.tandem.cli.Subcommand with
      dev.tandem.sim.command.DemoCommand,
      dev.tandem.sim.command.PlanCommand,
      dev.tandem.sim.command.SimCommand;
}
