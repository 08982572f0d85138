package dev.tandem.desk.format;

import static dev.tandem.desk.format.SoundValues.seconds;
import static dev.tandem.desk.model.GoalPeriod.SHARED;
import static java.util.Objects.requireNonNull;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.GoalPeriod;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.model.WaitTally;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Timeline;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The stored form of a desk's history. The shared goal's waits are where a desk's once were. */
final class SavedTimeline {

  private SavedTimeline() {}

  static Saved.Opening write(Timeline.Opening opening) {
    Map<Name, WaitTally> waits = new TreeMap<>(opening.waits());
    Saved.Opening.Builder saved =
        Saved.Opening.newBuilder()
            .setStart(opening.start())
            .setEnd(opening.end())
            .setTick(opening.tick())
            .setTotals(write(opening.totals(), requireNonNull(waits.remove(SHARED))));
    waits.forEach((type, tally) -> saved.addGoals(write(type, tally)));
    return saved.build();
  }

  static Timeline.Opening read(Saved.Opening saved) {
    Map<Name, WaitTally> waits = new HashMap<>();
    saved
        .getGoalsList()
        .forEach(it -> waits.put(Name.of(it.getType()), SavedTypes.read(it.getWaits())));
    waits.put(SHARED, sharedWaits(saved.getTotals()));
    return new Timeline.Opening(
        saved.getStart(), saved.getEnd(), saved.getTick(), read(saved.getTotals()), waits);
  }

  static Saved.Period write(Period period, SharedTexts words) {
    Map<Name, GoalPeriod> goals = new TreeMap<>(period.goals());
    GoalPeriod shared = requireNonNull(goals.remove(SHARED));
    Saved.Period.Builder saved =
        Saved.Period.newBuilder()
            .setStart(period.start())
            .setEnd(period.end())
            .setActivity(write(period.activity(), shared.ended()))
            .setTargetSeconds(shared.target().seconds())
            .setTargetShare(shared.target().share())
            .setBudgetRate(period.budgetRate())
            .setWaiting(shared.waiting())
            .setWaitedSeconds(shared.waitedSeconds())
            .setRetargeted(shared.retargeted());
    goals.forEach(
        (type, goal) ->
            saved.addGoals(
                write(type, goal.ended())
                    .setTargetSeconds(goal.target().seconds())
                    .setTargetShare(goal.target().share())
                    .setWaiting(goal.waiting())
                    .setWaitedSeconds(goal.waitedSeconds())
                    .setRetargeted(goal.retargeted())));
    new TreeMap<>(period.resolved())
        .forEach((type, tasks) -> saved.addResolvedTypeWords(words.add(type)).addResolved(tasks));
    period.botsDown().stream().sorted().forEach(bot -> saved.addBotDownWords(words.add(bot)));
    return saved.build();
  }

  static Period read(Saved.Period saved, DeskState desk, SharedTexts words) {
    Map<Name, Long> resolved = new HashMap<>();
    for (int i = 0; i < saved.getResolvedCount(); i++) {
      resolved.put(words.type(saved.getResolvedTypeWords(i), desk).name(), saved.getResolved(i));
    }
    Set<Name> down = new HashSet<>();
    saved.getBotDownWordsList().forEach(word -> down.add(Name.of(words.text(word))));
    Map<Name, GoalPeriod> goals = new HashMap<>();
    for (Saved.Goal goal : saved.getGoalsList()) {
      goals.put(
          desk.types.spelling(Name.of(goal.getType())),
          new GoalPeriod(
              SavedTypes.read(goal.getWaits()),
              new GoalPeriod.Target(goal.getTargetSeconds(), goal.getTargetShare()),
              goal.getWaiting(),
              goal.getWaitedSeconds(),
              goal.getRetargeted()));
    }
    goals.put(
        SHARED,
        new GoalPeriod(
            sharedWaits(saved.getActivity()),
            new GoalPeriod.Target(saved.getTargetSeconds(), saved.getTargetShare()),
            saved.getWaiting(),
            saved.getWaitedSeconds(),
            saved.getRetargeted()));
    return new Period(
        saved.getStart(),
        saved.getEnd(),
        read(saved.getActivity()),
        resolved,
        down,
        saved.getBudgetRate(),
        goals);
  }

  private static Saved.Goal.Builder write(Name type, WaitTally waits) {
    return Saved.Goal.newBuilder().setType(type.toString()).setWaits(SavedTypes.write(waits));
  }

  static Saved.Activity write(Activity activity, WaitTally shared) {
    return Saved.Activity.newBuilder()
        .setToBot(activity.toBot())
        .setToPeople(activity.toPeople())
        .setReachedAgent(shared.reachedAgent())
        .setWaitSeconds(shared.seconds())
        .setAbandoned(shared.abandoned())
        .setAbandonedSeconds(shared.abandonedSeconds())
        .setMeasured(shared.level().reachedAgent())
        .setInTime(shared.level().inTime())
        .setAbandonedLate(shared.level().abandonedLate())
        .setSpend(activity.spend())
        .setBotErrors(activity.botErrors())
        .setBotTimeouts(activity.botTimeouts())
        .build();
  }

  static Activity read(Saved.Activity saved) {
    return new Activity(
        saved.getToBot(),
        saved.getToPeople(),
        saved.getSpend(),
        saved.getBotErrors(),
        saved.getBotTimeouts());
  }

  private static WaitTally sharedWaits(Saved.Activity saved) {
    return new WaitTally(
        saved.getReachedAgent(),
        seconds(saved.getWaitSeconds()),
        saved.getAbandoned(),
        seconds(saved.getAbandonedSeconds()),
        new WaitTally.Level(saved.getMeasured(), saved.getInTime(), saved.getAbandonedLate()));
  }
}
