package dev.tandem.desk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.desk.model.DeskEvent;
import dev.tandem.desk.model.DeskEvent.AttemptChanged;
import dev.tandem.desk.model.DeskEvent.WaitEnded;
import dev.tandem.desk.model.Stage;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Totals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EventsTest {
  private final TestDesk it =
      new TestDesk(
          TestDesk.TO_BOT,
          desk ->
              desk.addBots(Bot.newBuilder().setName("bot").setCost(0.1).setCostPerResolution(0.2))
                  .addBots(Bot.newBuilder().setName("other").setCost(0.7)));

  @ParameterizedTest
  @MethodSource("dev.tandem.desk.InterleavingTest#seeds")
  void afterAnyTrafficTheEventsAddUpToTheDesksFigures(int seed) {
    Random random = new Random(seed);
    Traffic traffic = new Traffic(random, it, true, true);
    for (int step = 0; step < 600; step++) {
      it.passSeconds(random.nextInt(random.nextInt(20) == 0 ? 1000 : 4));
      traffic.send(traffic.next(), it);
    }

    Totals totals = it.snapshot().getTotals();
    assertThat(all(DeskEvent.Routed.class)).hasSize((int) it.view().tasks());
    assertThat(all(DeskEvent.Reopened.class)).hasSize((int) totals.getReopened());
    assertThat(all(DeskEvent.Rated.class).map(DeskEvent.Rated::task).distinct())
        .hasSize((int) totals.getRated());
    assertThat(all(AttemptChanged.class).mapToDouble(AttemptChanged::spend).sum())
        .isCloseTo(it.snapshot().getSpend(), within(1e-9));
    for (var type : it.view().types()) {
      for (var bot : type.bots()) {
        var its = all(AttemptChanged.class).filter(event -> event.bot() == bot).toList();
        assertThat(its.stream().mapToDouble(AttemptChanged::exposure).sum())
            .isEqualTo(bot.exposure());
        assertThat(its.stream().mapToLong(AttemptChanged::successes).sum())
            .isEqualTo(bot.successes());
      }
    }
    assertThat(
            secondsWaited(WaitEnded.Cause.SERVED)
                - secondsWaited(WaitEnded.Cause.OFFER_FAILED)
                + secondsWaited(WaitEnded.Cause.ABANDONED))
        .isCloseTo(totals.getWaitSeconds() + totals.getAbandonedSeconds(), within(1e-6));
    assertThat(List.of(Stage.CLOSED_BY_BOT, Stage.CLOSED_BY_AGENT, Stage.CANCELLED))
        .map(stage -> closings().values().stream().filter(stage::equals).count())
        .containsExactly(totals.getClosedByBot(), totals.getClosedByAgent(), totals.getCancelled());
  }

  @Test
  void onlyARealChangeOfSettingsIsAnEvent() {
    it.update(desk -> desk);
    it.update(desk -> desk.setHorizon(5));

    assertThat(all(DeskEvent.SettingsChanged.class))
        .map(event -> event.after().values().getHorizon() - event.before().values().getHorizon())
        .containsExactly(5L);
  }

  private Map<String, Stage> closings() {
    Map<String, Stage> closings = new HashMap<>();
    for (DeskEvent event : it.events) {
      if (event instanceof DeskEvent.Closed closed) {
        closings.put(closed.task(), closed.stage());
      } else if (event instanceof DeskEvent.Reopened reopened) {
        closings.remove(reopened.task());
      }
    }
    return closings;
  }

  private double secondsWaited(WaitEnded.Cause cause) {
    return all(WaitEnded.class)
        .filter(wait -> wait.cause() == cause)
        .flatMap(wait -> wait.length().stream())
        .mapToDouble(length -> length.toNanos() / 1e9)
        .sum();
  }

  private <E> Stream<E> all(Class<E> kind) {
    return it.events.stream().filter(kind::isInstance).map(kind::cast);
  }
}
