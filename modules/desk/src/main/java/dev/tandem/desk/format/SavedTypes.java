package dev.tandem.desk.format;

import static dev.tandem.desk.format.SoundValues.finite;
import static dev.tandem.desk.format.SoundValues.seconds;
import static dev.tandem.desk.format.SoundValues.time;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.ImmutableDoubleArray;
import dev.tandem.api.Name;
import dev.tandem.desk.model.WaitTally;
import dev.tandem.desk.predict.Baseline;
import dev.tandem.desk.predict.RecentScores;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.BotState;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.LateSuccesses;
import dev.tandem.desk.state.PolicyMemory;
import dev.tandem.desk.state.PolicyRole;
import dev.tandem.desk.state.Stall;
import dev.tandem.desk.state.TypeState;
import dev.tandem.v1.TaskType;

/**
 * A type's record, with its bots' records and the policies' memories, to and from its stored form.
 */
final class SavedTypes {

  private SavedTypes() {}

  static Saved.Type write(TypeState type) {
    Saved.Type.Builder saved =
        Saved.Type.newBuilder()
            .setSettings(SavedSettings.write(type.settings()))
            .setTasks(type.tasks())
            .addAllStaffingGaps(type.gaps.edges())
            .setWork(type.workNanos())
            .setCompletions(type.serviceCompletions())
            .setResolvedLately(type.resolvedLately())
            .setWaits(write(type.waits()))
            .setPicks(type.queue().picks())
            .setStalledSince(type.stall().since())
            .setGaveUpAt(type.stall().gaveUpAt())
            .setMemory(write(type.memory()));
    type.scores().oldestFirst().forEach(saved::addScores);
    type.allBots().forEach(bot -> saved.addBots(write(bot)));
    return saved.build();
  }

  private static Saved.Bot write(BotState bot) {
    LateSuccesses.Pace pace = bot.lateSuccesses.pace();
    Saved.Bot.Builder saved =
        Saved.Bot.newBuilder()
            .setName(bot.name().toString())
            .setExposure(bot.exposure())
            .setSuccesses(bot.successes())
            .setSpend(bot.spend())
            .setResolutionSpend(bot.resolutionSpend())
            .setLift(bot.judgedLift())
            .setFailureDelay(pace.failureDelay())
            .setYoung(pace.young())
            .setYoungAt(pace.at())
            .setMemory(write(bot.memory()));
    if (!bot.baseline().equals(Baseline.NONE)) {
      saved.setBaseline(SavedPredictor.write(bot.baseline()));
    }
    bot.allFollowers().forEach(follower -> saved.addFollowers(write(follower)));
    return saved.build();
  }

  static void restore(Saved.Type saved, DeskState desk) {
    TaskType settings = SavedSettings.read(saved.getSettings());
    TypeState type = desk.types.obtain(settings);
    type.restore(settings, saved.getTasks(), finite(saved.getWork()), saved.getCompletions());
    type.setResolvedLately(saved.getResolvedLately());
    type.set(read(saved.getWaits()));
    type.queue().setPicks(saved.getPicks());
    type.set(new Stall(time(saved.getStalledSince()), time(saved.getGaveUpAt())));
    type.gaps.restore(saved.getStaffingGapsList());
    restore(saved.getMemory(), type.memory());
    type.set(
        new RecentScores(
            ImmutableDoubleArray.copyOf(
                saved.getScoresList().stream().mapToDouble(SoundValues::finite))));
    for (Saved.Bot savedBot : saved.getBotsList()) {
      BotState bot = type.bot(Name.of(savedBot.getName()));
      restore(savedBot, bot);
      savedBot.getFollowersList().forEach(it -> restore(it, bot.follower(Name.of(it.getName()))));
    }
  }

  private static void restore(Saved.Bot saved, BotState bot) {
    bot.restore(
        finite(saved.getExposure()),
        saved.getSuccesses(),
        finite(saved.getSpend()),
        finite(saved.getResolutionSpend()),
        finite(saved.getLift()));
    bot.lateSuccesses.restore(
        new LateSuccesses.Pace(
            Math.max(0, seconds(saved.getFailureDelay())),
            Math.max(0, finite(saved.getYoung())),
            time(saved.getYoungAt())));
    bot.set(SavedPredictor.read(saved.getBaseline()));
    restore(saved.getMemory(), bot.memory());
  }

  static Saved.Memory write(PolicyMemory memory) {
    Saved.Memory.Builder saved = Saved.Memory.newBuilder();
    memory.cells(PolicyRole.POLICY).forEach(saved::addPolicy);
    memory.cells(PolicyRole.SHADOW).forEach(saved::addShadow);
    memory.cells(PolicyRole.CONTROL).forEach(saved::addControl);
    return saved.build();
  }

  static void restore(Saved.Memory saved, PolicyMemory memory) {
    memory.restore(
        Doubles.toArray(saved.getPolicyList()),
        Doubles.toArray(saved.getShadowList()),
        Doubles.toArray(saved.getControlList()));
  }

  static Saved.Waits write(WaitTally waits) {
    return Saved.Waits.newBuilder()
        .setReachedAgent(waits.reachedAgent())
        .setSeconds(waits.seconds())
        .setAbandoned(waits.abandoned())
        .setAbandonedSeconds(waits.abandonedSeconds())
        .setMeasured(waits.level().reachedAgent())
        .setInTime(waits.level().inTime())
        .setAbandonedLate(waits.level().abandonedLate())
        .build();
  }

  static WaitTally read(Saved.Waits saved) {
    return new WaitTally(
        saved.getReachedAgent(),
        seconds(saved.getSeconds()),
        saved.getAbandoned(),
        seconds(saved.getAbandonedSeconds()),
        new WaitTally.Level(saved.getMeasured(), saved.getInTime(), saved.getAbandonedLate()));
  }
}
