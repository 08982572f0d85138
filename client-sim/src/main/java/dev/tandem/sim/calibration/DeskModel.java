package dev.tandem.sim.calibration;

import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.replay.CallOverhead;
import dev.tandem.sim.replay.Staffing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How a log's callers and agents are taken to behave, and how far that can be believed.
 *
 * @param patience the mean time for which a caller will queue, if they hang up
 * @param loggedStaff the agents who were surely on duty, if they were looked for
 * @param calibration absent if the log gives nothing to check against
 * @param assumptions sentences on what was fitted or estimated
 * @param hint what to try if the check fails, or why there is none
 */
public record DeskModel(
    CallOverhead overhead,
    Optional<Duration> patience,
    Optional<Staffing> loggedStaff,
    Optional<Calibration> calibration,
    List<String> assumptions,
    String hint,
    boolean forced) {

  /** Whether a recommendation may be made. */
  public boolean advises() {
    return forced || !fails();
  }

  /** What must be said before anything else, if the check has failed. */
  public Optional<String> alarm() {
    return calibration
        .filter(check -> !check.trusted())
        .map(
            check ->
                "The model does not match this log, so %s. %s %s"
                    .formatted(
                        forced ? "do not rely on these figures" : "no recommendation is made",
                        check.sentence(),
                        forced ? hint : hint + " --force gives the advice anyway.")
                    .strip());
  }

  /** What else there is to say. */
  public List<String> sentences() {
    List<String> sentences = new ArrayList<>(assumptions);
    if (calibration.isEmpty()) {
      sentences.add("The model has not been checked against the log. " + hint);
    } else if (!fails()) {
      sentences.add("The model matches the log. " + calibration.get().sentence());
    }
    return sentences;
  }

  /** Adds the same to a JSON object. Scripts rely on these names. */
  public DataRecord addTo(DataRecord json) {
    json.with("ring_seconds", overhead.ring().toMillis() / 1e3)
        .with("wrap_up_seconds", overhead.wrapUp().toMillis() / 1e3)
        .with("patience_seconds", patience.map(mean -> mean.toMillis() / 1e3));
    calibration.ifPresent(
        check ->
            json.with(
                "calibration",
                new DataRecord()
                    .with("recorded_wait_seconds", check.recordedWait())
                    .with("simulated_wait_seconds", check.simulatedWait())
                    .with("trusted", check.trusted())
                    .with("basis", check.basis())));
    return json;
  }

  private boolean fails() {
    return calibration.filter(check -> !check.trusted()).isPresent();
  }
}
