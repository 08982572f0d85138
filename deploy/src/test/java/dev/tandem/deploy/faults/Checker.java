package dev.tandem.deploy.faults;

import static dev.tandem.deploy.faults.Violation.Rule.NOTHING_ACKNOWLEDGED_IS_LOST;
import static dev.tandem.deploy.faults.Violation.Rule.NOTHING_IS_COUNTED_TWICE;
import static dev.tandem.deploy.faults.Violation.Rule.NO_TASK_IS_WITH_TWO_AGENTS;
import static dev.tandem.deploy.faults.Violation.Rule.REPLICAS_AGREE;
import static dev.tandem.v1.Route.ROUTE_BOT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_AGENT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_BOT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_WITH_BOT;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import com.google.common.collect.Sets;
import com.google.errorprone.annotations.FormatMethod;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.tandem.v1.Decision;
import dev.tandem.v1.TaskStage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Judges one desk by what its clients were told and by what servers show once they have stopped.
 *
 * <p>It relies on how the clients of a {@link Load} behave: they retry each call until it is
 * answered. Where they report outcomes, an agent completes every task that they are given, a bot's
 * attempt costs 1, and nothing times out. A {@link TicketFeed} tells each story to its end.
 */
final class Checker {
  /**
   * @param dropped how many answers the lag excuses and the store does not bear out
   */
  record Verdict(List<Violation> violations, long dropped) {}

  private final String desk;
  private final List<Answer> answers;
  private final Map<String, List<Answer>> histories;
  private final Lag lag;
  private final List<Violation> violations = new ArrayList<>();

  private Checker(String desk, List<Answer> all, Lag lag) {
    this.desk = desk;
    this.answers = all.stream().filter(answer -> answer.desk().equals(desk)).toList();
    this.histories = answers.stream().collect(groupingBy(Answer::task));
    this.lag = lag;
  }

  /**
   * @param store the desk according to a server that has only just read it from the store
   */
  static Verdict check(
      String desk, List<Answer> answers, Lag lag, Listing store, List<Listing> replicas) {
    Checker checker = new Checker(desk, answers, lag);
    checker.histories.values().forEach(checker::checkHistory);
    checker.checkListing(store);
    for (Listing replica : replicas) {
      if (!checker.checkAgreement(replica, store)) {
        checker.checkListing(replica);
      }
    }
    return new Verdict(
        checker.violations, checker.missingFrom(store).stream().filter(lag::excuses).count());
  }

  /** Later calls can hide a loss from the final listing, but not from the task's own answers. */
  private void checkHistory(List<Answer> history) {
    for (Answer later : history) {
      if (later.claim() instanceof Claim.Disowned disowned
          && !lag.excuses(disowned.earlier(), later.received())) {
        report(NOTHING_ACKNOWLEDGED_IS_LOST, "%s", later);
      }
      if (later.claim() instanceof Claim.Assigned) {
        history.forEach(earlier -> checkAssignment(earlier, later));
      }
    }
  }

  private void checkAssignment(Answer earlier, Answer later) {
    // Across a failover, the dropped answer can be the one that reaches its client last.
    if (earlier.received().isAfter(later.received())
        || lag.excuses(earlier, later.received())
        || lag.excuses(later, earlier.received())) {
      return;
    }
    if (earlier.claim() instanceof Claim.Assigned && !earlier.claim().equals(later.claim())) {
      report(NO_TASK_IS_WITH_TWO_AGENTS, "%s; then %s", earlier, later);
    }
    if (earlier.claim() instanceof Claim.Completed && later.sent().isAfter(earlier.received())) {
      report(NOTHING_ACKNOWLEDGED_IS_LOST, "%s; then %s", earlier, later);
    }
  }

  private void checkListing(Listing listing) {
    Map<String, Decision> tasks = byId(listing);
    for (Answer answer : missingFrom(listing)) {
      if (!lag.excuses(answer)) {
        Decision task = tasks.get(answer.task());
        String shown = task == null ? "no such task" : brief(task);
        report(
            NOTHING_ACKNOWLEDGED_IS_LOST, "%s; but %s shows %s", answer, listing.server(), shown);
      }
    }
    expect(listing, "tasks listed", listing.tasks().size(), tasks.size(), tasks.size());
    Account account = new Account();
    tasks.values().forEach(task -> checkTask(listing, task, account));
    for (Answer answer : answers) {
      if (answer.claim() instanceof Claim.Offered offered) {
        // A try that got no answer may take effect late, and then gets a ticket of its own.
        account.allow(Counter.ASSIGNMENT_TIMEOUTS, offered.tries() - (lag.excuses(answer) ? 0 : 1));
      }
    }
    for (Counter counter : Counter.values()) {
      expect(
          listing,
          counter.name().toLowerCase(Locale.ROOT),
          counter.in(listing.snapshot()),
          account.least(counter),
          account.most(counter));
    }
  }

  /** Matches a task with its answers, and adds what must follow from those to the account. */
  private void checkTask(Listing listing, Decision task, Account account) {
    List<Answer> history = histories.getOrDefault(task.getTask().getId(), List.of());
    List<Claim> claims = history.stream().map(Answer::claim).toList();
    Story story = storyOf(claims);
    if (story == null) {
      account.addReported(task);
      if (!wasAskedFor(task, claims)) {
        report(
            NOTHING_IS_COUNTED_TWICE,
            "%s shows more at %s than any client did: %s",
            listing.server(),
            desk,
            brief(task));
      }
    } else if (history.stream().anyMatch(lag::excuses)) {
      account.addPartlyTold(story, task);
    } else {
      account.addTold(story);
      if (task.getStage() != story.end || task.getCost() != story.cost()) {
        report(
            task.getCost() > story.cost() ? NOTHING_IS_COUNTED_TWICE : NOTHING_ACKNOWLEDGED_IS_LOST,
            "%s shows %s at %s, but it was told %s",
            listing.server(),
            brief(task),
            desk,
            story);
      }
    }
  }

  private static @Nullable Story storyOf(List<Claim> claims) {
    for (Claim claim : claims) {
      if (claim instanceof Claim.Updated updated) {
        return updated.story();
      }
    }
    return null;
  }

  private List<Answer> missingFrom(Listing listing) {
    Map<String, Decision> tasks = byId(listing);
    return answers.stream()
        .filter(Answer::isAcknowledgement)
        .filter(it -> !tasks.containsKey(it.task()) || !it.claim().isShownBy(tasks.get(it.task())))
        .toList();
  }

  /** An assignment needs no answer: the agent may have stopped asking before they heard of it. */
  private static boolean wasAskedFor(Decision task, List<Claim> claims) {
    TaskStage stage = task.getStage();
    boolean botFinished = task.getRouting().getRoute() == ROUTE_BOT && stage != TASK_STAGE_WITH_BOT;
    return claims.contains(new Claim.Routed(task.getRouting().getRoute()))
        && (!botFinished
            || claims.contains(new Claim.BotFinished(stage == TASK_STAGE_CLOSED_BY_BOT)))
        && (stage != TASK_STAGE_CLOSED_BY_AGENT || claims.contains(new Claim.Completed()));
  }

  private void expect(Listing listing, String counter, double shown, double least, double most) {
    if (shown < least || shown > most) {
      report(
          shown > most ? NOTHING_IS_COUNTED_TWICE : NOTHING_ACKNOWLEDGED_IS_LOST,
          "%s shows %s = %s at %s, where its tasks make %s",
          listing.server(),
          counter,
          shown,
          desk,
          least == most ? least : least + " to " + most);
    }
  }

  private boolean checkAgreement(Listing replica, Listing store) {
    boolean agree =
        replica.tasks().equals(store.tasks()) && replica.snapshot().equals(store.snapshot());
    if (!agree) {
      report(
          REPLICAS_AGREE,
          "at %s, only %s shows %s, and only %s shows %s",
          desk,
          replica.server(),
          peculiar(replica, store),
          store.server(),
          peculiar(store, replica));
    }
    return agree;
  }

  /** A sample of what one listing has and the other lacks. */
  private static List<String> peculiar(Listing one, Listing other) {
    Set<Decision> tasks = Sets.difference(Set.copyOf(one.tasks()), Set.copyOf(other.tasks()));
    return tasks.isEmpty()
        ? List.of(brief(one.snapshot()))
        : tasks.stream().limit(3).map(Checker::brief).toList();
  }

  @FormatMethod
  private void report(Violation.Rule rule, String format, Object... arguments) {
    violations.add(new Violation(rule, format.formatted(arguments)));
  }

  private static Map<String, Decision> byId(Listing listing) {
    return listing.tasks().stream()
        .collect(toMap(task -> task.getTask().getId(), task -> task, (first, repeat) -> first));
  }

  private static String brief(Message message) {
    return "{" + TextFormat.printer().emittingSingleLine(true).printToString(message).strip() + "}";
  }
}
