package dev.tandem.sim.live;

import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.sim.workload.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * An invented web shop's support desk, sped up for watching: a task takes a second or two, and
 * demand swells and ebbs every two minutes, as a real desk's does over a day.
 */
public final class ShopTraffic {
  private static final Duration DAY = Duration.ofMinutes(2);

  /** Demand moves this far above and below its mean. */
  private static final double SWELL = 0.4;

  private record Topic(
      String name, double share, double handleSeconds, double smallBot, double largeBot) {}

  private static final List<Topic> TOPICS =
      List.of(
          new Topic("order status", 0.35, 1.0, 0.85, 0.92),
          new Topic("billing", 0.30, 2.0, 0.45, 0.80),
          new Topic("returns", 0.20, 1.6, 0.55, 0.70),
          new Topic("outage", 0.15, 1.2, 0.10, 0.25));

  private ShopTraffic() {}

  /** Traffic from the epoch on. At 1 task a second it is work for about 1.5 agents. */
  public static Workload generate(double tasksPerSecond, Duration length, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<LoggedCall> calls = new ArrayList<>();
    // A Poisson stream at the peak rate, thinned to the rate of the moment.
    for (double second = 0; second * 1000 < length.toMillis(); ) {
      double demand = 1 + SWELL * Math.sin(2 * Math.PI * second / DAY.toSeconds());
      if (calls.isEmpty() || random.nextDouble(1 + SWELL) < demand) {
        Topic topic = topic(random.nextDouble());
        long handle = Math.round(1000 * topic.handleSeconds() * random.nextExponential());
        calls.add(
            new LoggedCall(
                (long) (second * 1000), Name.of(topic.name()), handle, LoggedCall.UNKNOWN, null));
      }
      second += random.nextExponential() / (tasksPerSecond * (1 + SWELL));
    }
    BotRates botRates = new BotRates();
    for (Topic topic : TOPICS) {
      botRates.add(Name.of(topic.name()), new Instance.Bot("small", topic.smallBot(), 0.02));
      botRates.add(Name.of(topic.name()), new Instance.Bot("large", topic.largeBot(), 0.03));
    }
    return Workload.of(CallLog.of("shop", calls), botRates);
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
