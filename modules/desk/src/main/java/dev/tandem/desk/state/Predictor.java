package dev.tandem.desk.state;

import dev.tandem.api.BotView;
import dev.tandem.api.Name;
import dev.tandem.desk.predict.Baseline;
import dev.tandem.desk.predict.Clues;
import dev.tandem.desk.predict.Forecast;
import dev.tandem.desk.predict.Lesson;
import dev.tandem.desk.predict.Reliability;
import dev.tandem.desk.predict.Streak;
import dev.tandem.desk.predict.Weights;
import java.util.Collections;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * What a desk has learned from its tasks' clues. A bot's log odds on a task are
 *
 * <pre>
 * its level + its level on the type + the weights of the task's clues
 * </pre>
 *
 * <p>They are drawn towards those of an average task, by as much as the bot's {@link Reliability}
 * finds right. Until a task has clues, all of it is empty.
 */
public final class Predictor {
  /** What is known of one bot, over all types. */
  public record OfBot(Baseline baseline, Reliability reliability) {
    static final OfBot NONE = new OfBot(Baseline.NONE, Reliability.NONE);
  }

  /** Lifts are multiples of its inverse, so that their sums are exact in any order. */
  private static final double GRAIN = 4_096;

  public final Weights weights = new Weights();

  private final DeskState desk;
  private final Map<Name, OfBot> bots = new TreeMap<>();
  private long key;

  Predictor(DeskState desk) {
    this.desk = desk;
  }

  public boolean isInUse() {
    return weights.cells() > 0;
  }

  /** What clues are hashed with. */
  public long key() {
    return key;
  }

  public Map<Name, OfBot> bots() {
    return Collections.unmodifiableMap(bots);
  }

  public OfBot of(Name bot) {
    return bots.getOrDefault(bot, OfBot.NONE);
  }

  public void put(Name bot, OfBot known) {
    bots.put(bot, known);
    desk.unsaved.addPredictor();
  }

  /** Makes room for so many weights. Under a new key, the old ones mean nothing. */
  public void open(long newKey, int cells) {
    if (newKey != key) {
      weights.clear();
      bots.clear();
    }
    key = newKey;
    weights.growTo(cells);
    desk.unsaved.addPredictor();
  }

  /** Forgets all that it has learned, and the clues of every task. */
  public void restart() {
    if (!isInUse()) {
      return;
    }
    open(new SplittableRandom(key).nextLong(), 0);
    for (TypeState type : desk.types.all()) {
      type.allRecords().forEach(record -> record.set(Baseline.NONE));
    }
    for (Task task = desk.tasks.earliest(); task != null; task = task.later()) {
      task.dropClues();
    }
  }

  /** What a task's clues add to a bot's log odds. */
  double sum(Clues clues, Name bot) {
    return weights.sum(clues, bot);
  }

  /** Counts a new task into the average, whichever way it goes. */
  public void see(RoutedTask task, TypeState type) {
    for (BotView offered : type.bots()) {
      Name name = offered.name();
      OfBot bot = of(name);
      BotState record = type.bot(name);
      double sum = task.sum(name);
      record.set(record.baseline().seeing(sum - bot.baseline().centre(), type.tasks()));
      put(
          name,
          new OfBot(bot.baseline().seeing(sum, desk.totals.tasksRouted()), bot.reliability()));
    }
  }

  Forecast forecast(BotState record, double sum) {
    OfBot bot = of(record.name());
    double centre = centre(record);
    double usual = chance(record, centre);
    double claim = chance(record, sum) - usual;
    double lift = chance(record, centre + bot.reliability().trust() * (sum - centre)) - usual;
    Streak shared = bot.baseline().streak();
    Streak own = record.baseline().streak();
    return new Forecast(
        (float) (typeRate(record) + shared.outcome() + own.outcome()),
        (float) (claim - shared.claim() - own.claim()),
        (float) usual,
        (float) ((double) (long) (GRAIN * lift) / GRAIN));
  }

  /** Learns from a change in an attempt's exposure and successes. */
  public void learn(
      Clues clues, BotState record, Forecast forecast, double exposure, int successes) {
    Name name = record.name();
    OfBot bot = of(name);
    Baseline shared = bot.baseline();
    Baseline own = record.baseline();
    double chance = chance(record, sum(clues, name));
    double variance =
        shared.level().variance() + own.level().variance() + weights.variance(clues, name);
    if (exposure > 0) {
      double outcome = successes - exposure * typeRate(record);
      double claim = chance - chance(record, centre(record));
      shared = shared.after(outcome, claim);
      own = own.after(outcome - shared.streak().outcome(), claim - shared.streak().claim());
    }
    Lesson lesson = Lesson.of(chance, variance, exposure, successes);
    weights.learn(clues, name, lesson, desk.unsaved::addWeight);
    record.set(own.after(lesson));
    put(
        name,
        new OfBot(shared.after(lesson), bot.reliability().after(forecast, exposure, successes)));
  }

  private double centre(BotState record) {
    return of(record.name()).baseline().centre() + record.fresh().baseline().centre();
  }

  private double chance(BotState record, double sum) {
    double level = of(record.name()).baseline().level().mean() + record.baseline().level().mean();
    return 1 / (1 + Math.exp(-level - sum));
  }

  /** What the record says of an average task. */
  private static double typeRate(BotState record) {
    double presumed = record.presumedSuccesses();
    double successes = (double) record.successes() + presumed - record.lift();
    return Math.max(0, Math.min(1, (successes + 1) / (record.exposure() + presumed + 2)));
  }
}
