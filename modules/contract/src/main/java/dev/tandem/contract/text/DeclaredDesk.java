package dev.tandem.contract.text;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Duration;
import com.google.protobuf.Message;
import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.contract.Refusal;
import dev.tandem.contract.Setting;
import dev.tandem.contract.SettingChecks;
import dev.tandem.files.UserError;
import dev.tandem.files.YamlMapping;
import dev.tandem.files.YamlValue;
import dev.tandem.v1.Budget;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.ServiceLevel;
import dev.tandem.v1.TaskType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A desk as a file declares it: YAML whose keys are the fields of the contract's {@code Desk}.
 * Limits are left to the server's own checks, so each value's place is noted for when they refuse
 * it.
 */
public final class DeclaredDesk {
  private final YamlValue root;
  private final Map<String, YamlValue> places = new HashMap<>();
  private final DeskSettings settings;

  /** Reads one desk. A name given here replaces the file's. */
  public DeclaredDesk(YamlValue value, Optional<String> name) {
    root = value;
    Desk.Builder desk = Desk.newBuilder();
    name.ifPresent(desk::setName);
    readInto(desk, "desk", root);
    try {
      settings = DeskSettings.check(desk.build());
    } catch (Refusal refusal) {
      throw placeOf(refusal.field()).error(refusal.problem());
    }
  }

  /** The settings of a new desk. */
  public DeskSettings settings() {
    return settings;
  }

  /**
   * The settings of a desk that exists. Types that the file leaves out stay, since the desk may
   * have discovered them, but only as a discovered type would be: the file wins on the rest.
   */
  public DeskSettings over(Desk present) {
    if (settings.values().getClosedTypes()) {
      return settings;
    }
    Map<Name, TaskType> types = new LinkedHashMap<>();
    settings.values().getTypesList().forEach(type -> types.put(Name.of(type.getName()), type));
    present
        .getTypesList()
        .forEach(type -> types.computeIfAbsent(Name.of(type.getName()), DeskSettings::plainType));
    return settings.with(desk -> desk.clearTypes().addAllTypes(types.values()));
  }

  /** A server's refusal of this desk, as an error at the line that caused it. */
  public UserError locate(Refusal refusal) {
    return placeOf(refusal.field()).error("is refused: " + refusal.problem());
  }

  /** Where a field was written, or else the closest thing written that holds it. */
  private YamlValue placeOf(String path) {
    int dot = path.lastIndexOf('.');
    return places.containsKey(path) || dot < 0
        ? places.getOrDefault(path, root)
        : placeOf(path.substring(0, dot));
  }

  private void readInto(Message.Builder message, String path, YamlValue value) {
    Descriptor type = message.getDescriptorForType();
    YamlMapping yaml =
        value.mapping(
            type.getFields().stream().map(FieldDescriptor::getName).toArray(String[]::new));
    for (FieldDescriptor field : Setting.fieldsOf(type)) {
      String key = field.getName();
      if (!field.isRepeated() && message.hasField(field)) {
        continue;
      }
      boolean required =
          key.equals("name")
              || Setting.of(field).requiredBeside(other -> yaml.find(other).isPresent());
      Optional<YamlValue> written = required ? Optional.of(yaml.get(key)) : yaml.find(key);
      written
          .filter(it -> !(key.equals("text_model") && it.isEmptyText()))
          .ifPresent(it -> readField(message, field, path + "." + key, it));
    }
    if (message instanceof Budget.Builder budget
        && !budget.hasPeriod()
        && budget.getRenewsValue() == 0) {
      yaml.refuseBlank("renews");
      yaml.refuseBlank("period");
    }
  }

  private void readField(
      Message.Builder message, FieldDescriptor field, String path, YamlValue value) {
    places.put(path, value);
    if (field.isMapField()) {
      value
          .entries()
          .forEach(
              (key, item) -> {
                Message.Builder entry = message.newBuilderForField(field);
                List<FieldDescriptor> pair = entry.getDescriptorForType().getFields();
                readField(entry.setField(pair.get(0), key), pair.get(1), path + "." + key, item);
                message.addRepeatedField(field, entry.build());
              });
    } else if (field.isRepeated()) {
      boolean lone = value.isScalar() && field.getJavaType() == FieldDescriptor.JavaType.STRING;
      for (YamlValue item : lone ? List.of(value) : value.list()) {
        String at = path + "[" + message.getRepeatedFieldCount(field) + "]";
        places.put(at, item);
        message.addRepeatedField(field, readValue(message, field, at, item));
      }
    } else {
      message.setField(field, readValue(message, field, path, value));
    }
  }

  private Object readValue(
      Message.Builder holder, FieldDescriptor field, String path, YamlValue value) {
    long limit = Setting.of(field).limit();
    return switch (field.getJavaType()) {
      case STRING -> value.text();
      case BOOLEAN -> value.bool();
      case DOUBLE -> value.number("a number that is not negative", number -> number >= 0);
      case INT -> (int) value.integer(0, limit);
      case LONG -> value.integer(limit == Setting.ANY ? Long.MIN_VALUE : 0, limit);
      case ENUM -> parsed(value, text -> EnumText.parse(field.getEnumType(), text));
      case MESSAGE -> readMessage(holder.newBuilderForField(field), path, value);
      default -> throw new IllegalStateException(field + " is of a type that has no YAML form");
    };
  }

  /** A duration, a policy, a service level and a type can each be written as one word. */
  private Message readMessage(Message.Builder message, String path, YamlValue value) {
    if (message instanceof Duration.Builder) {
      return ProtoTimes.toProto(value.duration());
    } else if (message instanceof TaskType.Builder type && value.isScalar()) {
      return type.setName(value.text()).build();
    } else if (message instanceof PolicyChoice.Builder && value.isScalar()) {
      return parsed(value, PolicySpec::parse);
    } else if (message instanceof ServiceLevel.Builder && value.isScalar()) {
      return parsed(value, ServiceLevelText::parse);
    }
    try {
      readInto(message, path, value);
    } catch (UserError e) {
      if (message instanceof TaskType.Builder type && !type.getName().isEmpty()) {
        throw new UserError(e.getMessage() + SettingChecks.inType(Name.of(type.getName())), e);
      }
      throw e;
    }
    return message.build();
  }

  private static <T> T parsed(YamlValue value, Function<String, T> parser) {
    String text = value.text();
    try {
      return parser.apply(text);
    } catch (UserError e) {
      throw value.error("is not valid: " + e.getMessage());
    }
  }
}
