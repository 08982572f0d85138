package dev.tandem.desk;

import static dev.tandem.desk.TestDesk.TO_BOT;
import static dev.tandem.desk.TestDesk.TO_HUMAN;
import static dev.tandem.desk.model.Event.Result.DUPLICATE;
import static dev.tandem.desk.model.Event.Status.IN_SERVICE;
import static dev.tandem.desk.model.Event.Status.RESOLVED;
import static dev.tandem.desk.model.Event.Status.WAITING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tandem.desk.model.Event;
import dev.tandem.desk.state.Task;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded histories of a ticket system, told to a desk in every wrong way. */
class ReorderingTest {

  private static final Instant START = Instant.parse("2026-01-05T08:00:00Z");
  private static final List<String> TYPES = List.of("billing", "legal");

  static IntStream seeds() {
    return IntStream.range(0, 100);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void whateverIsLateRepeatedOrLostATicketEndsWhereTheNewestUpdateSays(int seed) {
    Random random = new Random(seed);
    TestDesk it = new TestDesk(TO_BOT);
    Map<String, Event.TaskUpdated> newest = new HashMap<>();
    List<Event> told = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      String id = "t" + random.nextInt(20);
      Event.Status status = List.of(Event.Status.values()).get(random.nextInt(6));
      Update update =
          it.says(id, status)
              .type(TYPES.get(random.nextInt(2)))
              .priority(random.nextInt(3))
              .asOf(START.plusSeconds(10L * i));
      newest.put(
          id,
          (status == IN_SERVICE || random.nextInt(3) == 0
                  ? update.by("a" + random.nextInt(3))
                  : update)
              .event());
      told.addAll(Collections.nCopies(random.nextInt(3), newest.get(id)));
    }
    told.addAll(newest.values());
    Collections.shuffle(told, random);
    IntStream.range(0, 10).forEach(i -> it.route("t" + i));

    for (Event update : told) {
      it.tell(update);
      if (random.nextInt(30) == 0) {
        it.restart();
      }
    }

    newest.forEach(
        (id, update) -> {
          Task task = it.desk.inspect().task(id);
          assertThat(task.stage().name().replaceFirst("CLOSED.*", "RESOLVED"))
              .isEqualTo(update.status().name());
          assertThat(task.type().name()).isEqualTo(update.type());
          assertThat(task.rank().priority()).isEqualTo(update.priority());
          if (update.status() == IN_SERVICE) {
            assertThat(task.service().agent()).isEqualTo(update.agent());
          }
        });
    var before = it.desk.checkpoint();
    assertThat(it.desk.observe(told, null).results()).containsOnly(DUPLICATE);
    assertThat(it.desk.checkpoint()).isEqualTo(before);
  }

  /** A person's tickets overlap, and each one's updates lag by up to five minutes. */
  @ParameterizedTest
  @MethodSource("seeds")
  void waitsAndSharesOfTimeAreThoseOfTheTrueHistory(int seed) {
    record Ticket(String id, String type, int created, int taken, int resolved) {}
    record Told(long at, Update update) {}
    Random random = new Random(seed);
    TestDesk it = new TestDesk(TO_HUMAN);
    List<Ticket> tickets = new ArrayList<>();
    List<Told> told = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      int taken = 80 * i + 1 + random.nextInt(60);
      Ticket ticket =
          new Ticket("t" + i, TYPES.get(i % 2), 80 * i, taken, taken + 1 + random.nextInt(300));
      tickets.add(ticket);
      int lag = random.nextInt(300);
      Map.of(WAITING, ticket.created(), IN_SERVICE, taken, RESOLVED, ticket.resolved())
          .forEach(
              (status, at) ->
                  told.add(
                      new Told(
                          at + lag,
                          it.says(ticket.id(), status)
                              .type(ticket.type())
                              .by("a")
                              .asOf(START.plusSeconds(at)))));
    }

    told.stream()
        .sorted(Comparator.comparingLong(Told::at))
        .forEach(
            one -> {
              one.update().send();
              if (random.nextInt(30) == 0) {
                it.restart();
              }
            });

    Map<String, Double> work = new HashMap<>();
    for (int second : IntStream.range(0, 4000).toArray()) {
      List<Ticket> held =
          tickets.stream().filter(t -> t.taken() <= second && second < t.resolved()).toList();
      held.forEach(ticket -> work.merge(ticket.type(), 1.0 / held.size(), Double::sum));
    }
    for (String type : TYPES) {
      assertThat(it.type(type).serviceAttempts()).isCloseTo(work.get(type), within(1e-3));
      assertThat(it.type(type).serviceCompletions()).isEqualTo(20);
    }
    assertThat(it.view().totalWait())
        .hasSeconds(tickets.stream().mapToInt(t -> t.taken() - t.created()).sum());
  }
}
