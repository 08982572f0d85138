package dev.tandem.server.status;

import static com.google.protobuf.util.Durations.toSecondsAsDouble;
import static dev.tandem.files.Numerals.count;
import static dev.tandem.files.Numerals.duration;
import static dev.tandem.files.Numerals.roughPercent;
import static dev.tandem.server.status.Figures.along;
import static java.util.stream.Collectors.toSet;

import dev.tandem.contract.BotRecords;
import dev.tandem.v1.AfterFailure;
import dev.tandem.v1.BotState;
import dev.tandem.v1.Desk;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TaskType;
import dev.tandem.v1.TypeState;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One type's queue, and what has been learned about it.
 *
 * @param bots empty for a type that never goes to one
 * @param handling absent until an agent has finished such a task
 */
record TypeRow(
    String name,
    boolean stuck,
    String waiting,
    String bar,
    String oldest,
    String withBot,
    String inService,
    String onHold,
    String abandoned,
    List<Bot> bots,
    @Nullable Handling handling) {

  /**
   * A bot's record on this type.
   *
   * @param bot its name, or empty when it is the only one
   * @param success absent until it has been the first to try a task
   * @param after a sentence for each bot that it has followed
   */
  record Bot(String bot, @Nullable Success success, List<String> after) {}

  /** A chance of success in words, and as places on a bar. */
  record Success(String mean, String range, String from, String at, String to) {}

  /** The hands-on time that a task takes. */
  record Handling(String mean, String range) {}

  static List<TypeRow> of(SnapshotResponse snapshot, List<TypeState> types) {
    Desk desk = snapshot.getDesk();
    Set<String> stuck = DeskNotices.stuckTypes(snapshot);
    long longest = types.stream().mapToLong(TypeState::getWaiting).max().orElse(0);
    Set<String> humanOnly =
        desk.getTypesList().stream()
            .filter(TaskType::getHumanOnly)
            .map(TaskType::getName)
            .collect(toSet());
    return types.stream()
        .map(
            type ->
                new TypeRow(
                    type.getName(),
                    stuck.contains(type.getName()),
                    count(type.getWaiting()),
                    along(Figures.share(type.getWaiting(), longest)),
                    type.hasOldestWait()
                        ? duration(toSecondsAsDouble(type.getOldestWait()))
                        : Figures.UNKNOWN,
                    count(type.getWithBot()),
                    count(type.getInService()),
                    count(type.getOnHold()),
                    abandoned(type),
                    humanOnly.contains(type.getName()) ? List.of() : bots(type),
                    handling(type, toSecondsAsDouble(desk.getSlot()))))
        .toList();
  }

  private static String abandoned(TypeState type) {
    long tasks = type.getAbandoned() + type.getReachedAgent();
    return tasks == 0 ? Figures.UNKNOWN : roughPercent(Figures.share(type.getAbandoned(), tasks));
  }

  private static List<Bot> bots(TypeState type) {
    return type.getBotsList().stream()
        .map(
            bot ->
                new Bot(
                    type.getBotsCount() == 1 ? "" : bot.getName(),
                    success(bot),
                    BotRecords.after(bot).stream().map(TypeRow::afterFailure).toList()))
        .toList();
  }

  static String afterFailure(AfterFailure after) {
    return "After %s failed, it resolved %s of %s."
        .formatted(
            after.getFailedBot(),
            roughPercent(BotRecords.rate(after)),
            attempts(after.getExposure()));
  }

  private static String attempts(double exposure) {
    return count((long) Math.ceil(exposure), "attempt");
  }

  private static @Nullable Success success(BotState bot) {
    double exposure = BotRecords.firstExposure(bot);
    if (exposure == 0) {
      return null;
    }
    double mean = Math.min(1, bot.getSuccessRate().getMean());
    Interval chance = Interval.ofChance(bot.getSuccessRate(), exposure);
    String range =
        "%s to %s, from %s"
            .formatted(
                roughPercent(chance.lower()), roughPercent(chance.upper()), attempts(exposure));
    return new Success(
        roughPercent(mean), range, along(chance.lower()), along(mean), along(chance.upper()));
  }

  /** The desk learns completions per slot of work; people think in time per task. */
  private static @Nullable Handling handling(TypeState type, double slotSeconds) {
    double mean = type.getServiceRate().getMean();
    if (mean == 0) {
      return null;
    }
    Interval rate = Interval.ofRate(type.getServiceRate(), type.getServiceCompletions());
    String quickest = duration(slotSeconds / rate.upper());
    String range =
        rate.lower() > 0
            ? quickest + " to " + duration(slotSeconds / rate.lower())
            : quickest + " or more";
    return new Handling(
        duration(slotSeconds / mean),
        range + ", from " + count(type.getServiceCompletions(), "task"));
  }
}
