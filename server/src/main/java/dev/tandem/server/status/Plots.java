package dev.tandem.server.status;

import static dev.tandem.files.Numerals.count;
import static dev.tandem.files.Numerals.duration;
import static dev.tandem.files.Numerals.money;
import static dev.tandem.files.Numerals.roughPercent;
import static dev.tandem.server.status.Figures.UNKNOWN;
import static dev.tandem.server.status.Figures.share;
import static java.util.stream.Collectors.joining;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.Period;
import dev.tandem.pages.Tone;
import dev.tandem.server.status.Plot.Headline;
import dev.tandem.server.status.Plot.Point;
import dev.tandem.server.status.Span.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What each of a span's charts shows. */
final class Plots {
  private static final OptionalDouble NONE = OptionalDouble.empty();

  /** Longer waits are cut off, or one outage would flatten the rest of the chart. */
  private static final int MOST_TARGETS = 4;

  private final List<Slice> slices;
  private final Period whole;

  Plots(List<Slice> slices) {
    this.slices = slices;
    this.whole = Span.whole(slices);
  }

  Plot waits(ShownGoal goal) {
    List<Point> points = points(slice -> waitIn(slice, goal.in(slice.period())));
    Attainment all = goal.in(whole);
    boolean byLevel = all.byLevel();
    Headline headline =
        new Headline(
            goal.titled(byLevel ? "Service level" : "Mean wait"),
            all.figure(),
            all.against(),
            all.tone());
    List<Plot.Key> key = new ArrayList<>();
    explain(key, points, it -> it.goal().isPresent(), "rule", "target");
    explain(key, points, it -> it.tone() == Tone.WARNING, "WARNING", "missed");
    explain(key, points, Point::alarm, "alarm", "none served");
    if (byLevel) {
      return Plot.of(headline, slices, points, 1, "100%", key);
    }
    double longest = highest(points, Point::value);
    double target = highest(points, Point::goal);
    double wanted = Math.max(1, target == 0 ? longest : Math.min(longest, MOST_TARGETS * target));
    double top = roundDuration(Math.max(wanted, 1.2 * target));
    return Plot.of(
        headline, slices, points, top, duration(top) + (longest > top ? " or more" : ""), key);
  }

  Plot spend() {
    List<Point> points = points(Plots::spendIn);
    String tasks = "for " + count(whole.activity().tasks(), "task");
    List<Plot.Key> key = new ArrayList<>();
    explain(key, points, it -> it.goal().isPresent(), "rule", "budget, spread evenly");
    double most = Math.max(highest(points, Point::value), highest(points, Point::goal));
    double top = most == 0 ? 1 : roundUp(most);
    Headline headline =
        new Headline("Spend", money(Saving.spend(whole.activity())), tasks, Tone.PLAIN);
    return Plot.of(headline, slices, points, top, money(top), key);
  }

  Plot botShare() {
    Activity all = whole.activity();
    String sent = all.tasks() == 0 ? UNKNOWN : roughPercent(share(all.toBot(), all.tasks()));
    return Plot.of(
        new Headline("Bot share", sent, "of " + count(all.tasks(), "task"), Tone.PLAIN),
        slices,
        points(Plots::botShareIn),
        1,
        "100%",
        List.of(new Plot.Key("pale", "sent to a bot"), new Plot.Key("PLAIN", "resolved by it")));
  }

  Plot botFailures() {
    List<Point> points = points(Plots::failuresIn);
    Activity all = whole.activity();
    List<Plot.Key> key = new ArrayList<>();
    explain(key, points, it -> it.tone() == Tone.GOOD, "GOOD", "none");
    explain(key, points, Point::alarm, "alarm", "a bot was down");
    double top = roundUp(Math.max(10, highest(points, Point::value)));
    String tasks = "on " + count(all.toBot(), "task");
    Headline headline =
        new Headline("Bot errors and timeouts", count(failures(all)), tasks, Tone.PLAIN);
    return Plot.of(headline, slices, points, top, count((long) top), key);
  }

  private static Point waitIn(Slice slice, Attainment waits) {
    long served = Math.max(0, waits.period().ended().reachedAgent());
    long abandoned = waits.period().ended().abandoned();
    OptionalDouble goal = waits.target();
    if (waits.value().isEmpty() || (slice.closed() && served + abandoned == 0)) {
      return gap(slice, goal);
    }
    String words =
        Stream.of(
                waits.figure(),
                waits.against(),
                count(served) + " served",
                abandoned > 0 ? count(abandoned) + " abandoned" : "",
                waits.backlog())
            .filter(part -> !part.isEmpty())
            .collect(joining(", "));
    return new Point(waits.value(), NONE, goal, waits.tone(), waits.period().isUnserved(), words);
  }

  private static Point spendIn(Slice slice) {
    double budget = slice.period().budgetRate() * slice.openSeconds();
    OptionalDouble goal = budget > 0 ? OptionalDouble.of(budget) : NONE;
    if (slice.period().activity().tasks() == 0) {
      return gap(slice, goal);
    }
    double spend = Saving.spend(slice.period().activity());
    String words = money(spend) + (budget > 0 ? " of " + money(budget) : "");
    return new Point(OptionalDouble.of(spend), NONE, goal, Tone.PLAIN, false, words);
  }

  private static Point botShareIn(Slice slice) {
    Activity activity = slice.period().activity();
    if (activity.tasks() == 0) {
      return gap(slice, NONE);
    }
    double sent = share(activity.toBot(), activity.tasks());
    double resolved = share(Saving.resolved(slice.period()), activity.tasks());
    String words =
        "%s sent and %s resolved, of %s"
            .formatted(roughPercent(sent), roughPercent(resolved), count(activity.tasks(), "task"));
    return new Point(
        OptionalDouble.of(sent), OptionalDouble.of(resolved), NONE, Tone.PLAIN, false, words);
  }

  private static Point failuresIn(Slice slice) {
    Activity activity = slice.period().activity();
    long failures = failures(activity);
    String down =
        slice.period().botsDown().stream().sorted().map(Name::toString).collect(joining(", "));
    if (activity.toBot() == 0 && failures == 0 && down.isEmpty()) {
      return gap(slice, NONE);
    }
    String words =
        "%s and %s on %s%s"
            .formatted(
                count(activity.botErrors(), "error"),
                count(activity.botTimeouts(), "timeout"),
                count(activity.toBot(), "task"),
                down.isEmpty() ? "" : "; down: " + down);
    Tone tone = down.isEmpty() ? (failures == 0 ? Tone.GOOD : Tone.WARNING) : Tone.BAD;
    return new Point(
        OptionalDouble.of((double) failures), NONE, NONE, tone, !down.isEmpty(), words);
  }

  private static long failures(Activity activity) {
    return activity.botErrors() + activity.botTimeouts();
  }

  private static Point gap(Slice slice, OptionalDouble goal) {
    return new Point(NONE, NONE, goal, Tone.PLAIN, false, slice.closed() ? "closed" : UNKNOWN);
  }

  private List<Point> points(Function<Slice, Point> measure) {
    return slices.stream().map(measure).toList();
  }

  private static void explain(
      List<Plot.Key> key, List<Point> points, Predicate<Point> uses, String mark, String meaning) {
    if (points.stream().anyMatch(uses)) {
      key.add(new Plot.Key(mark, meaning));
    }
  }

  private static double highest(List<Point> points, Function<Point, OptionalDouble> height) {
    return points.stream().mapToDouble(point -> height.apply(point).orElse(0)).max().orElse(0);
  }

  private static double roundDuration(double seconds) {
    double unit = seconds <= 100 ? 1 : seconds <= 6000 ? 60 : seconds <= 40 * 3600 ? 3600 : 86_400;
    return unit * roundUp(seconds / unit);
  }

  private static double roundUp(double value) {
    double power = Math.pow(10, Math.floor(Math.log10(value)));
    return DoubleStream.of(1, 1.5, 2, 3, 4, 5, 6, 8)
        .map(step -> step * power)
        .filter(round -> round >= value)
        .findFirst()
        .orElse(10 * power);
  }
}
