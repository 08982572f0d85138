package dev.tandem.sim.command;

import dev.tandem.api.Name;
import dev.tandem.contract.Setting;
import dev.tandem.logs.log.CallLog;
import dev.tandem.sim.calibration.Calibrator;
import dev.tandem.sim.calibration.DeskModel;
import dev.tandem.sim.calibration.Headcount;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.output.OutputFolder;
import dev.tandem.sim.plan.Planner;
import dev.tandem.sim.replay.BotConduct;
import dev.tandem.sim.replay.Conditions;
import dev.tandem.sim.replay.Replay;
import dev.tandem.sim.replay.ShiftsFile;
import dev.tandem.sim.replay.Staffing;
import dev.tandem.sim.report.Preamble;
import dev.tandem.sim.report.RehearsalReport;
import dev.tandem.sim.report.ReplayReport;
import dev.tandem.sim.setup.Lineup;
import dev.tandem.sim.setup.Luck;
import dev.tandem.sim.setup.Prices;
import dev.tandem.sim.setup.Target;
import dev.tandem.sim.trial.TrialPlan;
import dev.tandem.sim.wire.Runner;
import dev.tandem.sim.workload.Workload;
import dev.tandem.v1.Plan;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tandem sim replay}. */
@Command(
    name = "replay",
    description =
        "Replay a call log: what each policy would have spent, and how long callers would have waited.",
    footer = {
      "",
      "Example:",
      "  tandem sim replay calls.csv --bots bots.csv --agents 5 --target-wait 60s \\",
      "    --policy shadow-price --policy fixed-share:share=0..1"
    })
final class ReplayCommand implements Runnable {
  private static final int REHEARSALS = 10;

  @Parameters(arity = "1..*", paramLabel = "LOG", description = LogOptions.LOG_HELP)
  private List<Path> logs = new ArrayList<>();

  @Option(names = "--bots", paramLabel = "FILE", description = LogOptions.BOTS_HELP)
  private @Nullable Path bots;

  @Option(
      names = "--policy",
      required = true,
      paramLabel = "SPEC",
      description = SimulationOptions.POLICY_HELP)
  private List<String> specs = new ArrayList<>();

  @Option(names = "--agents", paramLabel = "N", description = "Agents on duty at all hours.")
  private @Nullable Integer agents;

  @Option(
      names = "--shifts",
      paramLabel = "FILE",
      description = "Or a weekly schedule: a table of days,from,to,agents.")
  private @Nullable Path shifts;

  @Option(names = "--agents-from-log", description = "Or the agents that the log shows at work.")
  private boolean agentsFromLog;

  @Option(
      names = "--what-if",
      description =
          "--agents or --shifts is not what the desk had: check the model on the log's own agents.")
  private boolean whatIf;

  @Option(names = "--no-sensitivity", description = "Do not replay with worse and better bots too.")
  private boolean noSensitivity;

  @Option(
      names = "--bot-time",
      paramLabel = "TIME",
      description = "How long a bot takes to succeed or fail. Default: 0s.")
  private Duration botTime = Duration.ZERO;

  @Option(
      names = "--max-bot-attempts",
      paramLabel = "N",
      description = "How many bots may try a call, each after the last has failed. Default: 1.")
  private int maxBotAttempts = 1;

  @Option(
      names = "--threshold",
      paramLabel = "TIME",
      description = "Report the share of calls answered within this. Default: 20s.")
  private @Nullable Duration threshold;

  @Option(
      names = "--service-level",
      paramLabel = "SHARE/TIME",
      description = TargetOptions.LEVEL_HELP)
  private @Nullable String serviceLevel;

  @Mixin private TrialOptions trial = new TrialOptions();
  @Mixin private TypeGoalOptions typeGoals = new TypeGoalOptions();
  @Mixin private DeskOptions desk = new DeskOptions();
  @Mixin private PriceOptions priceOptions = new PriceOptions();
  @Mixin private ModelOptions modelOptions = new ModelOptions();
  @Mixin private LogOptions logOptions = new LogOptions();
  @Mixin private SimulationOptions simulation = new SimulationOptions();
  @Mixin private Usage usage = new Usage();

  @Override
  public void run() {
    usage.require(
        Stream.of(agents != null, shifts != null, agentsFromLog).filter(given -> given).count()
            == 1,
        "give one of --agents, --shifts and --agents-from-log");
    usage.require(!(whatIf && agentsFromLog), "--what-if goes with --agents or --shifts");
    usage.require(
        serviceLevel == null || threshold == null,
        "--service-level takes the place of --threshold");
    usage.within("--max-bot-attempts", maxBotAttempts, 1, Setting.MAX_BOT_ATTEMPTS);
    Optional<Target> target = TargetOptions.of(usage, desk.targetWait(usage), serviceLevel);
    boolean several = simulation.variants(usage, specs).size() > 1;
    Lineup lineup = simulation.lineup(usage, specs, several ? Replay.RUNS_TO_RANK : 1);
    Optional<TrialPlan> rehearsal = trial.plan(usage, simulation, specs, REHEARSALS);
    Prices prices = priceOptions.prices(usage);
    Workload read = logOptions.read(usage, logs, bots, simulation.seed(), /* replayed= */ true);
    List<String> notes = new ArrayList<>();
    Calibrator.Staffed staffed = staff(read.log(), notes::add);
    Workload workload = read.withNotes(notes);
    Map<Name, Target> ownGoals = typeGoals.goals(usage, workload.log().types());
    DeskModel model = staffed.model();
    Conditions conditions =
        new Conditions(
            staffed.staffing(),
            Conditions.Assigner.DESK,
            workload.calendar(),
            BotConduct.reliable(botTime.isZero() ? botTime : usage.positive("--bot-time", botTime)),
            model.patience(),
            target
                .filter(goal -> goal.share().isPresent())
                .map(Target::time)
                .orElse(Objects.requireNonNullElse(threshold, Target.USUAL.time())),
            target.flatMap(Target::meanWait),
            target.flatMap(Target::serviceLevel),
            ownGoals,
            desk.maxWait(usage),
            desk.budget(usage),
            maxBotAttempts);
    Plan plan =
        Planner.installed()
            .plan(
                workload.withOverhead(model.overhead().wrapUp()),
                agents == null ? OptionalDouble.empty() : OptionalDouble.of(agents),
                OptionalDouble.empty());
    OutputFolder folder =
        simulation.folder(
            "replay",
            Stream.concat(logs.stream(), Stream.of(bots, shifts))
                .filter(Objects::nonNull)
                .toList());
    Preamble preamble = new Preamble(workload, model, prices);
    preamble.print(usage.out());
    usage.warn(workload.notes());
    try (Runner runner = simulation.runner(usage)) {
      if (rehearsal.isPresent()) {
        var subject =
            new TrialPlan.Subject(
                workload.log(),
                (variant, seeds) -> Replay.start(workload, conditions, variant, seeds));
        new RehearsalReport(rehearsal.get(), rehearsal.get().rehearse(runner, List.of(subject)))
            .publishDuration(folder, usage.out());
        return;
      }
      Replay replay = Replay.run(runner, workload, conditions, lineup);
      Map<Luck, Replay> byLuck =
          noSensitivity || !model.advises() ? Map.of() : replay.withOtherLuck(runner);
      Headcount staff =
          headcount(
              model.loggedStaff().filter(it -> agentsFromLog).orElse(staffed.staffing()), workload);
      Today today =
          whatIf
              ? Today.logged(workload, conditions, model)
              : Today.staffed(workload, conditions, staff, simulation.seed());
      new ReplayReport(preamble, replay, staff, today, byLuck, plan).publish(folder, usage.out());
    }
  }

  private Headcount headcount(Staffing staffing, Workload workload) {
    if (agents != null) {
      return Headcount.whileOpen(agents, workload);
    }
    return agentsFromLog
        ? Headcount.logged(staffing, workload)
        : Headcount.scheduled(staffing, workload);
  }

  private Calibrator.Staffed staff(CallLog log, Consumer<String> notes) {
    Calibrator calibrator =
        modelOptions.calibrator(usage, log, simulation.seed(), logOptions.forced());
    if (agentsFromLog) {
      return calibrator.asLogged();
    }
    Staffing given =
        shifts != null
            ? logOptions.table(usage, shifts, source -> ShiftsFile.read(source, log, notes))
            : Staffing.constant(
                usage.within("--agents", Objects.requireNonNull(agents), 1, Staffing.MOST_AGENTS));
    return whatIf ? calibrator.whatIf(given) : calibrator.asGiven(given);
  }
}
