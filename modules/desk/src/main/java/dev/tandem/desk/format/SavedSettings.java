package dev.tandem.desk.format;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Duration;
import com.google.protobuf.Message;
import com.google.protobuf.util.Durations;
import dev.tandem.contract.DeskSettings;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.Calendars;
import dev.tandem.v1.Calendar;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Retention;
import dev.tandem.v1.TaskType;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Settings to and from their stored form. Each field of the contract goes to the stored field of
 * the same name, with a duration as nanoseconds. Every default is written out, so none can shift.
 */
final class SavedSettings {
  /** A type's settings are saved with nearly every commit, and walking descriptors is slow. */
  private static final LoadingCache<TaskType, Saved.TypeSettings> TYPES =
      CacheBuilder.newBuilder()
          .weakKeys()
          .build(
              CacheLoader.from(
                  type -> (Saved.TypeSettings) copy(type, Saved.TypeSettings.newBuilder())));

  private SavedSettings() {}

  static Saved.Settings write(DeskSettings settings) {
    Retention retention = settings.values().getRetention();
    Saved.Settings.Builder saved =
        Saved.Settings.newBuilder()
            .setRetainTasks(retention.getClosedTasks())
            .setRetainFor(Durations.toNanos(retention.getClosedFor()));
    return (Saved.Settings) copy(settings.values().toBuilder().clearRetention().build(), saved);
  }

  static DeskSettings read(Saved.Settings saved) {
    Desk.Builder desk = Desk.newBuilder();
    desk.getRetentionBuilder()
        .setClosedTasks(saved.getRetainTasks())
        .setClosedFor(Durations.fromNanos(saved.getRetainFor()));
    return DeskSettings.trust(
        (Desk) copy(saved.toBuilder().clearRetainTasks().clearRetainFor().build(), desk));
  }

  static Saved.TypeSettings write(TaskType type) {
    return TYPES.getUnchecked(type);
  }

  static TaskType read(Saved.TypeSettings saved) {
    return (TaskType) copy(saved, TaskType.newBuilder());
  }

  static Saved.PastCalendar write(Calendars.Past past) {
    return Saved.PastCalendar.newBuilder()
        .setCalendar((Saved.Calendar) copy(past.calendar(), Saved.Calendar.newBuilder()))
        .setUntil(past.until())
        .build();
  }

  static Calendars.Past read(Saved.PastCalendar saved) {
    return new Calendars.Past(
        (Calendar) copy(saved.getCalendar(), Calendar.newBuilder()),
        SoundValues.time(saved.getUntil()));
  }

  private static Message copy(Message from, Message.Builder to) {
    for (FieldDescriptor source : from.getDescriptorForType().getFields()) {
      FieldDescriptor target = to.getDescriptorForType().findFieldByName(source.getName());
      Object value = from.getField(source);
      if (value instanceof List<?> items) {
        items.forEach(
            item -> to.addRepeatedField(target, convert(item, to, require(target, source))));
      } else if (from.hasField(source) || (value instanceof Double && !source.hasPresence())) {
        // A stored weight of zero looks unset, and must not come back as the default.
        to.setField(require(target, source), convert(value, to, target));
      }
    }
    return to.build();
  }

  private static Object convert(Object value, Message.Builder holder, FieldDescriptor target) {
    if (value instanceof Duration duration) {
      return Durations.toNanos(duration);
    } else if (value instanceof Message message) {
      return copy(message, holder.newBuilderForField(target));
    } else if (value instanceof Long nanos && target.getType() == FieldDescriptor.Type.MESSAGE) {
      return Durations.fromNanos(nanos);
    } else if (value instanceof EnumValueDescriptor choice) {
      return target.getEnumType().findValueByNumber(choice.getNumber());
    }
    return value;
  }

  private static FieldDescriptor require(@Nullable FieldDescriptor target, FieldDescriptor source) {
    return Objects.requireNonNull(target, () -> source + " has no field of its name to go to");
  }
}
