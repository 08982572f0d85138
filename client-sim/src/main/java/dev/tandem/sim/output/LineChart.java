package dev.tandem.sim.output;

import com.google.common.collect.Lists;
import dev.tandem.files.Numerals;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Lines with standard-error bands. */
public final class LineChart extends Chart {
  private static final int LEFT = 80;
  private static final int RIGHT = WIDTH - 36;
  private static final int TOP = 48;
  private static final int BOTTOM = 340;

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
    add(new Key(name, "#616e7c"), true, points);
  }

  /** Adds a dashed line that was fitted to the last one, and shares its entry in the legend. */
  public void trend(List<Point> points) {
    add(lines.get(lines.size() - 1).key(), true, points);
  }

  private void add(Key key, boolean dashed, List<Point> points) {
    lines.add(
        new Line(
            key, dashed, points.stream().filter(p -> Double.isFinite(p.x() + p.y())).toList()));
  }

  @Override
  List<Key> legend() {
    return lines.stream().map(Line::key).distinct().toList();
  }

  @Override
  int bottom() {
    return BOTTOM + 42;
  }

  @Override
  String plot() {
    Axis across = horizontal.apply(range(Point::x));
    Axis up = verticalAxis();
    return Templates.fill(
        "line-chart",
        new DataRecord()
            .with("xTicks", across.ticks().stream().map(value -> tick(value, x(across, value))))
            .with("yTicks", up.ticks().stream().map(value -> tick(value, y(up, value))))
            .with("xLabel", label(xLabel, across))
            .with("yLabel", label(yLabel, up))
            .with("lines", lines.stream().map(line -> curve(line, across, up))));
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
    return mayBeLogarithmic && most > WIDEST_LINEAR_SPREAD * Math.max(1, lowestPeak)
        ? Axis.logarithmic(most)
        : Axis.linear(range(point -> point.y() - point.error()).getMin(), most);
  }

  private DoubleSummaryStatistics range(ToDoubleFunction<Point> coordinate) {
    return lines.stream()
        .flatMap(line -> line.points().stream())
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
    return LEFT + axis.fraction(value) * (RIGHT - LEFT);
  }

  private static double y(Axis axis, double value) {
    return BOTTOM - axis.fraction(value) * (BOTTOM - TOP);
  }
}
