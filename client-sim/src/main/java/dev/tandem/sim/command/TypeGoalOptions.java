package dev.tandem.sim.command;

import dev.tandem.api.Name;
import dev.tandem.contract.text.ServiceLevelText;
import dev.tandem.files.DurationText;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.workload.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import picocli.CommandLine.Option;

/** The goals that types have in place of the desk's. */
final class TypeGoalOptions {
  private static final String WAIT = "--type-target-wait";
  private static final String LEVEL = "--type-service-level";

  @Option(
      names = WAIT,
      paramLabel = "TYPE=DURATION",
      description = "A type's own mean wait, such as email=4h. Repeat it for other types.")
  private List<String> waits = new ArrayList<>();

  @Option(
      names = LEVEL,
      paramLabel = "TYPE=SHARE/DURATION",
      description = "A type's own service level, such as chat=80%%/60s.")
  private List<String> levels = new ArrayList<>();

  Map<Name, Target> goals(Usage usage, List<Name> types) {
    Map<Name, Target> goals = new HashMap<>();
    for (String option : List.of(WAIT, LEVEL)) {
      boolean isWait = option.equals(WAIT);
      for (String given : isWait ? waits : levels) {
        int equals = given.lastIndexOf('=');
        usage.require(
            equals > 0,
            "%s '%s' is not a type and its goal, such as chat=%s"
                .formatted(option, given, isWait ? "60s" : "80%/60s"));
        Name type = Name.of(given.substring(0, equals));
        usage.require(
            types.contains(type),
            "%s names '%s', which is not a type in the log; it has %s"
                .formatted(option, type, Workload.list(types)));
        String text = given.substring(equals + 1);
        Target goal =
            usage.parse(
                () ->
                    isWait
                        ? new Target(DurationText.parse(text), OptionalDouble.empty())
                        : Target.of(ServiceLevelText.parse(text)));
        usage.positive(option, goal.time());
        usage.require(
            goals.put(type, goal) == null,
            "'%s' has two goals; give it one %s or one %s".formatted(type, WAIT, LEVEL));
      }
    }
    return Map.copyOf(goals);
  }
}
