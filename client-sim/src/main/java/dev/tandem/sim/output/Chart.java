package dev.tandem.sim.output;

import com.google.common.base.Ascii;
import dev.tandem.cli.DisplayWidth;
import java.util.ArrayList;
import java.util.List;

/**
 * A plot, as a figure in a page or as an SVG file. It is placed in percentages of its width, so on
 * a phone it gets narrower while its text keeps its size. It is drawn here because Java's chart
 * libraries measure text through AWT, which fails on a server that has no fonts.
 */
public abstract sealed class Chart permits LineChart, ShareChart, WeekChart {
  /** After Okabe and Ito's palette, which readers with colour blindness can tell apart. */
  private static final List<String> COLOURS =
      List.of(
          "#1a82c4", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8e6bd1", "#8f8f1a");

  private static final int FILE_WIDTH = 760;
  private static final int MARGIN = 20;
  private static final int HEADING = 48;
  private static final int LEGEND_ROW = 20;
  static final double LETTER_WIDTH = 7.2;

  /** An entry of the legend. */
  record Key(String name, String colour) {}

  /** The pixels that a plot's labels take on each side of it. */
  record Room(int top, int right, int below, int left) {}

  /**
   * What a kind of chart draws.
   *
   * @param up what the vertical scale measures, or empty
   * @param across the same for the horizontal one
   */
  record Drawing(String svg, int height, Room room, String up, String across, List<Key> legend) {}

  private final String title;

  Chart(String title) {
    this.title = title;
  }

  abstract Drawing draw();

  final String figure() {
    Drawing drawing = draw();
    Room room = drawing.room();
    return Templates.fill(
        "figure",
        values(drawing)
            .with("top", room.top())
            .with("right", room.right())
            .with("below", room.below())
            .with("left", room.left())
            .with("legend", drawing.legend().stream().map(key -> key(key, key.name()))));
  }

  final String svg() {
    Drawing drawing = draw();
    Room room = drawing.room();
    List<DataRecord> keys = new ArrayList<>();
    double x = MARGIN;
    int y = HEADING + room.top() + drawing.height() + room.below() + 2 * LEGEND_ROW;
    for (Key key : drawing.legend()) {
      String name = shortened(key.name(), 60);
      double width = 36 + LETTER_WIDTH * DisplayWidth.of(name);
      if (x + width > FILE_WIDTH) {
        x = MARGIN;
        y += LEGEND_ROW;
      }
      keys.add(key(key, name).with("x", x).with("y", y));
      x += width;
    }
    return Templates.fill(
        "chart",
        values(drawing)
            .with("width", FILE_WIDTH)
            .with("fullHeight", y + 14)
            .with("heading", shortened(title, 80))
            .with("x", MARGIN + room.left())
            .with("y", HEADING + room.top())
            .with("innerWidth", FILE_WIDTH - 2 * MARGIN - room.left() - room.right())
            .with("legend", keys.stream()));
  }

  static String colour(int index) {
    return COLOURS.get(index % COLOURS.size());
  }

  static String shortened(String text, int letters) {
    return Ascii.truncate(text, letters, "…");
  }

  private DataRecord values(Drawing drawing) {
    return new DataRecord()
        .with("title", title)
        .with("plot", drawing.svg())
        .with("height", drawing.height())
        .with("up", drawing.up())
        .with("across", drawing.across());
  }

  private static DataRecord key(Key key, String name) {
    return new DataRecord().with("name", name).with("colour", key.colour());
  }
}
