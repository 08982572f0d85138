package dev.tandem.cli.operator;

import dev.tandem.v1.Desk;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A group of options that each change a desk. They apply in the order in which they were added. */
class Flags {
  private final String heading;
  private final Map<OptionSpec, BiConsumer<Desk.Builder, Object>> changes = new LinkedHashMap<>();

  Flags(String heading) {
    this.heading = heading;
  }

  /** An option that takes any text, any number of times. */
  static OptionSpec repeated(String name, String label, String help) {
    return OptionSpec.builder(name)
        .paramLabel(label)
        .type(List.class)
        .auxiliaryTypes(String.class)
        .description(help + " Repeats.")
        .build();
  }

  final void add(OptionSpec option, BiConsumer<Desk.Builder, Object> change) {
    changes.put(option, change);
  }

  /** Adds an option that repeats, and whose every value is a change of its own. */
  final <T> void addEach(OptionSpec option, Class<T> type, BiConsumer<Desk.Builder, T> change) {
    add(option, (desk, all) -> ((List<?>) all).forEach(it -> change.accept(desk, type.cast(it))));
  }

  final ArgGroupSpec group() {
    ArgGroupSpec.Builder group =
        ArgGroupSpec.builder().exclusive(false).heading("%n" + heading + ":%n");
    changes.keySet().forEach(group::addArg);
    return group.build();
  }

  final boolean anyGiven() {
    return changes.keySet().stream().anyMatch(option -> option.getValue() != null);
  }

  void applyTo(Desk.Builder desk) {
    changes.forEach(
        (option, change) -> {
          Object value = option.getValue();
          if (value != null) {
            change.accept(desk, value);
          }
        });
  }
}
