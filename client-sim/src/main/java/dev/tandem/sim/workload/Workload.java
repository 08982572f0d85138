package dev.tandem.sim.workload;

import dev.tandem.api.Name;
import dev.tandem.api.benchmark.Instance;
import dev.tandem.files.UserError;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.DeclaredHours;
import dev.tandem.logs.log.HalfHours;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.v1.Calendar;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A call log, with what the bots are assumed to do on it.
 *
 * @param types the log's mean rates, in slots of one second, over the hours in which it is open
 * @param notes on the log, and on where the bots file does not match it
 */
public record Workload(CallLog log, List<Instance.Type> types, OpenWeek open, List<String> notes) {
  private static final int NAMES_SHOWN = 12;

  public static Workload of(CallLog log, BotRates botRates) {
    return of(log, botRates, OpenWeek.of(log, DeclaredHours.NONE));
  }

  public static Workload of(CallLog log, BotRates botRates, OpenWeek open) {
    List<Name> names = log.types();
    if (names.stream().allMatch(type -> botRates.of(type).isEmpty())) {
      throw new UserError(
          "the bots file lists none of the log's types (%s); it has %s. A row whose type is * stands for every type"
              .formatted(list(names), list(botRates.types())));
    }

    return new Workload(
        log, rates(log.calls(), names, botRates, open.hours()), open, notes(log, names, botRates));
  }

  /** The declared opening hours, as a desk is given them. */
  public Calendar calendar() {
    return DeskCalendar.of(open.declared());
  }

  public double tasksPerHour() {
    return log.calls().size() / open.hours();
  }

  /** In a week, or in the log if that is shorter. */
  public double openHoursAWeek() {
    return (double) IntStream.range(0, HalfHours.A_WEEK).filter(open::isOpen).count() / 2;
  }

  /** How many weeks the log's open time comes to, or 1 if it is less. */
  public double weeks() {
    return Math.max(1, open.hours() / openHoursAWeek());
  }

  /** Completes "... agent hours". A short log is planned for only as far as it goes. */
  public String period() {
    return open.isWhole() ? "a week" : "over the log";
  }

  /** Whether the log leaves out how some attempt would have gone. */
  public boolean assumesOutcomes() {
    int bots = types.stream().mapToInt(type -> type.bots().size()).max().orElse(0);
    return log.calls().stream().anyMatch(call -> call.resolvedBy().size() < bots);
  }

  /** This, if every bot succeeded so many times as often. */
  public Workload withSuccessTimes(double factor) {
    UnaryOperator<Instance.Bot> scale =
        bot -> BotRates.changed(bot, Math.min(1, factor * bot.successRate()), bot.cost());
    return withTypes(
        t ->
            new Instance.Type(
                t.name(), t.arrivalRate(), t.serviceRate(), t.bots().stream().map(scale).toList()));
  }

  /** This, if every call kept its agent for so much longer. */
  public Workload withOverhead(Duration overhead) {
    double seconds = overhead.toMillis() / 1e3;
    return overhead.isZero()
        ? this
        : withTypes(
            t ->
                new Instance.Type(
                    t.name(), t.arrivalRate(), 1 / (1 / t.serviceRate() + seconds), t.bots()));
  }

  public Workload withNotes(List<String> more) {
    return new Workload(log, types, open, Stream.concat(more.stream(), notes.stream()).toList());
  }

  private Workload withTypes(UnaryOperator<Instance.Type> change) {
    return new Workload(log, types.stream().map(change).toList(), open, notes);
  }

  private static List<Instance.Type> rates(
      List<LoggedCall> calls, List<Name> names, BotRates botRates, double openHours) {
    Map<Name, LongSummaryStatistics> handling =
        calls.stream()
            .collect(
                Collectors.groupingBy(
                    LoggedCall::type, Collectors.summarizingLong(LoggedCall::handle)));
    List<Instance.Type> types = new ArrayList<>();
    for (Name name : names) {
      LongSummaryStatistics millis = Objects.requireNonNull(handling.get(name));
      types.add(
          new Instance.Type(
              name.toString(),
              millis.getCount() / (openHours * 3600.0),
              1000 / Math.max(1, millis.getAverage()),
              botRates.of(name)));
    }
    return List.copyOf(types);
  }

  private static List<String> notes(CallLog log, List<Name> names, BotRates botRates) {
    List<String> notes = new ArrayList<>(log.provenance().leftOut().summary());

    note(
        notes,
        "Not in the bots file, so left to people: ",
        names,
        type -> botRates.of(type).isEmpty());
    note(
        notes,
        "In the bots file but not in the log: ",
        botRates.types(),
        type -> !names.contains(type));
    note(
        notes,
        "A bot that is not listed for a type is taken to fail on it, at its mean cost: ",
        names,
        botRates::isPartial);
    notes.addAll(RateCheck.notes(log, botRates));
    return List.copyOf(notes);
  }

  private static void note(
      List<String> notes, String lead, List<Name> names, Predicate<Name> applies) {
    List<Name> concerned = names.stream().filter(applies).toList();
    if (!concerned.isEmpty()) {
      notes.add(lead + list(concerned) + ".");
    }
  }

  /** The first few names, for a message. */
  public static String list(List<Name> names) {
    return names.stream().limit(NAMES_SHOWN).map(Name::toString).collect(Collectors.joining(", "))
        + (names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "");
  }
}
