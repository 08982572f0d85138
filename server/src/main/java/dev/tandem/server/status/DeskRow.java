package dev.tandem.server.status;

import static dev.tandem.files.Numerals.count;
import static dev.tandem.files.Numerals.money;
import static dev.tandem.files.Numerals.roughPercent;
import static dev.tandem.server.status.Figures.UNKNOWN;

import dev.tandem.api.Name;
import dev.tandem.contract.Warning;
import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.DeskSummary;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tone;
import dev.tandem.v1.GoalState;
import java.util.Comparator;
import java.util.List;

/**
 * One desk in the list of all of them.
 *
 * @param state what to say of a desk that has no troubles
 * @param goal how its hardest goal has done lately, and {@code target} what that goal is
 */
record DeskRow(
    String name,
    boolean ephemeral,
    List<Notice> troubles,
    String state,
    String waiting,
    String onDuty,
    String goal,
    String target,
    String tasks,
    String toBot,
    String spend) {

  /** Desks that are alike keep their order, so that rows do not trade places at every refresh. */
  static final Comparator<DeskSummary> WORST_FIRST =
      Comparator.comparingInt(
          desk ->
              desk.troubles().isEmpty()
                  ? Integer.MAX_VALUE
                  : desk.troubles().get(0).getKindValue());

  static DeskRow of(DeskSummary desk) {
    Activity day = desk.day();
    GoalState goal = desk.hardestGoal();
    return new DeskRow(
        desk.name(),
        desk.ephemeral(),
        Warning.of(desk.troubles()).stream()
            .map(it -> new Notice(DeskNotices.tone(it.kind()), it.headline(), ""))
            .toList(),
        desk.open() ? "No warnings" : "Closed",
        count(desk.waiting()),
        count(desk.peopleOnDuty()),
        goal == null ? UNKNOWN : ShownGoal.lately(goal),
        goal == null
            ? "no goal"
            : ShownGoal.target(goal) + (goal.getType().isEmpty() ? "" : " for " + goal.getType()),
        count(day.tasks()),
        day.tasks() == 0 ? UNKNOWN : roughPercent(Figures.share(day.toBot(), day.tasks())),
        money(Saving.spend(day)));
  }

  /** A desk that could not be read must not pass for one that is well. */
  static DeskRow unread(Name desk) {
    List<Notice> troubles =
        List.of(new Notice(Tone.BAD, "The desk could not be read in time.", ""));
    return new DeskRow(
        desk.toString(),
        false,
        troubles,
        "",
        UNKNOWN,
        UNKNOWN,
        UNKNOWN,
        "",
        UNKNOWN,
        UNKNOWN,
        UNKNOWN);
  }

  String link() {
    return Query.forDesk(name).link();
  }

  Tone tone() {
    return troubles.isEmpty() ? Tone.PLAIN : troubles.get(0).tone();
  }
}
