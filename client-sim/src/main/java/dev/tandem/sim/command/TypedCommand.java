package dev.tandem.sim.command;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The command as the user typed it, to be offered back with changes. */
record TypedCommand(String name, List<String> files, List<List<String>> options) {
  static TypedCommand of(CommandLine command) {
    ParseResult parsed = command.getParseResult();
    List<List<String>> options = new ArrayList<>();
    for (OptionSpec option : parsed.matchedOptionsSet()) {
      if (option.arity().max() == 0) {
        options.add(List.of(option.longestName()));
      } else {
        option
            .originalStringValues()
            .forEach(value -> options.add(List.of(option.longestName(), value)));
      }
    }
    return new TypedCommand(
        command.getCommandSpec().qualifiedName(),
        parsed.matchedPositionalsSet().stream()
            .flatMap(files -> files.originalStringValues().stream())
            .toList(),
        options);
  }

  /** Another command on the same files, with some of the options left out. */
  TypedCommand as(String other, Set<String> without) {
    return new TypedCommand(
        other, files, options.stream().filter(option -> !without.contains(option.get(0))).toList());
  }

  /** With more options, each with a value, in place of any that say the same thing. */
  TypedCommand with(List<String> words) {
    Map<String, List<String>> merged = new LinkedHashMap<>();
    Stream.concat(options.stream(), Lists.partition(words, 2).stream())
        .forEach(option -> merged.put(subject(option), option));
    return new TypedCommand(name, files, List.copyOf(merged.values()));
  }

  @Override
  public String toString() {
    return name
        + " "
        + quoted(Stream.concat(files.stream(), options.stream().flatMap(List::stream)).toList());
  }

  /** Words as a shell needs them typed. */
  static String quoted(List<String> words) {
    return words.stream()
        .map(
            word ->
                word.matches("[\\p{L}\\p{N}_.,:/=+%@-]+")
                    ? word
                    : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  private static String subject(List<String> option) {
    return switch (option.get(0)) {
      case "--column" -> option.get(1).replaceFirst("=.*", "").strip().toLowerCase(Locale.ROOT);
      case "--where", "--fill-down", "--policy", "--open" -> option.toString();
      default -> option.get(0);
    };
  }
}
