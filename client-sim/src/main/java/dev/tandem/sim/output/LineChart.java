package dev.tandem.sim.output;

import com.google.common.collect.Lists;
import dev.tandem.files.Numerals;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lines with standard-error bands. */
public final class LineChart extends Chart {
  private static final int HEIGHT = 280;

  /** A phone has room for this many labels across. */
  private static final int FEW_TICKS = 5;

  /** Lines whose peaks differ by more than this factor cannot share a linear scale. */
  private static final double WIDEST_LINEAR_SPREAD = 12;

  /**
   * A point. One that is not finite is skipped.
   *
   * @param label shown on hover; a point that has one is marked
   */
  public record Point(double x, double y, double error, String label) {
    public Point(double x, double y, double error) {
      this(x, y, error, "");
    }
  }

  private record Line(Key key, boolean dashed, List<Point> points) {}

  private final String xLabel;
  private final String yLabel;
  private final List<Line> lines = new ArrayList<>();
  private final List<Point> callouts = new ArrayList<>();
  private boolean mayBeLogarithmic;
  private boolean logLog;
  private Function<DoubleSummaryStatistics, Axis> horizontal = x -> Axis.linear(0, x.getMax());

  public LineChart(String title, String xLabel, String yLabel) {
    super(title);
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  /** Lets the vertical scale be logarithmic, if the lines are too far apart for a linear one. */
  public LineChart logarithmicIfNeeded() {
    mayBeLogarithmic = true;
    return this;
  }

  /** Makes both scales logarithmic. Every point must then be above 0 on both. */
  public LineChart logLog() {
    logLog = true;
    horizontal = x -> Axis.logarithmic(x.getMin(), x.getMax());
    return this;
  }

  /** Makes the horizontal scale the 24 hours of a day. */
  public LineChart acrossADay() {
    horizontal = x -> Axis.DAY;
    return this;
  }

  /** Lets the horizontal scale start at the first point, and not at 0. */
  public LineChart acrossItsPoints() {
    horizontal = x -> Axis.between(x.getMin(), x.getMax());
    return this;
  }

  /** Adds a line. Give a policy the same {@code colour} number in every chart. */
  public void line(String name, int colour, List<Point> points) {
    add(new Key(name, colour(colour)), false, points);
  }

  /** Adds a dashed line to compare the others with. */
  public void reference(String name, List<Point> points) {
    add(new Key(name, "#858da0"), true, points);
  }

  /** Adds a dashed line that was fitted to the last one, and shares its entry in the legend. */
  public void trend(List<Point> points) {
    add(lines.get(lines.size() - 1).key(), true, points);
  }

  /** Rings a point, and writes its label beside it. It need not be on a line. */
  public void callOut(Point point) {
    if (Double.isFinite(point.x() + point.y())) {
      callouts.add(point);
    }
  }

  private void add(Key key, boolean dashed, List<Point> points) {
    lines.add(
        new Line(
            key, dashed, points.stream().filter(p -> Double.isFinite(p.x() + p.y())).toList()));
  }

  @Override
  Drawing draw() {
    Axis across = horizontal.apply(range(Point::x));
    Axis up = verticalAxis();
    List<Double> ticks = across.ticks();
    int every = (ticks.size() + FEW_TICKS - 1) / FEW_TICKS;
    String svg =
        Templates.fill(
            "line-chart",
            new DataRecord()
                .with(
                    "xTicks",
                    IntStream.range(0, ticks.size())
                        .mapToObj(
                            i ->
                                tick(ticks.get(i), x(across, ticks.get(i)))
                                    .with("minor", i % every != 0)))
                .with("yTicks", up.ticks().stream().map(value -> tick(value, y(up, value))))
                .with("lines", lines.stream().map(line -> curve(line, across, up)))
                .with("callouts", callouts.stream().map(point -> callout(point, across, up))));
    return new Drawing(
        svg,
        HEIGHT,
        new Room(16, widest(across) / 2, 24, 8 + widest(up)),
        label(yLabel, up),
        label(xLabel, across),
        lines.stream().map(Line::key).distinct().toList());
  }

  private static int widest(Axis axis) {
    IntStream letters = axis.ticks().stream().map(Numerals::wholeOrNumber).mapToInt(String::length);
    return (int) (LETTER_WIDTH * letters.max().orElse(0));
  }

  /** The label goes towards the middle, and below if another is just above. */
  private DataRecord callout(Point point, Axis across, Axis up) {
    double x = x(across, point.x());
    double y = y(up, point.y());
    boolean below =
        y < 5
            || (y < 90
                && callouts.stream()
                    .filter(other -> Math.abs(x(across, other.x()) - x) < 30)
                    .anyMatch(other -> other.y() > point.y()));
    return new DataRecord()
        .with("x", x)
        .with("y", y)
        .with("dx", x > 50 ? -8 : 8)
        .with("dy", below ? 22 : -13)
        .with("anchor", x > 50 ? "end" : "start")
        .with("label", point.label());
  }

  private static String label(String text, Axis axis) {
    return axis.logarithmic() ? text + ", log scale" : text;
  }

  private static DataRecord curve(Line line, Axis across, Axis up) {
    List<Point> points = line.points();
    List<Point> marked =
        points.stream().filter(point -> !point.label().isEmpty() || points.size() == 1).toList();
    return new DataRecord()
        .with("colour", line.key().colour())
        .with("dashed", line.dashed())
        .with("path", place(points, 0, across, up))
        .with("banded", points.stream().anyMatch(point -> point.error() > 0))
        .with("above", place(points, 1, across, up))
        .with("below", place(Lists.reverse(points), -1, across, up))
        .with("markers", place(marked, 0, across, up));
  }

  private Axis verticalAxis() {
    double most = range(point -> point.y() + point.error()).getMax();
    if (logLog) {
      return Axis.logarithmic(range(Point::y).getMin(), most);
    }
    double lowestPeak =
        lines.stream()
            .flatMapToDouble(line -> line.points().stream().mapToDouble(Point::y).max().stream())
            .min()
            .orElse(most);
    double least = range(point -> point.y() - point.error()).getMin();
    if (!mayBeLogarithmic || most <= WIDEST_LINEAR_SPREAD * Math.max(1, lowestPeak)) {
      return Axis.linear(least, most);
    }
    return least >= 1 ? Axis.logarithmic(least, most) : Axis.logarithmic(most);
  }

  private DoubleSummaryStatistics range(ToDoubleFunction<Point> coordinate) {
    return Stream.concat(lines.stream().flatMap(line -> line.points().stream()), callouts.stream())
        .mapToDouble(coordinate)
        .summaryStatistics();
  }

  /** Where points lie in the picture, once moved up by so many standard errors. */
  private static Stream<DataRecord> place(List<Point> points, int errors, Axis across, Axis up) {
    return points.stream()
        .map(
            point ->
                new DataRecord()
                    .with("x", x(across, point.x()))
                    .with("y", y(up, point.y() + errors * point.error()))
                    .with("label", point.label()));
  }

  private static DataRecord tick(double value, double at) {
    String label = Numerals.wholeOrNumber(value);
    return new DataRecord().with("at", at).with("label", label).with("zero", value == 0);
  }

  private static double x(Axis axis, double value) {
    return 100 * axis.fraction(value);
  }

  private static double y(Axis axis, double value) {
    return 100 - 100 * axis.fraction(value);
  }
}
