package dev.tandem.cli;

import dev.tandem.contract.ProtoTimes;
import dev.tandem.contract.text.PolicySpec;
import dev.tandem.files.DurationText;
import dev.tandem.files.UserError;
import dev.tandem.v1.PolicyChoice;
import java.lang.module.ModuleDescriptor;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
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
    CommandLine tandem = readyFor(args);
    if (args.length == 0) {
      tandem.usage(tandem.getErr());
      System.exit(ExitCode.USAGE);
    }
    System.exit(tandem.execute(args));
  }

  /** The command, above the installed subcommands. */
  static CommandLine readyFor(String... args) {
    List<Class<?>> installed =
        ServiceLoader.load(Subcommand.class).stream()
            .<Class<?>>map(ServiceLoader.Provider::type)
            .toList();
    return offering(installed, args);
  }

  /** The command, above as much of these subcommands as the arguments need. */
  public static CommandLine offering(List<Class<?>> subcommands, String... args) {
    CommandLine tandem = new CommandLine(new Main());
    CommandTree.prunedTo(List.of(args), subcommands)
        .sorted(Comparator.comparing(CommandLine::getCommandName))
        .forEach(tandem::addSubcommand);
    return tandem
        .addSubcommand(new CompletionCommand())
        .registerConverter(Duration.class, converter(DurationText::parse))
        .registerConverter(PolicyChoice.class, converter(PolicySpec::parse))
        .registerConverter(
            com.google.protobuf.Duration.class,
            converter(text -> ProtoTimes.toProto(DurationText.parse(text))))
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(28)
        .setParameterExceptionHandler(ErrorReporter::badUsage)
        .setExecutionExceptionHandler(ErrorReporter::failed);
  }

  /** Makes a parser's complaint one about usage. */
  private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (UserError e) {
        throw new CommandLine.TypeConversionException(e.getMessage());
      }
    };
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
