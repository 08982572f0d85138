package dev.tandem.bench;

import dev.tandem.api.Arguments;
import dev.tandem.api.Estimator;
import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.contract.DeskSettings;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.Agent;
import dev.tandem.desk.model.DecideResult;
import dev.tandem.desk.model.Event;
import dev.tandem.desk.model.Host;
import dev.tandem.desk.model.NewTask;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.Retention;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One slot of the paper on a real desk: route a task, pick a queue, report both outcomes. The desk
 * has to run for the policy's state to move, so a policy's own cost is its time less that of
 * "none", which does no arithmetic.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-XX:+UseParallelGC"})
public class PolicyBenchmark implements Host {
  private static final String NONE = "none";
  private static final Reason WHY = Reason.of("No reason.");
  private static final Agent AGENT = new Agent("agent", Set.of());
  private static final Duration SLOT = Duration.ofSeconds(1);

  @Param({"ucb-dpp", "shadow-price", NONE})
  public String policy;

  @Param({"5", "50", "1000"})
  public int types;

  private final SplittableRandom random = new SplittableRandom(1);
  private List<Name> names;
  private Desk desk;
  private long slot;

  @Setup
  public void createDesk() {
    names = IntStream.range(0, types).mapToObj(k -> Name.of("type" + k)).toList();
    desk =
        Desk.create(
            DeskSettings.check(
                dev.tandem.v1.Desk.newBuilder()
                    .setName("jmh")
                    .clearTypes()
                    .addAllTypes(names.stream().map(DeskSettings::plainType).toList())
                    .setPolicy(
                        PolicyChoice.newBuilder()
                            .setName(policy)
                            .putAllParameters(
                                policy.equals("ucb-dpp") ? Map.of("v", "20") : Map.of())
                            .build())
                    .setEphemeral(true)
                    .setManualClock(true)
                    .setRetention(Retention.newBuilder().setClosedTasks(100))
                    .build()),
            this);
  }

  @Benchmark
  public Object wholeSlot() {
    int type = random.nextInt(types);
    String id = Long.toString(++slot);
    Instant time = Instant.ofEpochSecond(slot);
    DecideResult decision = desk.decide(new NewTask(id, names.get(type)), AGENT, time);
    List<Event> events = new ArrayList<>(2);
    if (decision.routing().bot() != null) {
      events.add(new Event.BotOutcome(id, "", random.nextDouble() < 0.5 + 0.1 * (type % 5), null));
    }
    DecideResult.Assignment work = decision.assignment();
    if (work != null) {
      events.add(new Event.WorkOutcome(work.taskId(), "", work.id(), random.nextBoolean(), SLOT));
    }
    return desk.observe(events, time).results();
  }

  @Override
  public Policy policy(PolicyChoice choice) {
    if (choice.getName().equals(NONE)) {
      return (view, type) ->
          type.waiting() > 0 ? Route.toBot(type.bots().get(0), WHY) : Route.toHuman(WHY);
    }
    Map<String, Estimator> estimators = new HashMap<>();
    ServiceLoader.load(Estimator.class).forEach(it -> estimators.put(it.name(), it));
    for (PolicyProvider provider : ServiceLoader.load(PolicyProvider.class)) {
      if (provider.name().equals(choice.getName())) {
        return provider.create(
            Arguments.parse(provider.parameters(), choice.getParametersMap(), estimators));
      }
    }
    throw new IllegalArgumentException(choice.getName());
  }

  @Override
  public Instant now() {
    throw new AssertionError("the desk has a manual clock");
  }

  @Override
  public void policyFailed(Name desk, String policy, Throwable fault) {
    throw new AssertionError(fault);
  }
}
