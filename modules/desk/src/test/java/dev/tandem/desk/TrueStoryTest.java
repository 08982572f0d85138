package dev.tandem.desk;

import static dev.tandem.desk.model.AttemptState.FAILED;
import static dev.tandem.desk.model.AttemptState.NOT_RUN;
import static dev.tandem.desk.model.AttemptState.SUCCEEDED;
import static dev.tandem.desk.model.Event.Status.CANCELLED;
import static dev.tandem.desk.model.Event.Status.IN_SERVICE;
import static dev.tandem.desk.model.Event.Status.RESOLVED;
import static dev.tandem.desk.model.Event.Status.WAITING;
import static dev.tandem.desk.model.Event.Status.WITH_BOT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Name;
import dev.tandem.api.Policy;
import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.Event;
import dev.tandem.v1.Bot;
import dev.tandem.v1.Budget;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Totals;
import dev.tandem.v1.TypeState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The same true stories, told by outcomes, by updates, and by a mixture with repeats. Each ticket
 * has a type and an agent of its own, so that what is learned from it can be read off alone.
 */
class TrueStoryTest {
  private static final int TICKETS = 60;
  private static final Policy BY_TYPE =
      (desk, type) ->
          (type.name().toString().startsWith("bot") ? TestDesk.TO_BOT : TestDesk.TO_HUMAN)
              .route(desk, type);

  enum Telling {
    OUTCOMES,
    UPDATES,
    OUTCOME_FIRST,
    UPDATE_FIRST
  }

  @ParameterizedTest
  @MethodSource("dev.tandem.desk.InterleavingTest#seeds")
  void everyTellingGivesTheTruth(int seed) {
    new Day(seed, Telling.OUTCOMES).assertTrue();
    new Day(seed, Telling.UPDATES).assertTrue();
    new Day(seed, Telling.values()).assertTrue();
  }

  private record Step(Instant at, int order, Runnable action) {}

  private static final class Day {
    private final TestDesk it =
        new TestDesk(
            BY_TYPE,
            desk ->
                desk.addBots(Bot.newBuilder().setName("fin").setCost(0.1).setCostPerResolution(0.7))
                    .setBudget(Budget.newBuilder().setLimit(1000)));
    private final PriorityQueue<Step> steps =
        new PriorityQueue<>(Comparator.comparing(Step::at).thenComparing(Step::order));
    private final List<Ticket> tickets = new ArrayList<>();
    private final Totals.Builder truth = Totals.newBuilder();
    private final Random fate;
    private final Random teller;
    private final Telling[] tellings;
    private int order;

    Day(int seed, Telling... tellings) {
      this.fate = new Random(seed * 7919L);
      this.teller = new Random(seed);
      this.tellings = tellings;
      for (int i = 0; i < TICKETS; i++) {
        tickets.add(new Ticket(i, fate.nextInt(4) > 0, it.now.plusSeconds(60L * i)));
        tickets.get(i).live();
      }
      // Its answer shows that the bot was alive when the last of the others timed out.
      tickets.add(new Ticket(TICKETS, true, it.now.plus(Duration.ofDays(1))));
      tickets.get(TICKETS).resolvedByBot();
    }

    void assertTrue() {
      while (!steps.isEmpty()) {
        Step step = steps.remove();
        it.now = step.at();
        step.action().run();
      }
      SnapshotResponse desk = it.snapshot();
      for (Ticket ticket : tickets) {
        TypeState type = desk.getTypes(tickets.indexOf(ticket));
        assertThat(
                List.of(
                    (int) type.getBots(0).getExposure(),
                    (int) type.getBots(0).getSuccesses(),
                    (int) type.getServiceAttempts(),
                    (int) type.getServiceCompletions(),
                    (int) Math.round(10 * it.desk.inspect().task(ticket.id).cost())))
            .as("%s", ticket.story)
            .containsExactly(
                ticket.judged, ticket.successes, ticket.work, ticket.completions, ticket.tenths);
      }
      assertThat(desk.getTotals().toBuilder().clearWaitSeconds().build()).isEqualTo(truth.build());
      double spend = tickets.stream().mapToInt(ticket -> ticket.tenths).sum() / 10.0;
      assertThat(List.of(desk.getSpend(), desk.getBudget().getSpent())).containsOnly(spend);
    }

    private void count(String total, int change) {
      var field = Totals.getDescriptor().findFieldByName(total);
      truth.setField(field, (long) truth.getField(field) + change);
    }

    private final class Ticket {
      final String id;
      final List<String> story = new ArrayList<>();
      int judged;
      int successes;
      int work;
      int completions;
      int tenths;

      private final boolean toBot;
      private Instant time;
      private Telling telling;
      private long assignment;
      private int events;
      private boolean reachedAgent;
      private boolean wasSilent;
      private boolean owesOutcome;

      Ticket(int number, boolean toBot, Instant arrival) {
        this.id = (toBot ? "bot" : "people") + number;
        this.toBot = toBot;
        this.time = arrival;
        at(time, () -> it.route(id, id));
        count(toBot ? "routed_to_bot" : "routed_to_human", 1);
      }

      void live() {
        if (!toBot) {
          waiting();
          return;
        }
        switch (fate.nextInt(9)) {
          case 0, 1, 2 -> {
            resolvedByBot();
            afterSuccess();
          }
          case 3, 4 -> {
            attempt(false);
            next("the bot fails");
            owesOutcome = telling == Telling.UPDATES;
            tell(() -> outcome(null, FAILED), update(WAITING));
            waiting();
          }
          case 5 -> {
            attempt(false);
            wasSilent = true;
            count("bot_timeouts", 1);
            time = time.plus(Duration.ofMinutes(15));
            next("the bot is silent");
            tell(null, update(WAITING));
            waiting();
          }
          case 6 -> {
            next("the bot is never run");
            boolean saidFirst = teller.nextBoolean();
            Event notRun = outcome(null, NOT_RUN);
            at(saidFirst ? time : time.plusMillis(500), () -> send(notRun));
            tell(null, update(WAITING));
            waiting();
          }
          case 7 -> {
            attempt(false);
            next("a person takes over");
            tell(null, update(IN_SERVICE).by(id));
            reach();
            done(false, 90);
          }
          default -> {
            tenths += 1;
            cancelled();
          }
        }
      }

      void resolvedByBot() {
        attempt(true);
        next("the bot resolves it");
        tell(() -> outcome(null, SUCCEEDED), update(RESOLVED));
        count("closed_by_bot", 1);
      }

      private void afterSuccess() {
        int turn = fate.nextInt(5);
        if (turn < 2) {
          next("it reopens");
          tell(() -> new Event.TaskReopened(id, newId()), update(WAITING));
          count("reopened", 1);
          reachedAgent = false;
          taken();
          if (turn == 0) {
            next("it was only thanks");
            tell(() -> work(true, true, 0), update(RESOLVED).by(id).work(0));
          } else {
            count("closed_by_bot", -1);
            successes--;
            tenths -= 7;
            done(true, 60);
          }
        } else if (turn == 2) {
          next("it is rated badly");
          Event rated = new Event.TaskRated(id, newId(), false);
          at(time, () -> send(rated));
          count("rated", 1);
          count("dissatisfied", 1);
          successes--;
        }
      }

      private void waiting() {
        switch (fate.nextInt(7)) {
          case 0 -> cancelled();
          case 1 -> {
            boolean before = reachedAgent;
            taken();
            next("the offer fails");
            tell(() -> work(true, false, 0), update(WAITING).work(0));
            count("reached_agent", before ? 0 : -1);
            reachedAgent = before;
            waiting();
          }
          case 2 -> {
            // An outcome alone cannot tell a second attempt from late word of the first.
            if (!wasSilent) {
              handedToBot();
            } else {
              cancelled();
            }
          }
          default -> {
            taken();
            done(true, 30 + fate.nextInt(300));
          }
        }
      }

      private void handedToBot() {
        taken();
        next("the agent hands it to the bot");
        telling = owesOutcome && telling == Telling.OUTCOMES ? Telling.UPDATES : telling;
        work += 20;
        Update handed = update(WITH_BOT);
        tell(
            () -> work(true, false, 20),
            telling == Telling.OUTCOME_FIRST ? handed : handed.work(20));
        boolean resolves = fate.nextBoolean();
        attempt(resolves);
        // Told in the same way, since no update could end an attempt that none has begun.
        time = time.plusSeconds(30);
        story.add(resolves ? "which resolves it" : "which fails");
        tell(
            () -> outcome(Name.of("fin"), resolves ? SUCCEEDED : FAILED),
            update(resolves ? RESOLVED : WAITING));
        if (resolves) {
          count("closed_by_bot", 1);
          afterSuccess();
        } else {
          taken();
          done(true, 45);
        }
      }

      private void taken() {
        next("an agent takes it");
        tell(null, update(IN_SERVICE).by(id));
        if (tellings.length > 1 || telling == Telling.OUTCOMES) {
          at(time, () -> assignment = it.ask(id, id).id());
        }
        reach();
      }

      private void done(boolean assigned, int seconds) {
        next("the agent resolves it");
        tell(() -> work(assigned, true, seconds), update(RESOLVED).by(id).work(seconds));
        work += seconds;
        completions++;
        count("closed_by_agent", 1);
      }

      private void cancelled() {
        next("it is cancelled");
        tell(() -> new Event.TaskCancelled(id, newId(), false), update(CANCELLED));
        count("cancelled", 1);
      }

      private void attempt(boolean resolves) {
        judged++;
        successes += resolves ? 1 : 0;
        tenths += resolves ? 8 : 1;
      }

      private void reach() {
        count("reached_agent", reachedAgent ? 0 : 1);
        reachedAgent = true;
      }

      private void next(String what) {
        time = time.plusSeconds(1 + fate.nextInt(200));
        telling = tellings[teller.nextInt(tellings.length)];
        story.add(what + " (" + telling + ")");
      }

      private void tell(Supplier<Event> outcome, Update update) {
        if (telling == Telling.UPDATES || telling == Telling.UPDATE_FIRST) {
          at(time, () -> send(update.event()));
        }
        if (telling != Telling.UPDATES && outcome != null) {
          at(time, () -> send(outcome.get()));
        }
        if (telling == Telling.OUTCOME_FIRST) {
          at(time, () -> send(update.event()));
        }
      }

      private void send(Event event) {
        it.tell(event);
        if (tellings.length > 1 && teller.nextBoolean()) {
          at(it.now.plusSeconds(teller.nextInt(600)), () -> it.tell(event));
        }
      }

      private Update update(Event.Status status) {
        return it.says(id, status).type(id).asOf(time);
      }

      private Event outcome(Name bot, AttemptState state) {
        return new Event.BotOutcome(id, newId(), bot, state, null);
      }

      private Event work(boolean assigned, boolean completed, int seconds) {
        return new Event.WorkOutcome(
            id, newId(), assigned ? assignment : 0, completed, Duration.ofSeconds(seconds));
      }

      private String newId() {
        return "e" + events++;
      }

      private void at(Instant when, Runnable action) {
        steps.add(new Step(when, order++, action));
      }
    }
  }
}
