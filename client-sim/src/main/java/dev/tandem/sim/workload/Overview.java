package dev.tandem.sim.workload;

import dev.tandem.api.Name;
import dev.tandem.files.Numerals;
import dev.tandem.files.Printable;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.sim.output.DataRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/** What was read, for the user to hold against what they know of their desk. */
public record Overview(CallLog log, OpenWeek open) {
  private static final int MOST_SHOWN = 5;

  public List<String> sentences() {
    List<String> sentences = new ArrayList<>();
    sentences.add(calls());
    sentences.add(
        "The mean handle time is %s, and the load %s agents' worth of work over %s."
            .formatted(
                Numerals.length(log.meanHandleSeconds()),
                Numerals.number(load()),
                Numerals.count(open.hours(), "open hour")));
    sentences.add(hours());
    sentences.add(service());
    return sentences.stream().map(Printable::of).toList();
  }

  /** Adds the same to a JSON object. Scripts rely on these names. */
  public DataRecord addTo(DataRecord json) {
    return json.with("tasks", log.calls().size())
        .with("mean_handle_seconds", log.meanHandleSeconds())
        .with(
            "log",
            new DataRecord()
                .with("recognised_as", log.provenance().vendor())
                .with("rows", log.provenance().rows())
                .with("first_day", day(log.firstArrival()))
                .with("last_day", day(log.lastArrival()))
                .with("types", log.types().stream().map(Name::toString))
                .with("open", open.lines())
                .with("open_hours", open.hours())
                .with("load", load())
                .with("abandoned", log.hangUps())
                .with("recorded_wait_seconds", log.recordedMeanWait().orElse(Double.NaN)));
  }

  /** How many calls there are, of what types, when, and from where. */
  public String calls() {
    CallLog.Provenance from = log.provenance();
    String first = day(log.firstArrival());
    String last = day(log.lastArrival());
    return "Read %s of %s (%s) %s, from %s%s%s."
        .formatted(
            Numerals.count(log.calls().size(), "call"),
            Numerals.count(log.types().size(), "type"),
            few(log.types()),
            first.equals(last) ? "on " + first : "between " + first + " and " + last,
            from.rows() == log.calls().size()
                ? ""
                : Numerals.count((double) from.rows(), "row") + " of ",
            log.name(),
            from.vendor().map(vendor -> ", recognised as " + vendor).orElse(""));
  }

  private String hours() {
    return (open.isDeclared()
            ? "It is open %s%s."
            : "By its arrivals it is open %s%s; if not, give --open.")
        .formatted(
            few(open.lines()),
            open.callsOutside() == 0
                ? ""
                : ", and "
                    + Numerals.count(open.callsOutside(), "call")
                    + " came while it was closed");
  }

  private String service() {
    int agents = log.byAgent().size();
    OptionalDouble wait = log.recordedMeanWait();
    return "It records %s and names %s%s%s."
        .formatted(
            wait.isPresent()
                ? (log.hangUps() > 0 ? "a mean wait, for answered calls, of " : "a mean wait of ")
                    + Numerals.length(wait.getAsDouble())
                    + (open.isDeclared() && open.callsOutside() > 0
                        ? ", closed hours included,"
                        : "")
                : "no waits",
            agents == 0 ? "no agents" : Numerals.count(agents, "agent"),
            log.hangUps() == 0
                ? ""
                : "; " + Numerals.count((double) log.hangUps(), "caller") + " hung up",
            log.resolvedByBots() == 0
                ? ""
                : "; bots resolved " + Numerals.count((double) log.resolvedByBots(), "call"));
  }

  /** The agents that the calls would keep busy while it is open. */
  private double load() {
    return log.calls().stream().mapToDouble(call -> call.handle() / 3.6e6).sum() / open.hours();
  }

  private String day(long millis) {
    return log.local(millis).toLocalDate().toString();
  }

  private static String few(List<?> items) {
    int shown = items.size() <= MOST_SHOWN + 2 ? items.size() : MOST_SHOWN;
    return items.stream().limit(shown).map(Object::toString).collect(Collectors.joining(", "))
        + (shown < items.size() ? " and " + (items.size() - shown) + " more" : "");
  }
}
