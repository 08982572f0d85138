package dev.tandem.cli.operator;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor.JavaType;
import dev.tandem.contract.Setting;
import dev.tandem.files.UserError;
import dev.tandem.v1.Desk;
import java.util.List;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The flag of a {@link Setting} that a desk has one of. A required part stands for the whole:
 * {@code budget.limit} is {@code --budget}, and clearing it clears the budget.
 */
record SettingFlag(Setting setting) {
  static final List<SettingFlag> ALL =
      Setting.ALL.stream()
          .filter(it -> !it.flag().isEmpty() && !it.fields().get(0).isRepeated())
          .map(SettingFlag::new)
          .toList();

  OptionSpec option() {
    OptionSpec.Builder option = OptionSpec.builder("--" + this).description(setting.help());
    FieldDescriptor field = setting.field();
    if (field.getJavaType() == JavaType.BOOLEAN) {
      return option.type(Boolean.class).negatable(true).build();
    }
    return option
        .paramLabel(setting.flagLabel())
        .type(field.isRepeated() ? List.class : Object.class)
        .auxiliaryTypes(Object.class)
        .converters(text -> FlagValues.parse(field, text))
        .build();
  }

  void set(Desk.Builder desk, Object value) {
    List<FieldDescriptor> path = setting.fields();
    FieldDescriptor first = path.get(0);
    // A period alone would make a budget of zero, and so turn the bots off.
    if (path.size() > 1 && !desk.hasField(first) && !setting.standsAlone()) {
      throw new UserError(
          "--%s needs --%s, since the desk has no %2$s".formatted(this, first.getName()));
    }
    (path.size() > 1 ? desk.getFieldBuilder(first) : desk).setField(setting.field(), value);
  }

  /** Whether a desk can do without the setting. A switch has its own --no- form. */
  boolean canClear() {
    Setting whole = Setting.of(setting.fields().get(0));
    return whole.fallback().apply(Desk.getDefaultInstance()) == null
        && setting.field().getJavaType() != JavaType.BOOLEAN;
  }

  void clear(Desk.Builder desk) {
    FieldDescriptor first = setting.fields().get(0);
    if (setting.fields().size() == 1 || setting.required()) {
      desk.clearField(first);
    } else if (desk.hasField(first)) {
      desk.getFieldBuilder(first).clearField(setting.field());
    }
  }

  /** The flag without its dashes. */
  @Override
  public String toString() {
    return setting.flagName();
  }
}
