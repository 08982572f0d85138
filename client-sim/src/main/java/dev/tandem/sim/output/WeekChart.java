package dev.tandem.sim.output;

import com.google.common.primitives.ImmutableIntArray;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A number for each half hour of a week, laid out like a calendar. */
public final class WeekChart extends Chart {
  private static final int ROW = 17;
  private static final double COLUMN = 100.0 / 7;
  private static final int HALF_HOURS = 48;
  private static final List<String> DAYS = List.of("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun");

  private final ImmutableIntArray values;
  private final ImmutableIntArray scale;

  /**
   * A chart of values from midnight on Monday.
   *
   * @param scale the most that each half hour has in any of the charts that are shown together,
   *     which then have the same hours and shades
   */
  public WeekChart(String title, ImmutableIntArray values, ImmutableIntArray scale) {
    super(title);
    this.values = values;
    this.scale = scale;
  }

  @Override
  Drawing draw() {
    IntSummaryStatistics used =
        IntStream.range(0, scale.length())
            .filter(i -> scale.get(i) > 0)
            .map(i -> i % HALF_HOURS)
            .summaryStatistics();
    int first = used.getMin() / 2 * 2;
    int end = used.getMax() + 1;
    int most = scale.stream().max().orElse(1);
    String svg =
        Templates.fill(
            "week-chart",
            new DataRecord()
                .with("width", COLUMN - 0.4)
                .with("days", IntStream.range(0, DAYS.size()).mapToObj(WeekChart::day))
                .with(
                    "hours",
                    IntStream.iterate(first, half -> half < end, half -> half + 2)
                        .mapToObj(half -> Map.of("y", (half - first) * ROW, "label", clock(half))))
                .with(
                    "cells",
                    IntStream.range(0, values.length())
                        .filter(i -> i % HALF_HOURS >= first && i % HALF_HOURS < end)
                        .mapToObj(i -> cell(i, first, most))));
    return new Drawing(svg, (end - first) * ROW, new Room(26, 0, 0, 42), "", "", List.of());
  }

  private DataRecord cell(int i, int first, int most) {
    return day(i / HALF_HOURS)
        .with("y", (i % HALF_HOURS - first) * ROW)
        .with("staffed", values.get(i) > 0)
        .with("depth", 0.04 + 0.66 * values.get(i) / most)
        .with("value", values.get(i))
        .with("when", DAYS.get(i / HALF_HOURS) + " " + clock(i % HALF_HOURS));
  }

  private static DataRecord day(int day) {
    return new DataRecord()
        .with("name", DAYS.get(day))
        .with("x", day * COLUMN)
        .with("middle", (day + 0.5) * COLUMN);
  }

  private static String clock(int half) {
    return half / 2 + (half % 2 == 0 ? ":00" : ":30");
  }
}
