package dev.tandem.sim.live;

import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.Contents;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.sim.workload.Workload;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The chats of an invented web shop: what they say, and whether each of two bots resolves them. */
final class ShopTraffic {
  static final Duration MEAN_GAP = Duration.ofMinutes(1);
  static final Name URGENT = Name.of("checkout");

  private static final Name LARGE = Name.of("large");
  private static final Name SMALL = Name.of("small");
  private static final long DAY = Duration.ofDays(1).toMillis();

  /** Demand is this far above its mean at 14:00, and as far below it at 02:00. */
  private static final double SWELL = 0.45;

  /** Something that customers write, and each bot's chance of resolving it. */
  private record Question(String text, double small, double large) {}

  private record Topic(Name name, double share, double handleMinutes, List<Question> questions) {}

  private static final List<Topic> TOPICS =
      List.of(
          new Topic(
              Name.of("order status"),
              0.35,
              4,
              List.of(
                  new Question("where is my parcel", 0.9, 0.95),
                  new Question("can you send the tracking link", 0.92, 0.96),
                  new Question("it says delivered but nothing came", 0.08, 0.3))),
          new Topic(
              Name.of("billing"),
              0.25,
              6,
              List.of(
                  new Question("I need a copy of my invoice", 0.8, 0.92),
                  new Question("how do I change my card", 0.35, 0.85),
                  new Question("you charged me twice", 0.03, 0.15))),
          new Topic(
              Name.of("returns"),
              0.2,
              6,
              List.of(
                  new Question("how do I print a return label", 0.75, 0.9),
                  new Question("can I swap this for a larger size", 0.25, 0.8),
                  new Question("it arrived broken and I want a refund", 0.03, 0.2))),
          new Topic(
              URGENT,
              0.2,
              5,
              List.of(
                  new Question("my discount code is refused", 0.3, 0.75),
                  new Question("the payment page keeps freezing", 0.02, 0.1))));

  private static final List<String> GREETINGS = List.of("", "Hi, ", "Hello, ", "Quick question: ");

  private ShopTraffic() {}

  static Workload generate(Instant from, Instant until, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<LoggedCall> calls = new ArrayList<>();
    // A Poisson stream at the peak rate, thinned to the rate of the moment.
    for (long time = from.toEpochMilli(); time < until.toEpochMilli(); ) {
      double fromPeak = (double) (time % DAY) / DAY - 14.0 / 24;
      if (random.nextDouble(1 + SWELL) < 1 + SWELL * Math.cos(2 * Math.PI * fromPeak)) {
        calls.add(chat(time, random));
      }
      time += Math.round(random.nextExponential() * (double) MEAN_GAP.toMillis() / (1 + SWELL));
    }
    BotRates rates = new BotRates();
    for (Topic topic : TOPICS) {
      double large = topic.questions().stream().mapToDouble(Question::large).average().orElse(0);
      double small = topic.questions().stream().mapToDouble(Question::small).average().orElse(0);
      rates.add(topic.name(), new Instance.Bot(LARGE.toString(), large, 0.12));
      rates.add(topic.name(), new Instance.Bot(SMALL.toString(), small, 0.015));
    }
    return Workload.of(CallLog.of("shop", calls), rates);
  }

  private static LoggedCall chat(long time, SplittableRandom random) {
    Topic topic = topic(random.nextDouble());
    Question question = topic.questions().get(random.nextInt(topic.questions().size()));
    String text = GREETINGS.get(random.nextInt(GREETINGS.size())) + question.text();
    double minutes =
        topic.handleMinutes() * (random.nextExponential() + random.nextExponential()) / 2;
    double coin = random.nextDouble();
    return new LoggedCall(
            time, topic.name(), Math.round(60_000 * minutes), LoggedCall.UNKNOWN, null)
        .withContents(new Contents(text, Map.of()))
        .withOutcomes(Map.of(SMALL, coin < question.small(), LARGE, coin < question.large()));
  }

  private static Topic topic(double coin) {
    double rest = coin;
    for (Topic topic : TOPICS) {
      rest -= topic.share();
      if (rest < 0) {
        return topic;
      }
    }
    return TOPICS.get(0);
  }
}
