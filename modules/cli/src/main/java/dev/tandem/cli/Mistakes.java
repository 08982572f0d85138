package dev.tandem.cli;

import com.google.common.base.Ascii;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reports what a user can put right in one line. A stack trace is left to mean a bug. */
final class Mistakes {
  private Mistakes() {}

  static int badUsage(ParameterException mistake, String[] args) {
    CommandLine command = mistake.getCommandLine();
    String problem =
        mistake instanceof UnmatchedArgumentException unmatched
            ? unknown(unmatched)
            : String.valueOf(mistake.getMessage()).replaceFirst("^Error: ", "");
    say(
        command,
        "%s (see '%s --help')".formatted(problem, command.getCommandSpec().qualifiedName()));
    return ExitCode.USAGE;
  }

  static int failed(Exception failure, CommandLine command, ParseResult parsed) throws Exception {
    if (failure instanceof UserError) {
      say(command, String.valueOf(failure.getMessage()));
    } else if (failure instanceof StatusRuntimeException || failure instanceof StatusException) {
      Status status = Status.fromThrowable(failure);
      String why = Objects.requireNonNullElse(status.getDescription(), "the call failed");
      say(command, "%s (%s)".formatted(why, status.getCode()));
    } else {
      throw failure;
    }
    return ExitCode.SOFTWARE;
  }

  /** Names only the first stray word: the rest follow from it, and one may be a secret. */
  private static String unknown(UnmatchedArgumentException mistake) {
    if (mistake.getUnmatched().isEmpty()) {
      return String.valueOf(mistake.getMessage());
    }
    String word = mistake.getUnmatched().get(0);
    String problem;
    if (word.startsWith("-")) {
      problem = "unknown option '" + word.replaceFirst("(?s)=.*", "") + "'";
    } else if (mistake.getCommandLine().getSubcommands().isEmpty()) {
      return "unexpected argument '" + word + "'";
    } else {
      problem = "unknown command '" + word + "'";
    }
    String start = Ascii.truncate(word, word.startsWith("--") ? 5 : 2, "");
    List<String> near =
        mistake.getSuggestions().stream().filter(name -> name.startsWith(start)).toList();
    return near.isEmpty() ? problem : problem + "; did you mean " + String.join(" or ", near) + "?";
  }

  private static void say(CommandLine command, String problem) {
    command.getErr().println("tandem: " + Printable.of(problem.replaceAll("\\s*\\n\\s*", " ")));
  }
}
