package dev.tandem.server.status;

import static dev.tandem.server.status.Figures.along;

import dev.tandem.pages.Tone;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A bar chart, laid out in percentages so that it fits any width without scaling its text.
 *
 * @param top the value at the top of the scale
 * @param key explains each mark that the chart uses
 */
record Plot(Headline headline, String top, List<Bar> bars, List<Rule> rules, List<Key> key) {
  /** A zero must not look like a gap. */
  private static final double STUB = 0.025;

  private static final double BAR_WIDTH = 0.74;

  /** The figure for the whole of a chart's time. */
  record Headline(String title, String value, String against, Tone tone) {}

  /**
   * What is known of one slice.
   *
   * @param value absent for a gap
   * @param part how much of the value is drawn solid
   * @param goal the height of the dashed line
   * @param alarm whether the slice is shaded red
   * @param words all of it as text
   */
  record Point(
      OptionalDouble value,
      OptionalDouble part,
      OptionalDouble goal,
      Tone tone,
      boolean alarm,
      String words) {}

  /** A slice's whole column, and the bar in it. */
  record Bar(
      Span.Slice slice,
      Point point,
      String left,
      String width,
      String middle,
      @Nullable Box pale,
      @Nullable Box solid) {}

  record Box(String x, String y, String width, String height) {}

  /** A level stretch of the dashed line. */
  record Rule(String from, String to, String y) {}

  /** The style sheet has a class for each {@code mark}. */
  record Key(String mark, String meaning) {}

  static Plot of(
      Headline headline,
      List<Span.Slice> slices,
      List<Point> points,
      double top,
      String topLabel,
      List<Key> key) {
    int count = points.size();
    List<Bar> bars = new ArrayList<>();
    List<Rule> rules = new ArrayList<>();
    int level = 0;
    for (int i = 0; i < count; i++) {
      Point point = points.get(i);
      boolean split = point.part().isPresent();
      bars.add(
          new Bar(
              slices.get(i),
              point,
              along((double) i / count),
              along(1.0 / count),
              along((i + 0.5) / count),
              split ? box(i, count, point.value(), top) : null,
              box(i, count, split ? point.part() : point.value(), top)));
      if (i + 1 == count || !points.get(i + 1).goal().equals(point.goal())) {
        if (point.goal().isPresent()) {
          String y = along(1 - point.goal().getAsDouble() / top);
          rules.add(new Rule(along((double) level / count), along((i + 1.0) / count), y));
        }
        level = i + 1;
      }
    }
    return new Plot(headline, topLabel, bars, rules, key);
  }

  private static @Nullable Box box(int index, int count, OptionalDouble value, double top) {
    if (value.isEmpty()) {
      return null;
    }
    double height = Math.max(STUB, value.getAsDouble() / top);
    return new Box(
        along((index + (1 - BAR_WIDTH) / 2) / count),
        along(1 - height),
        along(BAR_WIDTH / count),
        along(height));
  }
}
