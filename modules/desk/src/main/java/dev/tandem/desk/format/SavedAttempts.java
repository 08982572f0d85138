package dev.tandem.desk.format;

import static dev.tandem.desk.format.SoundValues.finite;
import static dev.tandem.desk.format.SoundValues.time;
import static java.util.Objects.requireNonNull;

import dev.tandem.api.Name;
import dev.tandem.api.Reason;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Routing;
import dev.tandem.desk.predict.Forecast;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.Attempt;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Origin;
import dev.tandem.desk.state.Task;
import dev.tandem.desk.state.TypeState;
import java.util.List;

/** A task's attempts to and from their stored form. */
final class SavedAttempts {

  private SavedAttempts() {}

  static Saved.Attempt write(Attempt attempt, Origin origin, SharedTexts words) {
    TypeState type = attempt.bot().type();
    Name bot = attempt.bot().name();
    Saved.Attempt.Builder saved =
        Saved.Attempt.newBuilder()
            .setTypeWord(type == origin.type() ? 0 : words.add(type.name()))
            .setBotWord(bot.equals(origin.routing().bot()) ? 0 : words.add(bot))
            .setAt(attempt.at() - origin.at())
            .setCost(attempt.cost())
            .setFee(attempt.fee())
            .setState(StoredEnums.ATTEMPTS.indexOf(attempt.state()))
            .setMarks(attempt.marks());
    if (attempt.effort() != origin.routing().effort()) {
      saved.setEffort(attempt.effort());
    }
    attempt.bot().after().ifPresent(failed -> saved.setAfterWord(words.add(failed)));
    Reason reason = attempt.reason();
    if (reason != null) {
      saved.setRouting(SavedTasks.write(Routing.toHuman(reason), words));
    }
    Forecast forecast = attempt.forecast();
    if (forecast != null) {
      saved.setForecast(SavedPredictor.write(forecast));
    }
    return saved.build();
  }

  static List<Attempt> read(Saved.Task task, Origin origin, DeskState desk, SharedTexts words) {
    List<Saved.Attempt> saved =
        task.getAttempt() == 0 ? task.getAttemptsList() : List.of(ofFormatTwo(task, desk));
    return List.copyOf(saved.stream().map(it -> read(it, origin, desk, words)).toList());
  }

  private static Attempt read(
      Saved.Attempt saved, Origin origin, DeskState desk, SharedTexts words) {
    TypeState type =
        saved.getTypeWord() == 0 ? origin.type() : words.type(saved.getTypeWord(), desk);
    Name bot = saved.getBotWord() == 0 ? origin.routing().bot() : words.name(saved.getBotWord());
    requireNonNull(bot, "an attempt has no bot");
    Name after = words.name(saved.getAfterWord());
    return new Attempt(
        after == null ? type.bot(bot) : type.bot(after).follower(bot),
        time(origin.at() + saved.getAt()),
        finite(saved.hasEffort() ? saved.getEffort() : origin.routing().effort()),
        finite(saved.getCost()),
        finite(saved.getFee()),
        StoredEnums.ATTEMPTS.get(saved.getState()),
        saved.getMarks(),
        saved.hasForecast() ? SavedPredictor.read(saved.getForecast()) : null,
        saved.hasRouting() ? SavedTasks.read(saved.getRouting(), words).reason() : null);
  }

  private static Saved.Attempt ofFormatTwo(Saved.Task task, DeskState desk) {
    // A record without its origin lacks the fee too, but then the record before it has been read.
    double fee = task.getFee();
    Task known = desk.tasks.find(task.getId());
    if (!task.hasRouting() && known != null && !known.attempts().isEmpty()) {
      fee = known.attempt().fee();
    }
    AttemptState state = StoredEnums.ATTEMPTS.get(task.getAttempt());
    int marks =
        state == AttemptState.PENDING || state.hasTimedOut()
            ? (task.getUnreported() ? Attempt.Mark.TIMED_OUT.bit() : 0)
            : (task.getUnreported() ? 0 : Attempt.Mark.REPORTED.bit());
    if ((task.getReachedAgent() && state != AttemptState.SUCCEEDED)
        || (task.getReopened() && !task.getAfterBot())) {
      marks |= Attempt.Mark.OVERTAKEN.bit();
    }
    return Saved.Attempt.newBuilder()
        .setState(task.getAttempt())
        .setCost(task.getCost())
        .setFee(fee)
        .setMarks(marks)
        .build();
  }
}
