package dev.tandem.server.wire;

import dev.tandem.api.BotView;
import dev.tandem.api.DeskView;
import dev.tandem.api.TypeView;
import dev.tandem.api.benchmark.Benchmark;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.contract.FieldChecks;
import dev.tandem.contract.Plans;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.Inspection;
import dev.tandem.v1.Plan;
import dev.tandem.v1.PlanOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A desk's estimates as an instance of the static LP. They are copied out during the desk's turn,
 * so that the solving can happen elsewhere.
 */
public record PlanInputs(
    Instance instance, double tasksPerHour, double slotsPerHour, List<String> notes) {
  private static final double HOUR_SECONDS = 3600;

  /** With fewer outcomes than this, a starting guess stands in for those that are missing. */
  private static final int FEW_OUTCOMES = 30;

  /** Refuses options that no desk could plan for. */
  public static void check(PlanOptions options) {
    FieldChecks.amount("plan.agents", options.getAgents());
    FieldChecks.amount("plan.tasks_per_hour", options.getTasksPerHour());
  }

  public static PlanInputs read(Inspection desk, PlanOptions options) {
    DeskView view = desk.view();
    long tasks = view.types().stream().mapToLong(TypeView::tasks).sum();
    double meanServiceRate = meanServiceRate(view);
    double tasksPerHour =
        options.getTasksPerHour() > 0 ? options.getTasksPerHour() : tasksPerHour(desk);
    double slotsPerHour = HOUR_SECONDS / ((double) view.slot().toNanos() / 1e9);
    List<String> notes = new ArrayList<>();
    List<Instance.Type> types = new ArrayList<>();
    if (tasks == 0) {
      notes.add("No task has been decided yet, so the types are taken to be equally common.");
    }
    for (TypeView type : view.types()) {
      double share = tasks == 0 ? 1.0 / view.types().size() : (double) type.tasks() / tasks;
      if (share > 0) {
        types.add(
            new Instance.Type(
                type.name().toString(),
                tasksPerHour / slotsPerHour * share,
                serviceRate(view, type, meanServiceRate, notes),
                bots(type, notes)));
      }
    }
    double agents =
        options.getAgents() > 0 ? options.getAgents() : Math.max(1, view.peopleOnDuty());
    return new PlanInputs(new Instance(types, agents), tasksPerHour, slotsPerHour, notes);
  }

  public Plan solve(Benchmark benchmark) {
    // The rate as it was given, rather than summed again from the types.
    return Plans.solve(benchmark, instance, slotsPerHour)
        .setTasksPerHour(tasksPerHour)
        .addAllNotes(notes)
        .build();
  }

  private static double meanServiceRate(DeskView view) {
    double work = view.types().stream().mapToDouble(TypeView::serviceAttempts).sum();
    long completions = view.types().stream().mapToLong(TypeView::serviceCompletions).sum();
    if (work > 0 && completions > 0) {
      return completions / work;
    }
    return 1
        / view.types().stream()
            .flatMapToDouble(type -> expectedSlots(view, type).stream())
            .average()
            .orElseThrow(
                () ->
                    tooEarly(
                        "no agent has completed a decided task yet and no type has an expected_work, so handling times are unknown"));
  }

  private static OptionalDouble expectedSlots(DeskView view, TypeView type) {
    return type.expectedWork().stream()
        .mapToDouble(work -> (double) work.toNanos() / (double) view.slot().toNanos())
        .filter(slots -> slots > 0)
        .findAny();
  }

  private static double serviceRate(DeskView view, TypeView type, double mean, List<String> notes) {
    OptionalDouble guess = expectedSlots(view, type);
    long missing = FEW_OUTCOMES - type.serviceCompletions();
    if (guess.isPresent() && missing > 0) {
      notes.add("The handling time of '%s' leans on its expected_work.".formatted(type.name()));
      return FEW_OUTCOMES / (type.serviceAttempts() + missing * guess.getAsDouble());
    }
    if (type.serviceRate() == 0) {
      notes.add("'%s' has no handling time yet; the desk's mean is used.".formatted(type.name()));
      return mean;
    }
    return type.serviceRate();
  }

  private static List<Instance.Bot> bots(TypeView type, List<String> notes) {
    List<Instance.Bot> bots = new ArrayList<>();
    for (BotView bot : type.humanOnly() ? List.<BotView>of() : type.bots()) {
      double success = bot.successRate();
      double missing = FEW_OUTCOMES - bot.exposure();
      if (missing > 0 && bot.expectedSuccess().isPresent()) {
        notes.add(
            "The rate of '%s' on '%s' leans on its expected_success."
                .formatted(bot.name(), type.name()));
        success = (bot.successes() + missing * bot.expectedSuccess().getAsDouble()) / FEW_OUTCOMES;
      } else if (bot.exposure() == 0) {
        notes.add(
            "'%s' has not been tried on '%s' and is left out.".formatted(bot.name(), type.name()));
        continue;
      } else if (missing > 0) {
        notes.add(
            "The rate of '%s' on '%s' rests on fewer than %d attempts."
                .formatted(bot.name(), type.name(), FEW_OUTCOMES));
      }
      // Refunds can leave the difference a rounding error below zero.
      double cost =
          bot.exposure() == 0
              ? bot.cost()
              : Math.max(0, bot.spend() - bot.resolutionSpend()) / bot.exposure();
      bots.add(
          new Instance.Bot(
              bot.name().toString(),
              Math.min(1, success),
              cost,
              bot.costPerResolution(),
              bot.failurePenalty()));
    }
    return bots;
  }

  private static double tasksPerHour(Inspection desk) {
    DeskView view = desk.view();
    Duration span =
        view.openingHours().openBetween(desk.firstTaskAt().orElse(view.now()), view.now());
    if (span.isZero()) {
      throw tooEarly(
          "no open time has passed since the desk's first task; give plan.tasks_per_hour");
    }
    return view.tasks() * HOUR_SECONDS / ((double) span.toNanos() / 1e9);
  }

  private static Refusal tooEarly(String why) {
    return new Refusal(Refusal.Kind.WRONG_STATE, "plan", why);
  }
}
