package dev.tandem.contract;

import com.google.common.base.Splitter;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Duration;
import com.google.protobuf.util.Durations;
import dev.tandem.files.DeskLimits;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.Retention;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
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
 * @param flag its option as the help shows it, such as {@code max-wait=DURATION}, or empty
 * @param help what that option does; empty if the name serves only to clear the setting
 */
public record Setting(
    String path,
    Function<Desk, @Nullable Object> fallback,
    long limit,
    boolean required,
    String flag,
    String help) {
  /** The types that a desk may have at once. */
  public static final int MAX_TYPES = DeskLimits.MAX_TYPES;

  /** The bots that a desk may have at once. */
  public static final int MAX_BOTS = 32;

  /** The bots that may try one task. */
  public static final int MAX_BOT_ATTEMPTS = 10;

  /** The limit of a whole number that may be anything, even negative. */
  public static final long ANY = Long.MAX_VALUE;

  static final Duration TRIAL_PERIOD = Durations.fromHours(2);

  /** In the order in which they are shown. */
  public static final List<Setting> ALL =
      List.of(
          at("name").isRequired(),
          at("ephemeral"),
          at("manual_clock"),
          at("policy")
              .orElse(PolicyChoice.newBuilder().setName("shadow-price").build())
              .flag(
                  "policy=SPEC",
                  "The policy, as name or name:key=value,key=value. See 'tandem policies'."),
          at("shadow_policy")
              .flag("shadow-policy=SPEC", "A second policy that is asked but never obeyed."),
          at("trial").flag("trial", ""),
          at("trial.control").isRequired(),
          at("trial.period").orElse(TRIAL_PERIOD),
          at("trial.burn_in").orElseGet(Setting::quarterOfPeriod),
          at("types").atMost(MAX_TYPES),
          at("types.name").isRequired(),
          at("types.backlog_weight").orElse(1.0),
          at("types.human_only").flag("human-only=TYPE", "A type that never goes to a bot."),
          at("types.expected_work")
              .flag("expected-work=TYPE=DURATION", "A first guess at the work in one task."),
          at("types.expected_success")
              .atMost(MAX_BOTS)
              .flag(
                  "expected-success=TYPE=BOT:SHARE",
                  "A first guess at what a bot resolves, such as billing=fin:60%%."),
          at("types.target_wait")
              .flag("type-target-wait=TYPE=DURATION", "A type's own mean wait, such as email=4h."),
          at("types.service_level")
              .flag(
                  "type-service-level=TYPE=SHARE/DURATION",
                  "A type's own service level, such as chat=80%%/60s."),
          at("closed_types")
              .flag(
                  "closed-types", "Refuse tasks of undeclared types, rather than adding the type."),
          at("bots")
              .atMost(MAX_BOTS)
              .orElse(List.of(Bot.newBuilder().setName("bot").setCost(1).build())),
          at("bots.name").isRequired(),
          // On the wire a forgotten cost looks like zero, and would make the bot free.
          at("bots.cost").isRequired().flag("bot=NAME=COST", "A bot, and the cost of one attempt."),
          at("bots.cost_per_resolution")
              .flag("cost-per-resolution=BOT=COST", "A bot, and what it charges for a success."),
          at("bots.failure_penalty")
              .flag("failure-penalty=BOT=COST", "What a failed attempt is deemed to cost."),
          // These two stay unset by default, so that an older client gets back the desk that it
          // knows.
          at("max_bot_attempts")
              .atMost(MAX_BOT_ATTEMPTS)
              .flag("max-bot-attempts=N", "How many different bots may try one task."),
          at("text_model")
              .flag("text-model=NAME", "What reads a task's text. See 'tandem policies'."),
          at("target_wait")
              .flag("target-wait=DURATION", "The mean queue wait to aim for, such as 90s."),
          at("service_level")
              .flag(
                  "service-level=SHARE/DURATION",
                  "A goal such as 80%%/20s, in place of a target wait."),
          at("service_level.share").isRequired(),
          at("service_level.within").isRequired(),
          at("max_wait").flag("max-wait=DURATION", "A task that has waited this long goes first."),
          at("budget"),
          at("budget.limit").isRequired().flag("budget=AMOUNT", "A hard cap on the bots' cost."),
          at("budget.period")
              .flag("budget-period=DURATION", "How often the budget renews; 24h is a UTC day."),
          at("budget.renews")
              .flag(
                  "budget-renews=WHEN",
                  "At local midnight: daily, weekly or monthly. In place of a period."),
          at("calendar").flag("calendar", ""),
          at("calendar.time_zone")
              .orElse("UTC")
              .flag("time-zone=ZONE", "The calendar's zone, such as Europe/Rome."),
          at("calendar.open")
              .atMost(50)
              .flag(
                  "open=HOURS",
                  "Such as 'mon-fri 09:00-17:00'. Repeats, and replaces all earlier hours."),
          at("calendar.holidays").atMost(1_000).flag("holidays", ""),
          at("calendar.bot_when_closed").flag("bot-when-closed", "Always try a bot out of hours."),
          at("horizon").flag("horizon=N", "The expected number of tasks."),
          at("slot")
              .orElse(Durations.fromSeconds(1))
              .flag("slot=DURATION", "The work that counts as one service attempt."),
          at("bot_timeout")
              .orElse(Durations.fromMinutes(15))
              .flag("bot-timeout=DURATION", "A task with no bot outcome by then joins its queue."),
          at("assignment_timeout")
              .orElse(Durations.fromHours(4))
              .flag(
                  "assignment-timeout=DURATION",
                  "An assignment with no report by then returns to its queue."),
          at("agent_timeout")
              .orElse(Durations.fromMinutes(10))
              .flag(
                  "agent-timeout=DURATION",
                  "An idle agent who is silent this long stops counting as on duty."),
          at("retention").orElse(Retention.getDefaultInstance()),
          at("retention.closed_tasks")
              .atMost(2_000_000)
              .orElseGet(desk -> desk.getEphemeral() ? 10_000L : 100_000L),
          at("retention.closed_for").orElse(Durations.fromDays(7)),
          at("history").flag("history", ""),
          at("history.keep_for").flag("history-for=DURATION", "How long events are kept."),
          at("history.max_bytes").flag("history-bytes=N", "The most that the events may take."),
          at("history.off").flag("history-off", "Keep no events, and delete those that are kept."),
          at("seed").atMost(ANY));

  private static final Map<FieldDescriptor, Setting> BY_FIELD =
      ALL.stream().collect(Collectors.toUnmodifiableMap(Setting::field, setting -> setting));

  /** Pairs that a desk cannot have both of. */
  private static final List<Set<String>> RIVALS =
      List.of(
          Set.of("target_wait", "service_level"),
          Set.of("types.target_wait", "types.service_level"),
          Set.of("budget.period", "budget.renews"));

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

  /**
   * Whether it must be stated, given which fields beside it are. Either price will do for a bot.
   */
  public boolean requiredBeside(Predicate<String> stated) {
    return required && !(path.equals("bots.cost") && stated.test("cost_per_resolution"));
  }

  /** Whether it is enough, with a name, to make the budget, bot or the like that holds it. */
  public boolean standsAlone() {
    FieldDescriptor own = field();
    return own.getContainingType().getFields().stream()
        .filter(other -> !other.equals(own) && !other.getName().equals("name"))
        .noneMatch(other -> of(other).requiredBeside(own.getName()::equals));
  }

  /** Whether this setting takes the place of the other. */
  public boolean replaces(Setting other) {
    return !path.equals(other.path) && RIVALS.contains(Set.of(path, other.path));
  }

  public String flagName() {
    return flag.replaceFirst("=.*", "");
  }

  /** What stands for the option's value in the help. */
  public String flagLabel() {
    return flag.substring(flag.indexOf('=') + 1);
  }

  private static Duration quarterOfPeriod(Desk desk) {
    Duration period = desk.getTrial().hasPeriod() ? desk.getTrial().getPeriod() : TRIAL_PERIOD;
    return Durations.fromNanos(Durations.toNanos(period) / 4);
  }

  private static Setting at(String path) {
    return new Setting(path, desk -> null, 1_000_000_000_000L, false, "", "");
  }

  private Setting orElse(Object value) {
    return orElseGet(desk -> value);
  }

  private Setting orElseGet(Function<Desk, @Nullable Object> value) {
    return new Setting(path, value, limit, required, flag, help);
  }

  private Setting atMost(long most) {
    return new Setting(path, fallback, most, required, flag, help);
  }

  private Setting isRequired() {
    return new Setting(path, fallback, limit, true, flag, help);
  }

  private Setting flag(String option, String description) {
    return new Setting(path, fallback, limit, required, option, description);
  }
}
