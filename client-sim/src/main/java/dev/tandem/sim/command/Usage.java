package dev.tandem.sim.command;

import dev.tandem.files.Printable;
import dev.tandem.files.UserError;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A mixin through which a command lays out its help, checks its options and talks to its user. */
@Command(sortOptions = false, abbreviateSynopsis = true)
final class Usage {
  private static final Duration LONGEST = Duration.ofDays(365);

  @Spec(Spec.Target.MIXEE)
  @SuppressWarnings("NullAway.Init")
  private CommandSpec command;

  /** Standard output, on which no name from a file or a server can steer the terminal. */
  PrintWriter out() {
    return new PrintWriter(command.commandLine().getOut(), true) {
      @Override
      public void write(String text, int from, int length) {
        String safe = Printable.ofLines(text.substring(from, from + length));
        super.write(safe, 0, safe.length());
      }
    };
  }

  PrintWriter err() {
    return command.commandLine().getErr();
  }

  /** Prints cautions now, so that the user can stop a long run that they spoil. */
  void warn(List<String> warnings) {
    warnings.forEach(warning -> err().println("Warning: " + Printable.of(warning)));
    err().flush();
  }

  TypedCommand typed() {
    return TypedCommand.of(command.commandLine());
  }

  /** Ends the command as bad usage unless a condition holds. */
  void require(boolean condition, String problem) {
    if (!condition) {
      throw mistake(problem);
    }
  }

  ParameterException mistake(String problem) {
    return new ParameterException(command.commandLine(), problem);
  }

  int within(String option, int value, int min, int max) {
    require(value >= min && value <= max, "%s must be from %s to %s".formatted(option, min, max));
    return value;
  }

  double positive(String option, double value) {
    require(value > 0 && Double.isFinite(value), option + " must be a number above 0");
    return value;
  }

  Duration positive(String option, Duration value) {
    require(
        value.toMillis() > 0 && value.compareTo(LONGEST) <= 0,
        option + " must be from 1ms to 365d");
    return value;
  }

  /** Runs a parser of an option's value, and ends the command as bad usage if it refuses. */
  <T> T parse(Supplier<T> parser) {
    try {
      return parser.get();
    } catch (UserError e) {
      throw mistake(String.valueOf(e.getMessage()));
    }
  }
}
