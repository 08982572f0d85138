package dev.tandem.sim.command;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.cli.ConnectionOptions;
import dev.tandem.cli.Subcommand;
import dev.tandem.connection.Connection;
import dev.tandem.contract.Setting;
import dev.tandem.sim.calibration.DeskModel;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.plan.Advice;
import dev.tandem.sim.plan.Outlook;
import dev.tandem.sim.plan.Planner;
import dev.tandem.sim.plan.ShiftReplays;
import dev.tandem.sim.plan.WeekPlan;
import dev.tandem.sim.plan.WeekPlanner;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.report.PlanReport;
import dev.tandem.sim.report.Preamble;
import dev.tandem.sim.report.WeekReport;
import dev.tandem.sim.scenario.Scenario;
import dev.tandem.sim.scenario.Scenarios;
import dev.tandem.sim.setup.Luck;
import dev.tandem.sim.setup.Prices;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.wire.Runner;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.Plan;
import dev.tandem.v1.PlanOptions;
import dev.tandem.v1.SnapshotRequest;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tandem plan}. */
@Command(
    name = "plan",
    description =
        "Say which types to automate with which bot, and how many people are needed: for the average"
            + " load, or in each half hour to meet a target.",
    footer = {
      "",
      "Examples:",
      "  tandem plan calls.csv --bots bots.csv --agents 3",
      "  tandem plan calls.csv --bots bots.csv --service-level 80%%/20s --agent-cost 25 --currency EUR",
      "  tandem plan --scenario llm-bots",
      "  tandem plan --desk support --target localhost:50051"
    })
public final class PlanCommand implements Subcommand, Runnable {
  /** What only a plan takes. The rest of its options mean the same to a replay. */
  private static final Set<String> OWN_OPTIONS =
      Set.of("--agents", "--tasks-per-hour", "--no-replay", "--out", "--json");

  @Parameters(arity = "0..*", paramLabel = "LOG", description = LogOptions.LOG_HELP)
  private List<Path> logs = new ArrayList<>();

  @Option(names = "--bots", paramLabel = "FILE", description = LogOptions.BOTS_HELP)
  private @Nullable Path bots;

  @Option(
      names = "--scenario",
      paramLabel = "NAME_OR_FILE",
      completionCandidates = Scenarios.class,
      description = "Or from a YAML file, or one of ${COMPLETION-CANDIDATES}.")
  private @Nullable String scenario;

  @Option(
      names = "--desk",
      paramLabel = "NAME",
      description = "Or from what a running desk has learned.")
  private @Nullable String desk;

  @Option(
      names = "--agents",
      paramLabel = "N",
      description =
          "Default: the fewest that can cope with a log, 1 for a scenario, those on duty at a desk.")
  private @Nullable Double agents;

  @Option(
      names = "--tasks-per-hour",
      paramLabel = "RATE",
      description = "Plan for this rate rather than the log's or the desk's mean.")
  private @Nullable Double tasksPerHour;

  @Option(
      names = "--target-wait",
      paramLabel = "TIME",
      description = "Plan a log's week by the half hour, for this mean wait.")
  private @Nullable Duration targetWait;

  @Option(
      names = "--service-level",
      paramLabel = "SHARE/TIME",
      description = TargetOptions.LEVEL_HELP)
  private @Nullable String serviceLevel;

  @Option(
      names = "--no-replay",
      description =
          "Do not replay the week's shifts on a server: quicker, with the figures of fixed shares for the bots.")
  private boolean noReplay;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the week's report, shifts and tandem.yaml go. Default: out/plan.")
  private @Nullable Path out;

  @Option(names = "--seed", paramLabel = "S", description = "Fixes all chance. Default: 1.")
  private long seed = 1;

  @Option(names = "--json", description = "Print the plan as JSON.")
  private boolean json;

  @Mixin private PriceOptions priceOptions = new PriceOptions();
  @Mixin private ModelOptions modelOptions = new ModelOptions();
  @Mixin private LogOptions logOptions = new LogOptions();
  @Mixin private ConnectionOptions connection = new ConnectionOptions();
  @Mixin private Usage usage = new Usage();

  @Override
  public void run() {
    usage.require(
        Stream.of(!logs.isEmpty(), scenario != null, desk != null).filter(given -> given).count()
            == 1,
        "give one of a LOG, --scenario and --desk");
    usage.require(bots == null || !logs.isEmpty(), "--bots goes with a LOG");
    Prices prices = priceOptions.prices(usage);
    Optional<Target> target =
        TargetOptions.of(usage, Optional.ofNullable(targetWait), serviceLevel)
            .or(
                () ->
                    prices.wage().isEmpty() && out == null
                        ? Optional.empty()
                        : Optional.of(Target.USUAL));
    usage.require(
        target.isEmpty() || (!logs.isEmpty() && tasksPerHour == null),
        "a plan by the half hour takes its rates from a LOG, and so not from --scenario, --desk or --tasks-per-hour");
    usage.require(
        !connection.hasTarget() || desk != null || target.isPresent(),
        "--target goes with --desk, or with a plan by the half hour");
    if (!logs.isEmpty()) {
      planLog(target, prices);
    } else {
      print(
          new Advice(
              planRates(), scenario == null ? Advice.Period.HOUR : Advice.Period.SLOT, prices));
    }
    usage.out().flush();
  }

  private void planLog(Optional<Target> target, Prices prices) {
    OptionalDouble staff = given("--agents", agents);
    OptionalDouble rate = given("--tasks-per-hour", tasksPerHour);
    Workload workload = logOptions.read(usage, logs, bots, seed, target.isPresent() && !noReplay);
    DeskModel model =
        modelOptions.calibrator(usage, workload.log(), seed, logOptions.forced()).forPlanning();
    Preamble preamble = new Preamble(workload, model, prices);
    if (json) {
      usage.warn(model.alarm().stream().toList());
    } else {
      preamble.print(usage.out());
    }
    usage.warn(workload.notes());

    Optional<OutputFolder> folder =
        target.map(
            goal ->
                OutputFolder.create(
                    Objects.requireNonNullElse(out, Path.of("out", "plan")),
                    Stream.concat(logs.stream(), Stream.ofNullable(bots)).toList()));
    Planner planner = Planner.installed();
    Workload assumed = workload.withOverhead(model.overhead().wrapUp());
    // The same staff under every luck, so that the spends can be compared.
    OptionalDouble chosen = OptionalDouble.of(planner.plan(assumed, staff, rate).getAgents());
    List<Outlook> outlooks = new ArrayList<>();
    for (Luck luck : Luck.values()) {
      Workload lucky = assumed.withSuccessTimes(luck.factor());
      outlooks.add(
          new Outlook(
              luck,
              planner.plan(lucky, chosen, rate),
              target.map(
                  goal ->
                      new WeekPlanner(planner.benchmark(), lucky, goal, model, seed)
                          .plan(prices.wage()))));
    }
    PlanReport report =
        new PlanReport(
            preamble,
            outlooks,
            Outlook.assumed(outlooks).week().map(week -> check(week, preamble)));
    if (json) {
      usage.out().print(report.data().toJson());
    } else {
      report.print(usage.out());
    }
    if (folder.isPresent()) {
      Path page =
          report.write(folder.get(), (shifts, policy) -> replayCommand(shifts, policy, workload));
      (json ? usage.err() : usage.out()).printf("%nReport and shifts: %s%n", page).flush();
    }
  }

  /** Holds a week's plan against today's desk, and against the policy that would go live. */
  private WeekReport check(WeekPlan week, Preamble preamble) {
    Workload workload = preamble.workload();
    DeskModel model = preamble.model();
    Conditions conditions =
        Conditions.plain(
            week.withoutBots().staffing(), workload.calendar(), model.patience(), week.target());
    Today today = Today.logged(workload, conditions, model);
    if (noReplay || !model.advises() || workload.types().size() > Setting.MAX_TYPES) {
      return new WeekReport(preamble, week, today, Map.of());
    }
    try (Runner runner = new Runner(connection.connectOrStart(List.of()), false, usage.err())) {
      ShiftReplays replays = new ShiftReplays(runner, workload, model, week.target(), seed);
      WeekPlan replayed = replays.of(week);
      return new WeekReport(
          preamble,
          replayed,
          today,
          replayed.recommended().map(replays::withOtherLuck).orElse(Map.of()));
    }
  }

  private String replayCommand(Path shifts, String policy, Workload workload) {
    List<String> options = new ArrayList<>(List.of("--shifts", shifts.toString()));
    if (targetWait == null && serviceLevel == null) {
      Collections.addAll(options, "--service-level", "80%/20s");
    }
    Collections.addAll(options, "--policy", policy, "--runs", "" + ShiftReplays.runs(workload));
    return usage.typed().as("tandem sim replay", OWN_OPTIONS).with(options) + " --what-if";
  }

  private void print(Advice advice) {
    PrintWriter out = usage.out();
    if (json) {
      out.print(advice.data().toJson());
      return;
    }
    advice.findings().forEach(out::println);
    out.println();
    if (advice.plan().getFeasible()) {
      out.println(advice.table());
    }
    advice.caveats().forEach(out::println);
  }

  private Plan planRates() {
    OptionalDouble staff = given("--agents", agents);
    OptionalDouble rate = given("--tasks-per-hour", tasksPerHour);
    if (scenario != null) {
      usage.require(
          rate.isEmpty(),
          "a scenario has one task a slot and no hours, so --tasks-per-hour does not apply");
      Scenario found = Scenarios.find(scenario, usage::warn);
      Plan plan = Planner.installed().plan(new Instance(found.rates().types(), staff.orElse(1)));
      return found.changes().isEmpty()
          ? plan
          : plan.toBuilder().addNotes("This is the scenario before its changes.").build();
    }
    PlanOptions.Builder options =
        PlanOptions.newBuilder().setAgents(staff.orElse(0)).setTasksPerHour(rate.orElse(0));
    try (Connection server = connection.connect()) {
      return server
          .policyService()
          .snapshot(SnapshotRequest.newBuilder().setDesk(desk).setPlan(options).build())
          .getPlan();
    }
  }

  private OptionalDouble given(String option, @Nullable Double value) {
    return value == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(usage.positive(option, value));
  }
}
