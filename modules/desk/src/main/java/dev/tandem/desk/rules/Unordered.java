package dev.tandem.desk.rules;

import dev.tandem.api.BotView;
import dev.tandem.api.Name;
import dev.tandem.desk.state.Attempt;
import dev.tandem.desk.state.Attempt.Mark;
import dev.tandem.desk.state.BotState;
import dev.tandem.desk.state.RoutedTask;
import dev.tandem.desk.state.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whose attempt it is, when Decide did not order it. */
final class Unordered {

  private Unordered() {}

  /**
   * One by the bot that is named, or else by the one that Decide chose. An update names no bot, and
   * straight after one has failed it is likely to mean another. Where a desk has several and the
   * choice is a guess, the attempt is charged but teaches nothing.
   */
  static Attempt attempt(Task task, @Nullable Name named, boolean byOutcome, long now) {
    List<BotView> bots = task.type().bots();
    Name wanted = named == null ? task.origin().routing().bot() : named;
    BotView bot =
        bots.stream().filter(it -> it.name().equals(wanted)).findAny().orElse(bots.get(0));
    boolean known =
        bots.size() == 1
            || (bot.name().equals(wanted)
                && (byOutcome || task.attempts().isEmpty() || task.attempt().has(Mark.OVERTAKEN)));
    BotState record = task.recordOf(bot.name());
    return Attempt.by(record, now, 1, RoutedTask.of(task).forecast(record), null)
        .with(Mark.GUESSED, !known);
  }
}
