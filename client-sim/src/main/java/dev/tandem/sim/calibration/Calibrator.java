package dev.tandem.sim.calibration;

import dev.tandem.files.Numerals;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.sim.replay.CallOverhead;
import dev.tandem.sim.replay.PlainQueue;
import dev.tandem.sim.replay.Staffing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Makes the {@link DeskModel} of a log, for each of the ways in which staff can be given. */
public record Calibrator(CallLog log, Given given) {
  /**
   * What the user has fixed, and is therefore not fitted.
   *
   * @param forced whether to advise even if the check fails
   */
  public record Given(
      Optional<Duration> patience,
      Optional<Duration> ring,
      Optional<Duration> wrapUp,
      Optional<Duration> longestPause,
      long seed,
      boolean forced) {
    Optional<Duration> patienceOf(List<LoggedCall> calls) {
      return patience.or(() -> CallLog.patience(calls));
    }
  }

  /** Who is on duty, and the model that goes with them. */
  public record Staffed(Staffing staffing, DeskModel model) {}

  private static final String NO_WAITS =
      "That needs recorded waits, from --column wait_seconds=HEADING.";
  private static final String NO_AGENTS =
      "That needs to know who took each call, from --column agent=HEADING.";
  private static final String UNEXPLAINED =
      "The log may lack calls, work or agents, or its calls may not be served in turn.";

  /** The agents that the log shows. */
  public Staffed asLogged() {
    LoggedStaff staff = LoggedStaff.fit(log.leftToPeople(), given);
    String pause =
        "The log's agents are taken to be on duty through gaps of up to %s between calls."
            .formatted(Numerals.span(staff.longestPause()));
    return new Staffed(
        staff.staffing(),
        model(
            staff.staffing().overhead(),
            Optional.of(LoggedStaff.surelyOnDuty(log.leftToPeople(), given)),
            staff.calibration(),
            List.of(pause),
            hasWaits() ? UNEXPLAINED : NO_WAITS));
  }

  /** Staff who are said to be those that the log had, so that its waits should come out. */
  public Staffed asGiven(Staffing staffing) {
    Staffing staff = staffing.with(givenOverhead());
    PlainQueue queue = new PlainQueue(staff, given.patienceOf(log.calls()));
    String hint =
        "If these are not the staff that the desk had, give --what-if. If they are, the model lacks their wrap-up and breaks: give --wrap-up"
            + (hasAgents() ? ", or fit it with --agents-from-log." : ".");
    return new Staffed(
        staff,
        model(
            staff.overhead(),
            Optional.empty(),
            compare(
                new Sample(log.leftToPeople(), day -> true),
                queue,
                given.seed(),
                staffing.description()),
            List.of(),
            hasWaits() ? hint : NO_WAITS));
  }

  /** Other staff, who work as the log's own did. */
  public Staffed whatIf(Staffing staffing) {
    DeskModel model = forPlanning();
    return new Staffed(staffing.with(model.overhead()), model);
  }

  /** For staff that are yet to be chosen. Only the log's own can check it. */
  public DeskModel forPlanning() {
    return hasWaits() && hasAgents()
        ? asLogged().model()
        : model(
            givenOverhead(),
            Optional.empty(),
            Optional.empty(),
            List.of(),
            hasWaits() ? NO_AGENTS : NO_WAITS);
  }

  static Optional<Calibration> compare(Sample sample, PlainQueue queue, long seed, String basis) {
    return Double.isNaN(sample.recordedMean())
        ? Optional.empty()
        : Optional.of(
            new Calibration(sample.recordedMean(), sample.replay(queue, seed).meanWait(), basis));
  }

  private DeskModel model(
      CallOverhead overhead,
      Optional<Staffing> logged,
      Optional<Calibration> calibration,
      List<String> said,
      String hint) {
    List<String> assumptions = new ArrayList<>(said);
    if (calibration.isPresent() && log.resolvedByBots() > 0) {
      assumptions.add("Only the calls that the log's bots left to people are checked against it.");
    }
    if (!overhead.total().isZero()) {
      assumptions.add("Each call also takes %s.".formatted(overhead));
    }
    Optional<Duration> patience = given.patienceOf(log.calls());
    if (patience.isPresent()) {
      assumptions.add(
          "Callers hang up after %s in the queue on average%s."
              .formatted(
                  Numerals.seconds(patience.get()),
                  given.patience().isEmpty() ? ", by the log's hang-ups" : ""));
    } else if (log.hangUps() > 0) {
      assumptions.add(
          "The log does not show how patient callers are, so none hangs up here; --patience sets that.");
    }
    return new DeskModel(
        overhead, patience, logged, calibration, assumptions, hint, given.forced());
  }

  private CallOverhead givenOverhead() {
    return new CallOverhead(
        given.ring().orElse(Duration.ZERO), given.wrapUp().orElse(Duration.ZERO));
  }

  private boolean hasWaits() {
    return log.recordedMeanWait().isPresent();
  }

  private boolean hasAgents() {
    return log.calls().stream().anyMatch(call -> call.agent() != null);
  }
}
