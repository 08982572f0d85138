package dev.tandem.cli;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.lang.module.ModuleDescriptor;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.ServiceLoader;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The {@code tandem} command. It exits with 0 on success, 1 on failure and 2 on bad usage. */
@Command(
    name = "tandem",
    description = "A policy server for desks where an AI bot and people share the work.",
    footer = {"", "Example:", "  tandem demo"},
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT)
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.getProperties()
        .putIfAbsent(
            "java.util.logging.SimpleFormatter.format", "%1$tFT%1$tT.%1$tL%1$tz %4$s %5$s%6$s%n");
    CommandLine tandem = new CommandLine(new Main());
    ServiceLoader.load(Subcommand.class).stream()
        .map(provider -> new CommandLine(provider.get()))
        .sorted(Comparator.comparing(CommandLine::getCommandName))
        .forEach(tandem::addSubcommand);
    tandem.addSubcommand("completion", new AutoComplete.GenerateCompletion());
    System.exit(
        tandem
            .registerConverter(Duration.class, Durations::parse)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(Main::badUsage)
            .setExecutionExceptionHandler(Main::failed)
            .execute(args));
  }

  private static int badUsage(ParameterException mistake, String[] args) {
    CommandLine command = mistake.getCommandLine();
    command
        .getErr()
        .printf(
            "tandem: %s (see '%s --help')%n",
            mistake.getMessage(), command.getCommandSpec().qualifiedName());
    return ExitCode.USAGE;
  }

  private static int failed(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    if (failure instanceof UserError) {
      command.getErr().println("tandem: " + failure.getMessage());
    } else if (failure instanceof StatusRuntimeException refusal) {
      Status status = refusal.getStatus();
      command.getErr().printf("tandem: %s (%s)%n", status.getDescription(), status.getCode());
    } else {
      throw failure;
    }
    return ExitCode.SOFTWARE;
  }

  /** The version that Maven recorded in this module. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      Optional<String> version =
          Optional.ofNullable(Main.class.getModule().getDescriptor())
              .flatMap(ModuleDescriptor::rawVersion);
      return new String[] {"tandem " + version.orElse("(unpackaged)")};
    }
  }
}
