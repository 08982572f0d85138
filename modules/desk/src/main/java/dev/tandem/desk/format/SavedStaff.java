package dev.tandem.desk.format;

import static dev.tandem.desk.format.SoundValues.finite;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.CircuitBreaker;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Roster;
import dev.tandem.desk.state.Timesheet;
import dev.tandem.desk.state.TypeState;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Seats, timesheets and the bots' breakers, to and from their stored form. */
final class SavedStaff {

  private SavedStaff() {}

  static Saved.Seat write(Roster.Seat seat) {
    Agent agent = seat.agent();
    Saved.Seat.Builder saved =
        Saved.Seat.newBuilder()
            .setAgent(agent.id())
            .setPerson(agent.person().equals(agent.id()) ? "" : agent.person())
            .setLastSeen(seat.lastSeen())
            .setLeft(seat.left())
            .setLeaveId(seat.leaveId());
    agent.skills().stream().map(Name::key).sorted().forEach(saved::addSkills);
    return saved.build();
  }

  static Roster.Seat read(Saved.Seat saved) {
    Set<Name> skills =
        saved.getSkillsList().stream().map(Name::of).collect(Collectors.toUnmodifiableSet());
    String person = saved.getPerson().isEmpty() ? saved.getAgent() : saved.getPerson();
    return new Roster.Seat(
        new Agent(saved.getAgent(), skills, person),
        saved.getLastSeen(),
        saved.getLeft(),
        saved.getLeaveId());
  }

  static Saved.Timesheet write(String person, Timesheet sheet, SharedTexts words) {
    Saved.Timesheet.Builder saved =
        Saved.Timesheet.newBuilder()
            .setPerson(person)
            .setSettledThrough(sheet.settledThrough())
            .setTouchedAt(sheet.touchedAt());
    for (Timesheet.Stint stint : sheet.stints()) {
      TypeState learner = stint.learner();
      Saved.Stint.Builder one =
          Saved.Stint.newBuilder()
              .setTaskNumber(stint.task())
              .setFrom(stint.from())
              .setSettled(stint.settled())
              .setLearnerWord(learner == null ? 0 : words.add(learner.name()))
              .setLearned(stint.learned());
      saved.addStints(
          stint.to() == Timesheet.OPEN ? one : one.setLength(stint.to() - stint.from()));
    }
    return saved.build();
  }

  static Timesheet read(Saved.Timesheet saved, DeskState desk, SharedTexts words) {
    List<Timesheet.Stint> stints = new ArrayList<>();
    for (Saved.Stint one : saved.getStintsList()) {
      stints.add(
          new Timesheet.Stint(
              one.getTaskNumber(),
              one.getFrom(),
              one.hasLength() ? one.getFrom() + one.getLength() : Timesheet.OPEN,
              one.getSettled(),
              one.getLearnerWord() == 0 ? null : words.type(one.getLearnerWord(), desk),
              one.getLearned()));
    }
    return new Timesheet(stints, saved.getSettledThrough(), saved.getTouchedAt());
  }

  static Saved.Breaker write(CircuitBreaker breaker) {
    CircuitBreaker.Streak streak = breaker.streak();
    CircuitBreaker.Habit habit = breaker.habit();
    Saved.Breaker.Builder saved =
        Saved.Breaker.newBuilder()
            .setBot(breaker.bot.key())
            .setAttempts(streak.attempts())
            .setErrors(streak.errors())
            .setSilentSince(streak.answeredAt())
            .setRecoveredAt(streak.recoveredAt())
            .setRecentAttempts(habit.attempts())
            .setRecentErrors(habit.errors())
            .setRecentAnswers(habit.answers())
            .setUsualDelay(habit.delay());
    CircuitBreaker.Outage outage = breaker.outage();
    if (outage != null) {
      saved
          .setDownSince(outage.since())
          .setNextProbe(outage.nextProbe())
          .setProbedAtTask(outage.probedAtTask());
    }
    return saved.build();
  }

  static void restore(Saved.Breaker saved, DeskState desk) {
    desk.breaker(Name.of(saved.getBot()))
        .restore(
            new CircuitBreaker.Streak(
                saved.getAttempts(),
                saved.getErrors(),
                saved.getSilentSince(),
                saved.getRecoveredAt()),
            new CircuitBreaker.Habit(
                finite(saved.getRecentAttempts()),
                finite(saved.getRecentErrors()),
                finite(saved.getRecentAnswers()),
                saved.getUsualDelay()),
            saved.hasDownSince()
                ? new CircuitBreaker.Outage(
                    saved.getDownSince(), saved.getNextProbe(), saved.getProbedAtTask())
                : null);
  }
}
