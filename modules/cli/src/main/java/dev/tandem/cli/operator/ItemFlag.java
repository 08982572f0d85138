package dev.tandem.cli.operator;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor.JavaType;
import com.google.protobuf.Message;
import dev.tandem.contract.Setting;
import dev.tandem.v1.Desk;
import dev.tandem.v1.TaskType;
import java.util.List;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/**
 * The flag of a {@link Setting} that each type or each bot has. It is given as {@code NAME=VALUE},
 * or as the name alone for a switch, and {@code --no-FLAG NAME} takes the setting away.
 */
record ItemFlag(Setting setting) {
  static final List<ItemFlag> ALL =
      Setting.ALL.stream()
          .filter(it -> !it.flag().isEmpty() && it.fields().get(0).isRepeated())
          .map(ItemFlag::new)
          .toList();

  /** One use of the flag. */
  record Given(String name, Object value) {}

  OptionSpec option() {
    return OptionSpec.builder("--" + setting.flagName())
        .paramLabel(setting.flagLabel())
        .type(List.class)
        .auxiliaryTypes(Given.class)
        .converters(this::parse)
        .description(setting.help() + " Repeats.")
        .build();
  }

  OptionSpec clearingOption() {
    return Flags.repeated(
        "--no-" + setting.flagName(),
        setting.flagLabel().replaceFirst("=.*", ""),
        "Undo --" + setting.flagName() + ".");
  }

  void set(Desk.Builder desk, Given given) {
    // A penalty under a mistyped name would otherwise add a bot that is free.
    Message.Builder item =
        setting.standsAlone() ? items(desk).getOrAdd(given.name()) : items(desk).get(given.name());
    if (given.value() instanceof Guess guess) {
      guess.putIn((TaskType.Builder) item);
    } else {
      item.setField(setting.field(), given.value());
    }
  }

  void clear(Desk.Builder desk, String name) {
    items(desk).get(name).clearField(setting.field());
  }

  /** Takes away the settings that this one replaces, wherever it is given. */
  void clearRivals(Desk.Builder desk, List<Given> uses) {
    for (ItemFlag other : ALL) {
      if (setting.replaces(other.setting)) {
        uses.forEach(
            use ->
                items(desk).find(use.name()).ifPresent(it -> it.clearField(other.setting.field())));
      }
    }
  }

  private NamedItems items(Desk.Builder desk) {
    return new NamedItems(desk, setting.fields().get(0));
  }

  private Given parse(String text) {
    FieldDescriptor field = setting.field();
    int equals = text.lastIndexOf('=');
    if (field.getJavaType() == JavaType.BOOLEAN) {
      return new Given(text, true);
    } else if (equals < 0) {
      throw new TypeConversionException("'" + text + "' is not written " + setting.flagLabel());
    }
    String name = text.substring(0, equals);
    try {
      return new Given(name, FlagValues.parse(field, text.substring(equals + 1)));
    } catch (TypeConversionException e) {
      throw new TypeConversionException("for '" + name + "', " + e.getMessage());
    }
  }
}
