package dev.tandem.sim.desks;

import com.google.common.primitives.Doubles;
import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.v1.TaskType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** A generated desk's types, commonest first, and what its bots do on them. */
final class Mix {
  private final List<Name> types;
  private final double[] shares;
  private final double[] handleSeconds;
  private final double spread;
  private final BotRates bots = new BotRates();
  private final boolean perResolution;

  Mix(Dice dice, int count, IntFunction<Channel> channels) {
    types = IntStream.rangeClosed(1, count).mapToObj(k -> Name.of("type-" + k)).toList();
    double skew = dice.between(0.6, 1.6);
    double[] weights =
        IntStream.rangeClosed(1, count).mapToDouble(k -> Math.pow(k, -skew)).toArray();
    shares = Arrays.stream(weights).map(weight -> weight / Arrays.stream(weights).sum()).toArray();
    double pace = dice.scale(0.6, 1.6);
    handleSeconds =
        IntStream.range(0, count)
            .mapToDouble(k -> channels.apply(k).handle() * pace * dice.scale(0.5, 2))
            .toArray();
    spread = dice.between(0.5, 1);
    perResolution = dice.chance(0.4);
    drawBots(dice);
  }

  BotRates bots() {
    return bots;
  }

  List<Name> types() {
    return types;
  }

  boolean perResolution() {
    return perResolution;
  }

  /** The mean seconds of work that a ticket brings in the first so many types. */
  double work(int firstTypes) {
    return IntStream.range(0, firstTypes).mapToDouble(k -> shares[k] * handleSeconds[k]).sum();
  }

  double meanHandle() {
    return work(types.size());
  }

  /** The share of the work that the first bot would take away if it had every ticket. */
  double relief() {
    return IntStream.range(0, types.size())
            .mapToDouble(
                k ->
                    shares[k]
                        * handleSeconds[k]
                        * bots.of(types.get(k)).stream()
                            .mapToDouble(Instance.Bot::successRate)
                            .findFirst()
                            .orElse(0))
            .sum()
        / meanHandle();
  }

  /** A ticket for each of these times of arrival. */
  List<LoggedCall> tickets(Dice dice, long[] arrivals) {
    IntSupplier type = dice.weighted(shares);
    List<LoggedCall> tickets = new ArrayList<>();
    for (long arrival : arrivals) {
      int k = type.getAsInt();
      long handle = Math.round(1000 * handleSeconds[k] * dice.factor(spread));
      tickets.add(new LoggedCall(arrival, types.get(k), handle, LoggedCall.UNKNOWN, null));
    }
    return tickets;
  }

  /** What a manager might guess of each type, by its name: roughly right, and no more. */
  Map<String, TaskType> guesses(Dice dice) {
    Map<String, TaskType> guesses = new LinkedHashMap<>();
    for (int k = 0; k < types.size(); k++) {
      Duration work = Duration.ofSeconds(Math.round(handleSeconds[k] * dice.scale(0.6, 1.6)));
      TaskType.Builder guess = TaskType.newBuilder().setExpectedWork(ProtoTimes.toProto(work));
      for (Instance.Bot bot : bots.of(types.get(k))) {
        guess.putExpectedSuccess(
            bot.name(),
            Doubles.constrainToRange(bot.successRate() + dice.between(-0.2, 0.2), 0.05, 0.95));
      }
      guesses.put(types.get(k).toString(), guess.build());
    }
    return guesses;
  }

  /**
   * A second bot is either better and dearer or worse and cheaper, so that neither is plainly
   * wrong.
   */
  private void drawBots(Dice dice) {
    double price = dice.scale(0.1, 2);
    boolean second = dice.chance(0.3);
    boolean better = dice.chance(0.5);
    int automated = types.size() > 2 && dice.chance(0.3) ? types.size() - 1 : types.size();
    for (int k = 0; k < automated; k++) {
      double success = k > 0 && dice.chance(0.1) ? 0.02 : dice.between(0.25, 0.9);
      add(k, "first", success, price);
      if (second) {
        double gap = dice.between(0.5, 0.9);
        add(
            k,
            "second",
            better ? 1 - gap * (1 - success) : gap * success,
            price * (better ? 1.5 : 0.7));
      }
    }
  }

  private void add(int type, String bot, double success, double price) {
    bots.add(
        types.get(type),
        BotRates.bot(
            Name.of(bot),
            success,
            perResolution ? 0 : price,
            perResolution ? price : 0,
            Optional.empty()));
  }
}
