package dev.tandem.deploy;

import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_GOAL_MISSED;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_QUEUE_STUCK;
import static dev.tandem.v1.TroubleKind.TROUBLE_KIND_QUEUE_UNATTENDED;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import com.google.common.net.HostAndPort;
import dev.tandem.connection.Connection;
import dev.tandem.sim.desks.DeskGenerator;
import dev.tandem.sim.desks.OrdinaryDesk;
import dev.tandem.sim.replay.Conditions.Assigner;
import dev.tandem.sim.replay.ReplayRun;
import dev.tandem.sim.setup.PolicyVariant;
import dev.tandem.sim.wire.RequestBuffer;
import dev.tandem.sim.wire.Runner;
import dev.tandem.sim.wire.SimulationRun;
import dev.tandem.v1.Desk;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Trouble;
import dev.tandem.v1.TroubleKind;
import io.grpc.InsecureChannelCredentials;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** How often generated desks that meet their goals are warned of. It prints what it measures. */
@EnabledIfSystemProperty(named = "thorough", matches = "true")
class FalseAlarmsIT {
  private static final long SEED = 2;

  @Test
  void desksThatMeetTheirGoalsAreSeldomWarnedOf() {
    List<Watch> healthy = new ArrayList<>();
    List<Runner.Job<Watch>> jobs =
        IntStream.rangeClosed(1, Integer.getInteger("desks", 8))
            .mapToObj(number -> DeskGenerator.draw(SEED, number, true))
            // One that is not told its hours is rightly warned of every night.
            .filter(desk -> desk.declaresHours() || desk.conditions().hours().getOpenCount() == 0)
            .map(desk -> new Runner.Job<Watch>(() -> new Watch(desk), healthy::add))
            .toList();
    try (ServerProcess server = ServerProcess.start("--store", "memory");
        Runner runner = new Runner(connect(server), false, new PrintWriter(Writer.nullWriter()))) {
      runner.run("desks", jobs, 20_000);
    }
    healthy.removeIf(watch -> watch.strain > 1.15);

    for (Assigner assigner : Assigner.values()) {
      List<Watch> desks =
          healthy.stream().filter(it -> it.ordinary.conditions().assigner() == assigner).toList();
      System.out.printf(
          "%s assigns: %d desks, %d looks%n",
          assigner, desks.size(), desks.stream().mapToInt(it -> it.looks).sum());
      for (TroubleKind kind : TroubleKind.values()) {
        if (share(desks, kind) > 0) {
          System.out.printf("  %s in %.2f%%%n", kind, 100 * share(desks, kind));
        }
      }
      assertThat(share(desks, TROUBLE_KIND_QUEUE_UNATTENDED)).isLessThan(0.001);
      // Where the desk assigns, the policy does leave a slow type waiting at peaks.
      assertThat(share(desks, TROUBLE_KIND_QUEUE_STUCK))
          .isLessThan(assigner == Assigner.DESK ? 0.08 : 0.005);
      assertThat(share(desks, TROUBLE_KIND_GOAL_MISSED)).isLessThan(0.15);
    }
  }

  private static Connection connect(ServerProcess server) {
    return Connection.open(
        HostAndPort.fromString(server.target()),
        InsecureChannelCredentials.create(),
        Optional.empty(),
        () -> {});
  }

  /** The mean over the desks of the share of looks that found it. */
  private static double share(List<Watch> desks, TroubleKind kind) {
    return desks.stream()
        .mapToDouble(it -> (double) it.found.count(kind) / it.looks)
        .average()
        .orElseThrow();
  }

  /** Looks at an open desk after its first Decide in each five minutes. */
  private static final class Watch implements SimulationRun<Watch> {
    private static final long STEP = Duration.ofMinutes(5).toMillis();

    private final OrdinaryDesk ordinary;
    private final ReplayRun run;
    private final Multiset<TroubleKind> found = TreeMultiset.create();
    private int looks;
    private long step;
    private long stepSeen;
    private double strain;

    Watch(OrdinaryDesk ordinary) {
      this.ordinary = ordinary;
      this.run = ordinary.start(PolicyVariant.expand("shadow-price").get(0));
    }

    @Override
    public Desk desk() {
      return run.desk();
    }

    @Override
    public void advance(RequestBuffer requests) {
      step = requests.time() / STEP;
      if (!wantsLook()) {
        run.advance(requests);
      }
    }

    @Override
    public boolean wantsLook() {
      return step > stepSeen;
    }

    @Override
    public void look(SnapshotResponse snapshot) {
      stepSeen = step;
      if (!snapshot.hasOpensAt()) {
        looks++;
        snapshot.getTroublesList().stream().map(Trouble::getKind).distinct().forEach(found::add);
      }
    }

    @Override
    public long tasksSoFar() {
      return run.tasksSoFar();
    }

    @Override
    public Watch finish(SnapshotResponse snapshot) {
      strain = ordinary.measure(run.finish(snapshot)).strain();
      return this;
    }
  }
}
