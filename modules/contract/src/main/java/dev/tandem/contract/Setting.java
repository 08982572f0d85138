package dev.tandem.contract;

import com.google.common.base.Splitter;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.util.Durations;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.Retention;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one description of a desk's settings. The contract's {@code Desk} gives each a name and a
 * type, and a row of {@link #ALL} adds the rest. The checks, the defaults, the YAML, the flags, the
 * display and the stored form all follow from those two.
 *
 * @param path the field's name, after those of the messages that hold it
 * @param fallback the default, which may depend on the rest of the desk; null for none
 * @param limit the most that a whole number may be, or the most items in a list
 * @param required whether a file or a command must state it
 * @param help what its flag does; empty if it has no flag of its own
 */
public record Setting(
    String path,
    Function<Desk, @Nullable Object> fallback,
    long limit,
    boolean required,
    String help) {
  /** The types that a desk may have at once. */
  public static final int MAX_TYPES = 1_000;

  /** The bots that a desk may have at once. */
  public static final int MAX_BOTS = 32;

  /** The limit of a whole number that may be anything, even negative. */
  public static final long ANY = Long.MAX_VALUE;

  /** In the order in which they are shown. */
  public static final List<Setting> ALL =
      List.of(
          at("name").isRequired(),
          at("ephemeral"),
          at("manual_clock"),
          at("policy")
              .orElse(PolicyChoice.newBuilder().setName("shadow-price").build())
              .flag("The policy, as name or name:key=value,key=value. See 'tandem policies'."),
          at("shadow_policy").flag("A second policy that is asked but never obeyed."),
          at("types").atMost(MAX_TYPES),
          at("types.name").isRequired(),
          at("types.backlog_weight").orElse(1.0),
          at("types.human_only"),
          at("types.expected_work"),
          at("types.expected_success").atMost(MAX_BOTS),
          at("closed_types").flag("Refuse tasks of undeclared types, rather than adding the type."),
          at("bots")
              .atMost(MAX_BOTS)
              .orElse(List.of(Bot.newBuilder().setName("bot").setCost(1).build())),
          at("bots.name").isRequired(),
          // On the wire a forgotten cost looks like zero, and would make the bot free.
          at("bots.cost").isRequired(),
          at("bots.cost_per_resolution"),
          at("bots.failure_penalty"),
          at("target_wait").flag("The mean queue wait to aim for, such as 90s."),
          at("service_level"),
          at("service_level.share").isRequired(),
          at("service_level.within").isRequired(),
          at("max_wait").flag("A task that has waited this long goes first."),
          at("budget"),
          at("budget.limit").isRequired().flag("A hard cap on the bots' cost."),
          at("budget.period").flag("How often the budget renews; 24h is a UTC day."),
          at("budget.renews"),
          at("calendar"),
          at("calendar.time_zone").orElse("UTC"),
          at("calendar.open").atMost(50),
          at("calendar.holidays").atMost(1_000),
          at("calendar.bot_when_closed"),
          at("horizon").flag("The expected number of tasks."),
          at("slot")
              .orElse(Durations.fromSeconds(1))
              .flag("The work that counts as one service attempt."),
          at("bot_timeout")
              .orElse(Durations.fromMinutes(15))
              .flag("A task with no bot outcome by then joins its queue."),
          at("assignment_timeout")
              .orElse(Durations.fromHours(4))
              .flag("An assignment with no report by then returns to its queue."),
          at("agent_timeout")
              .orElse(Durations.fromMinutes(10))
              .flag("An idle agent who is silent this long stops counting as on duty."),
          at("retention").orElse(Retention.getDefaultInstance()),
          at("retention.closed_tasks")
              .atMost(2_000_000)
              .orElseGet(desk -> desk.getEphemeral() ? 10_000L : 100_000L),
          at("retention.closed_for").orElse(Durations.fromDays(7)),
          at("seed").atMost(ANY));

  private static final Map<FieldDescriptor, Setting> BY_FIELD =
      ALL.stream().collect(Collectors.toUnmodifiableMap(Setting::field, setting -> setting));

  /** The setting that a field holds. A field with no row has no default, and the usual limits. */
  public static Setting of(FieldDescriptor field) {
    Setting row = BY_FIELD.get(field);
    return row == null ? at(field.getName()) : row;
  }

  /** The fields of a message that are settings, which the etag is not. */
  public static List<FieldDescriptor> fieldsOf(Descriptor message) {
    return message.getFields().stream().filter(field -> !field.getName().equals("etag")).toList();
  }

  /** The fields that lead from the desk to this setting, which is the last of them. */
  public List<FieldDescriptor> fields() {
    List<FieldDescriptor> fields = new ArrayList<>();
    for (String name : Splitter.on('.').split(path)) {
      Descriptor holder =
          fields.isEmpty() ? Desk.getDescriptor() : fields.get(fields.size() - 1).getMessageType();
      fields.add(Objects.requireNonNull(holder.findFieldByName(name), path));
    }
    return fields;
  }

  public FieldDescriptor field() {
    return fields().get(fields().size() - 1);
  }

  private static Setting at(String path) {
    return new Setting(path, desk -> null, 1_000_000_000_000L, false, "");
  }

  private Setting orElse(Object value) {
    return orElseGet(desk -> value);
  }

  private Setting orElseGet(Function<Desk, @Nullable Object> value) {
    return new Setting(path, value, limit, required, help);
  }

  private Setting atMost(long most) {
    return new Setting(path, fallback, most, required, help);
  }

  private Setting isRequired() {
    return new Setting(path, fallback, limit, true, help);
  }

  private Setting flag(String description) {
    return new Setting(path, fallback, limit, required, description);
  }
}
