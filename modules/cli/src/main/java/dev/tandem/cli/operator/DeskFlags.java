package dev.tandem.cli.operator;

import com.google.common.primitives.Doubles;
import dev.tandem.v1.Desk;
import dev.tandem.v1.TaskType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** The everyday settings of a desk, as options. Each one that is given changes only itself. */
final class DeskFlags extends Flags {
  private final Map<SettingFlag, OptionSpec> plain = new LinkedHashMap<>();
  private final Map<ItemFlag, OptionSpec> itemized = new LinkedHashMap<>();

  DeskFlags() {
    super("Settings");
    addEach(
        OptionSpec.builder("--type")
            .paramLabel("NAME[=WEIGHT]")
            .type(List.class)
            .auxiliaryTypes(TaskType.class)
            .converters(DeskFlags::parseType)
            .description("A type of task, and its backlog weight. Repeats.")
            .build(),
        TaskType.class,
        (desk, type) ->
            NamedItems.types(desk)
                .getOrAdd(type.getName())
                .mergeFrom(type.toBuilder().clearName().build()));
    ItemFlag.ALL.forEach(flag -> itemized.put(flag, flag.option()));
    itemized.forEach((flag, option) -> addEach(option, ItemFlag.Given.class, flag::set));
    addEach(
        repeated("--holiday", "DATE", "Add a day that is closed, such as 2027-12-25."),
        String.class,
        DeskFlags::addHoliday);
    SettingFlag.ALL.stream()
        .filter(flag -> !flag.setting().help().isEmpty())
        .forEach(flag -> plain.put(flag, flag.option()));
    plain.forEach((flag, option) -> add(option, flag::set));
  }

  @Override
  void applyTo(Desk.Builder desk) {
    // All clearing comes first, so that two rivals in one command are refused and neither wins.
    plain.forEach(
        (flag, option) ->
            SettingFlag.ALL.stream()
                .filter(
                    other -> option.getValue() != null && flag.setting().replaces(other.setting()))
                .forEach(other -> other.clear(desk)));
    itemized.forEach(
        (flag, option) ->
            flag.clearRivals(desk, Objects.requireNonNullElse(option.getValue(), List.of())));
    super.applyTo(desk);
  }

  private static void addHoliday(Desk.Builder desk, String date) {
    if (!desk.getCalendar().getHolidaysList().contains(date.strip())) {
      desk.getCalendarBuilder().addHolidays(date);
    }
  }

  private static TaskType parseType(String text) {
    int equals = text.lastIndexOf('=');
    if (equals < 0) {
      return TaskType.newBuilder().setName(text).build();
    }
    Double weight = Doubles.tryParse(text.substring(equals + 1));
    if (weight == null) {
      throw new TypeConversionException(
          "'" + text + "' is not a type such as billing or billing=2.5");
    }
    return TaskType.newBuilder()
        .setName(text.substring(0, equals))
        .setBacklogWeight(weight)
        .build();
  }
}
