package dev.tandem.desk.format;

import static dev.tandem.desk.format.SoundValues.finite;

import dev.tandem.api.Name;
import dev.tandem.desk.predict.Baseline;
import dev.tandem.desk.predict.Belief;
import dev.tandem.desk.predict.Forecast;
import dev.tandem.desk.predict.Reliability;
import dev.tandem.desk.predict.Streak;
import dev.tandem.desk.predict.Weights;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.Predictor;
import java.util.stream.IntStream;

/** What a desk has learned from clues, to and from its stored form. */
final class SavedPredictor {
  private SavedPredictor() {}

  /** All of it, but of the weights only those in the given cells. */
  static Saved.Predictor write(Predictor predictor, IntStream cells) {
    Saved.Predictor.Builder saved =
        Saved.Predictor.newBuilder().setKey(predictor.key()).setSize(predictor.weights.cells());
    predictor.bots().forEach((name, bot) -> saved.addBots(write(name, bot)));
    cells.forEach(
        cell -> {
          Belief belief = predictor.weights.get(cell);
          saved.addCells(cell).addMeans(belief.mean()).addEvidence(belief.evidence());
        });
    return saved.build();
  }

  static void restore(Saved.Predictor saved, Predictor predictor) {
    if (saved.getSize() != Weights.DETAIL_CELLS && saved.getSize() != Weights.ALL_CELLS) {
      throw new IllegalArgumentException("there cannot be " + saved.getSize() + " weights");
    }
    predictor.open(saved.getKey(), saved.getSize());
    for (Saved.PredictedBot bot : saved.getBotsList()) {
      predictor.put(
          Name.of(bot.getName()),
          new Predictor.OfBot(
              read(bot.getBaseline()),
              new Reliability(
                  finite(bot.getAttempts()),
                  finite(bot.getX()),
                  finite(bot.getY()),
                  finite(bot.getXx()),
                  finite(bot.getXy()),
                  finite(bot.getYy()))));
    }
    for (int i = 0; i < saved.getCellsCount(); i++) {
      predictor.weights.set(saved.getCells(i), belief(saved.getMeans(i), saved.getEvidence(i)));
    }
  }

  static Saved.Baseline write(Baseline baseline) {
    return Saved.Baseline.newBuilder()
        .setMean(baseline.level().mean())
        .setEvidence(baseline.level().evidence())
        .setCentre(baseline.centre())
        .setRecentOutcome(baseline.streak().outcome())
        .setRecentClaim(baseline.streak().claim())
        .build();
  }

  static Baseline read(Saved.Baseline saved) {
    return new Baseline(
        belief(saved.getMean(), saved.getEvidence()),
        (float) finite(saved.getCentre()),
        new Streak(
            (float) finite(saved.getRecentOutcome()), (float) finite(saved.getRecentClaim())));
  }

  static Saved.Forecast write(Forecast forecast) {
    return Saved.Forecast.newBuilder()
        .setBlind(forecast.blind())
        .setUsual(forecast.usual())
        .setClaim(forecast.claim())
        .setLift(forecast.lift())
        .build();
  }

  static Forecast read(Saved.Forecast saved) {
    return new Forecast(
        (float) finite(saved.getBlind()),
        (float) finite(saved.getClaim()),
        (float) finite(saved.getUsual()),
        (float) finite(saved.getLift()));
  }

  private static Saved.PredictedBot write(Name name, Predictor.OfBot bot) {
    Reliability sums = bot.reliability();
    return Saved.PredictedBot.newBuilder()
        .setName(name.toString())
        .setBaseline(write(bot.baseline()))
        .setAttempts(sums.attempts())
        .setX(sums.x())
        .setY(sums.y())
        .setXx(sums.xx())
        .setXy(sums.xy())
        .setYy(sums.yy())
        .build();
  }

  private static Belief belief(float mean, float evidence) {
    return new Belief((float) finite(mean), (float) Math.max(0, finite(evidence)));
  }
}
