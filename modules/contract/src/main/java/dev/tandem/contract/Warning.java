package dev.tandem.contract;

import static com.google.protobuf.util.Durations.toSecondsAsDouble;
import static dev.tandem.files.Numerals.count;
import static dev.tandem.files.Numerals.duration;
import static dev.tandem.files.Numerals.exactPercent;
import static dev.tandem.files.Numerals.money;
import static dev.tandem.files.Numerals.roughPercent;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.tandem.v1.BotHealth;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Trouble;
import dev.tandem.v1.TroubleKind;
import dev.tandem.v1.TypeState;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;

/** A desk's troubles of one kind, in the words of both the status page and the commands. */
public record Warning(TroubleKind kind, List<Trouble> troubles) {
  private static final int SUBJECTS_NAMED = 5;
  private static final int TASKS_NAMED = 20;

  /** One for each kind, in the order given. */
  public static List<Warning> of(List<Trouble> troubles) {
    return troubles.stream()
        .collect(groupingBy(Trouble::getKind, LinkedHashMap::new, toList()))
        .entrySet()
        .stream()
        .map(kind -> new Warning(kind.getKey(), kind.getValue()))
        .toList();
  }

  /** What is wrong, by name. */
  public String headline() {
    return switch (kind) {
      case TROUBLE_KIND_CLOCK_AHEAD -> "The desk's clock is ahead of this server's.";
      case TROUBLE_KIND_POLICY_DOWN ->
          named("The policy %s cannot run.", "The policies %s cannot run.");
      case TROUBLE_KIND_QUEUE_UNATTENDED -> "Nobody on duty can serve " + names() + ".";
      case TROUBLE_KIND_QUEUE_STUCK ->
          named("The queue of %s is stuck.", "The queues of %s are stuck.");
      case TROUBLE_KIND_BOT_DOWN -> named("The bot %s is down.", "The bots %s are down.");
      case TROUBLE_KIND_GOAL_MISSED ->
          troubles.size() == 1 && troubles.get(0).getSubject().isEmpty()
              ? "The desk's goal is being missed."
              : named("The goal of %s is being missed.", "The goals of %s are being missed.");
      case TROUBLE_KIND_OUT_OF_REACH -> "A goal is out of reach.";
      case TROUBLE_KIND_BUDGET_SPENT -> "The budget is used up.";
      case TROUBLE_KIND_POLICY_FAULTS -> "The policy is failing.";
      case TROUBLE_KIND_BOTS_FAILING -> "Bot attempts are erring or timing out.";
      case TROUBLE_KIND_TEXT_UNREAD -> "The text of tickets is not being read.";
      case TROUBLE_KIND_BUDGET_LOW -> "The budget is nearly used up.";
      case TROUBLE_KIND_SHADOW_DOWN -> "The shadow policy cannot run.";
      case TROUBLE_KIND_PASSED_OVER -> "People keep passing over tasks of " + names() + ".";
      case TROUBLE_KIND_UNSPECIFIED, UNRECOGNIZED -> "The server knows of another trouble.";
    };
  }

  /** The figures behind it, and what to do. */
  public String detail(SnapshotResponse desk) {
    return switch (kind) {
      case TROUBLE_KIND_CLOCK_AHEAD ->
          "It is %s ahead and stands still, so nothing times out and the budget does not renew. If the server's clock is right, run 'tandem desk reset-clock'."
              .formatted(duration(toSecondsAsDouble(desk.getClockAhead())));
      case TROUBLE_KIND_POLICY_DOWN ->
          "Its tasks go to people, oldest first. "
              + (desk.getPolicy().getProblem().isEmpty()
                  ? desk.getTrial().getProblem()
                  : desk.getPolicy().getProblem());
      case TROUBLE_KIND_QUEUE_UNATTENDED ->
          each(Warning::stalled)
              + (desk.getAgentsOnDuty() == 0
                  ? " No agent is on duty."
                  : " None of the agents on duty has the skill.");
      case TROUBLE_KIND_QUEUE_STUCK ->
          each(Warning::stalled)
              + " Agents with the skill are on duty. If the policy keeps giving them other types, set max_wait.";
      case TROUBLE_KIND_BOT_DOWN ->
          "Attempts kept erring or going unanswered. "
              + desk.getBotsList().stream()
                  .filter(BotHealth::getDown)
                  .map(bot -> outage(bot, desk))
                  .collect(joining(" "));
      case TROUBLE_KIND_GOAL_MISSED -> each(trouble -> miss(trouble, desk));
      case TROUBLE_KIND_OUT_OF_REACH ->
          "The policy finds that the present staff, bots and budget cannot meet it.";
      case TROUBLE_KIND_BUDGET_SPENT -> "No bot can be paid for, so new tasks go to people.";
      case TROUBLE_KIND_POLICY_FAULTS ->
          "It has failed %s, most recently in the last ten minutes. The server's log says why."
              .formatted(count(desk.getTotals().getPolicyFaults(), "time"));
      case TROUBLE_KIND_BOTS_FAILING ->
          each(
              it ->
                  "That is %s of the tasks sent to a bot in the last %s."
                      .formatted(roughPercent(it.getFigure()), over(it)));
      case TROUBLE_KIND_TEXT_UNREAD -> desk.getPredictions().getProblem();
      case TROUBLE_KIND_BUDGET_LOW ->
          "%s of %s is spent or reserved."
              .formatted(
                  money(desk.getBudget().getSpent()), money(desk.getDesk().getBudget().getLimit()));
      case TROUBLE_KIND_SHADOW_DOWN -> desk.getShadow().getProblem();
      case TROUBLE_KIND_PASSED_OVER -> passedOver(desk.getTypesList());
      case TROUBLE_KIND_UNSPECIFIED, UNRECOGNIZED -> "Use a command of the server's release.";
    };
  }

  private static String stalled(Trouble trouble) {
    return "Tasks of %s have waited for %s with none taken."
        .formatted(trouble.getSubject(), over(trouble));
  }

  private static String outage(BotHealth bot, SnapshotResponse desk) {
    return "Since %s, %s gets only a trial now and then, the next from %s. An answer brings it back."
        .formatted(
            Snapshots.localTime(desk.getDesk(), bot.getDownSince()),
            bot.getName(),
            Snapshots.localTime(desk.getDesk(), bot.getNextProbe()));
  }

  private static String miss(Trouble trouble, SnapshotResponse desk) {
    GoalState goal =
        desk.getGoalsList().stream()
            .filter(it -> it.getType().equals(trouble.getSubject()))
            .findFirst()
            .orElseThrow();
    String tasks = Snapshots.hasTypeGoals(desk) ? Snapshots.covered(goal.getType()) : "the desk";
    return goal.hasServiceLevel()
        ? "Over the last %s, %s had %s in time, for a target of %s."
            .formatted(
                over(trouble),
                tasks,
                roughPercent(trouble.getFigure()),
                exactPercent(goal.getServiceLevel().getShare()))
        : "Over the last %s, %s had a mean wait of %s, for a target of %s."
            .formatted(
                over(trouble),
                tasks,
                duration(trouble.getFigure()),
                duration(toSecondsAsDouble(goal.getTargetWait())));
  }

  private static String passedOver(List<TypeState> types) {
    return "Cancel each or send its true status, as its last update was probably lost: %s."
        .formatted(
            some(
                types.stream()
                    .flatMap(type -> type.getPassedOverTasksList().stream())
                    .limit(TASKS_NAMED)
                    .toList(),
                types.stream().mapToLong(TypeState::getPassedOver).sum()));
  }

  private static String over(Trouble trouble) {
    return duration(toSecondsAsDouble(trouble.getOver()));
  }

  private String each(Function<Trouble, String> sentence) {
    return troubles.stream().limit(SUBJECTS_NAMED).map(sentence).collect(joining(" "));
  }

  private String named(String one, String several) {
    return String.format(troubles.size() == 1 ? one : several, names());
  }

  private String names() {
    return some(
        troubles.stream()
            .limit(SUBJECTS_NAMED)
            .map(trouble -> Snapshots.covered(trouble.getSubject()))
            .toList(),
        troubles.size());
  }

  private static String some(List<String> first, long all) {
    return String.join(", ", first)
        + (all > first.size() ? " and " + (all - first.size()) + " more" : "");
  }
}
