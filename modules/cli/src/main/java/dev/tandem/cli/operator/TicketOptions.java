package dev.tandem.cli.operator;

import dev.tandem.v1.Task;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Option;

/** What a ticket says. The attributes are split here, since picocli's errors would quote them. */
final class TicketOptions {
  @Option(
      names = "--text",
      paramLabel = "TEXT",
      description = "The customer's first words. The server never stores them.")
  private String text = "";

  @Option(
      names = "--attribute",
      paramLabel = "NAME=VALUE",
      description = "What else is known of the task, such as tier=gold. Repeats.")
  private List<String> attributes = new ArrayList<>();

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
