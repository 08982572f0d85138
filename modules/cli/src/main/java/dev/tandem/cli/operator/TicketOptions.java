package dev.tandem.cli.operator;

import dev.tandem.v1.Task;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.Stack;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** What a ticket says. The attributes are split here, since picocli's errors would quote them. */
final class TicketOptions {
  /** Picocli would take a text that begins with "-h" for an option. */
  static final class AnyText implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> rest, ArgSpec option, CommandSpec command) {
      if (rest.isEmpty() || !"".equals(option.getValue())) {
        throw new ParameterException(command.commandLine(), "give --text only once, with a value");
      }
      option.setValue(rest.pop());
    }
  }

  @Option(
      names = "--text",
      paramLabel = "TEXT",
      parameterConsumer = AnyText.class,
      description = "The customer's first words. The server never stores them.")
  private String text = "";

  @Option(
      names = "--attribute",
      paramLabel = "NAME=VALUE",
      description = "What else is known of the task, such as tier=gold. Repeats.")
  private List<String> attributes = new ArrayList<>();

  boolean isEmpty() {
    return text.isEmpty() && attributes.isEmpty();
  }

  /** What is wrong with the options, if anything. */
  Optional<String> problem() {
    Set<String> names = new HashSet<>();
    for (String attribute : attributes) {
      if (attribute.indexOf('=') < 1) {
        return Optional.of("--attribute must be NAME=VALUE");
      }
      if (!names.add(attribute.split("=", 2)[0])) {
        return Optional.of("--attribute has the same name twice");
      }
    }
    return Optional.empty();
  }

  Task addTo(Task task) {
    Task.Builder whole = task.toBuilder().setText(text);
    for (String attribute : attributes) {
      String[] parts = attribute.split("=", 2);
      whole.putAttributes(parts[0], parts[1]);
    }
    return whole.build();
  }
}
