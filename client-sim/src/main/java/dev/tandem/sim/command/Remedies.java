package dev.tandem.sim.command;

import dev.tandem.files.UserError;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words the problems of a reading, with the options of {@link LogOptions} that settle them. */
final class Remedies {
  private Remedies() {}

  static List<String> warnings(List<ReadingProblem> problems) {
    return problems.stream().map(Remedies::warning).distinct().toList();
  }

  /** The problems, and the whole command that would settle the grave ones. */
  static UserError refusal(
      TypedCommand typed, String lead, List<ReadingProblem> problems, String otherwise) {
    List<Remedy> remedies =
        problems.stream()
            .filter(ReadingProblem::grave)
            .flatMap(problem -> problem.remedies().stream())
            .toList();
    String text =
        problems.stream()
            .map(problem -> problem.grave() ? problem.text() : warning(problem))
            .collect(Collectors.joining(" ", lead, otherwise));
    if (remedies.stream().anyMatch(remedy -> remedy.values().size() > 1)) {
      return new UserError(text + " Give " + options(remedies) + ".");
    }
    List<String> words = remedies.stream().flatMap(Remedies::words).toList();
    return new UserError(text + (words.isEmpty() ? "" : " Try: " + typed.with(words)));
  }

  private static String warning(ReadingProblem problem) {
    return problem.text()
        + (problem.remedies().isEmpty() ? "" : " If so, give " + options(problem.remedies()) + ".");
  }

  private static String options(List<Remedy> remedies) {
    return remedies.stream()
        .map(
            remedy ->
                remedy.values().size() > 1
                    ? flag(remedy) + " " + String.join(" or ", remedy.values())
                    : TypedCommand.quoted(words(remedy).toList()))
        .collect(Collectors.joining(" "));
  }

  private static Stream<String> words(Remedy remedy) {
    String value = remedy.values().isEmpty() ? blank(remedy.kind()) : remedy.values().get(0);
    return Stream.of(flag(remedy), remedy.field().isEmpty() ? value : remedy.field() + "=" + value);
  }

  static String flag(Remedy remedy) {
    return "--" + remedy.kind().name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** What stands for a value that the user must fill in. */
  private static String blank(Remedy.Kind kind) {
    return switch (kind) {
      case COLUMN, FILL_DOWN -> "HEADING";
      case WHERE, ABANDONED, STARTED, FINISHED, UNTIMED -> "FILTER";
      case INTERVAL, HANDLE_TIME -> "TIME";
      case OPEN -> "HOURS";
      case ZONE, LOG_ZONE -> "ZONE";
      case DURATION_UNIT -> "UNIT";
      case SHEET, ENCODING, DATE_ORDER, DATE_LANGUAGE, DECIMAL_MARK -> "NAME";
    };
  }
}
