package dev.tandem.server.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.BotView;
import dev.tandem.api.Bounds;
import dev.tandem.api.DeskView;
import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TypeView;
import dev.tandem.contract.DeskSettings;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Host;
import dev.tandem.desk.model.NewTask;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.v1.Estimate;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever a policy believes and whatever has happened, a range contains the figure beside it. */
class IntervalTest {
  private static final Catalog CATALOG = Catalog.builtIn();
  private static final Reason WHY = Reason.of("Because.");
  private static final Map<String, Double> SECONDS =
      Map.of("ms", 0.001, "s", 1.0, "min", 60.0, "h", 3600.0, "d", 86_400.0);

  @ParameterizedTest
  @ValueSource(strings = {"shadow-price", "ucb-dpp", "always-bot", "wild"})
  void everyRangeContainsItsEstimate(String policy) {
    for (int seed = 0; seed < 25; seed++) {
      Random random = new Random(seed);
      Desk desk = desk(policy, random);
      double success = random.nextInt(3) / 2.0;
      for (int i = 0; i < 30; i++) {
        String id = "t" + i;
        desk.decide(new NewTask(id, Name.of("billing")), null, null);
        Duration work = Duration.ofMillis(1L << random.nextInt(4 + seed));
        desk.observe(
            List.of(
                new Event.BotOutcome(id, "", random.nextDouble() < success, null),
                new Event.WorkOutcome(id, "", 0, true, work)),
            null);
        check(desk.inspect().snapshot());
      }
    }
  }

  private static void check(SnapshotResponse snapshot) {
    TypeState type = snapshot.getTypes(0);
    TypeRow row = TypeRow.of(snapshot, List.of(type)).get(0);
    TypeRow.Success success = row.bots().get(0).success();
    if (success != null) {
      check(type.getBots(0).getSuccessRate());
      check(success.mean(), success.range());
      assertThat(read(success.at())).isBetween(read(success.from()), read(success.to()));
    }
    if (row.handling() != null) {
      check(type.getServiceRate());
      check(row.handling().mean(), row.handling().range());
    }
  }

  private static void check(Estimate estimate) {
    if (estimate.hasUpper()) {
      assertThat(estimate.getMean()).isBetween(estimate.getLower(), estimate.getUpper());
    }
  }

  private static void check(String mean, String range) {
    String[] ends = range.split(" to | or |, from", -1);
    double upper = ends[1].equals("more") ? Double.POSITIVE_INFINITY : read(ends[1]);
    assertThat(read(mean)).as("%s beside %s", mean, range).isBetween(read(ends[0]), upper);
  }

  private static double read(String figure) {
    String[] parts =
        figure.replace("<1", "0.5").replace(">99", "99.5").replaceAll("[%,]", "").split(" ", -1);
    return Double.parseDouble(parts[0]) * (parts.length == 1 ? 1 : SECONDS.get(parts[1]));
  }

  private static Desk desk(String policy, Random random) {
    var settings =
        dev.tandem.v1.Desk.newBuilder()
            .setName("d")
            .setPolicy(PolicyChoice.newBuilder().setName(policy))
            .setHorizon(100);
    return Desk.create(
        DeskSettings.check(settings.build()),
        new Host() {
          @Override
          public Policy policy(PolicyChoice choice) {
            return policy.equals("wild") ? new Wild(random) : CATALOG.create(choice);
          }

          @Override
          public Instant now() {
            return Instant.EPOCH;
          }

          @Override
          public void policyFailed(Name desk, String name, Throwable fault) {
            throw new AssertionError(fault);
          }
        });
  }

  /** A plug-in whose bounds have nothing to do with the evidence, and may not even be in order. */
  private record Wild(Random random) implements Policy {
    @Override
    public Route route(DeskView desk, TypeView type) {
      return Route.toBot(type.bots().get(0), WHY);
    }

    @Override
    public Optional<Bounds> successBounds(DeskView desk, TypeView type, BotView bot) {
      return serviceBounds(desk, type);
    }

    @Override
    public Optional<Bounds> serviceBounds(DeskView desk, TypeView type) {
      double lower = random.nextInt(9) == 0 ? Double.NaN : 2 * random.nextDouble() - 0.5;
      return Optional.of(new Bounds(lower, 2 * random.nextDouble()));
    }
  }
}
