package dev.tandem.cli.operator;

import dev.tandem.v1.Task;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code decide} and {@code observe} can say of a task. */
final class TaskOptions {
  @Option(names = "--type", paramLabel = "TYPE", description = "The task's type.")
  private String type = "";

  @Option(
      names = "--priority",
      paramLabel = "N",
      description = "Higher is served first. Default: 0.")
  private int priority;

  @Option(
      names = "--score",
      paramLabel = "NUMBER",
      description = "What may predict a bot's success, on any scale.")
  private @Nullable Double score;

  Task named(String id) {
    Task.Builder task = Task.newBuilder().setId(id).setType(type).setPriority(priority);
    Optional.ofNullable(score).ifPresent(task::setScore);
    return task.build();
  }
}
