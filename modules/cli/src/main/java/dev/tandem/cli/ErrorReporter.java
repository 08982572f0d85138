package dev.tandem.cli;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import dev.tandem.files.Printable;
import dev.tandem.files.UserError;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import java.util.Comparator;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reports what a user can put right in one line. A stack trace is left to mean a bug. */
final class ErrorReporter {
  /** Beside these, an argument that is out of place may be a customer's words. */
  private static final Pattern PRIVATE_OPTION = Pattern.compile("(?s)--(text|attribute)(=.*)?");

  private ErrorReporter() {}

  static int badUsage(ParameterException mistake, String[] args) {
    CommandLine command = mistake.getCommandLine();
    boolean discreet = Stream.of(args).anyMatch(PRIVATE_OPTION.asMatchPredicate());
    String problem =
        mistake instanceof UnmatchedArgumentException unmatched
            ? unknown(unmatched, discreet)
            : String.valueOf(mistake.getMessage()).replaceFirst("^Error: ", "");
    if (discreet) {
      problem = problem.replaceFirst("(?s) but found '.*", "");
    }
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
  private static String unknown(UnmatchedArgumentException mistake, boolean discreet) {
    if (mistake.getUnmatched().isEmpty()) {
      return String.valueOf(mistake.getMessage());
    }
    String word = mistake.getUnmatched().get(0);
    CommandSpec command = mistake.getCommandLine().getCommandSpec();
    if (discreet && !word.matches("(?s)--[a-z-]+(=.*)?")) {
      return "unexpected argument; put quotes around a text or an attribute that has spaces";
    }
    if (word.startsWith("-")) {
      return unknown("option", word.replaceFirst("(?s)=.*", ""), command.optionsMap().keySet());
    }
    return command.subcommands().isEmpty()
        ? "unexpected argument '" + word + "'"
        : unknown("command", word, command.subcommands().keySet());
  }

  /** Picocli's own suggestions go by a shared prefix: none for --trget, and "serve" for "dsek". */
  private static String unknown(String kind, String word, Set<String> known) {
    String guess =
        known.stream()
            .filter(name -> strayLetters(word, name) <= Math.min(2, word.length() / 3))
            .min(Comparator.comparingInt(name -> strayLetters(word, name)))
            .map(name -> "; did you mean " + name + "?")
            .orElse("");
    return "unknown " + kind + " '" + word + "'" + guess;
  }

  /** The letters that only one of two words has, which is few after a slip of the fingers. */
  private static int strayLetters(String one, String other) {
    Multiset<Character> letters = HashMultiset.create(Lists.charactersOf(one));
    Multisets.retainOccurrences(letters, HashMultiset.create(Lists.charactersOf(other)));
    return one.length() + other.length() - 2 * letters.size();
  }

  private static void say(CommandLine command, String problem) {
    command.getErr().println("tandem: " + Printable.of(problem.replaceAll("\\s*\\n\\s*", " ")));
  }
}
