package dev.tandem.sim.output;

import com.google.common.base.Ascii;
import java.util.List;

/**
 * A plot, as SVG that stands alone or goes inline. It is drawn here because Java's chart libraries
 * measure text through AWT, which fails on a server that has no fonts.
 */
public abstract sealed class Chart permits LineChart, ShareChart {
  static final int WIDTH = 760;
  static final int MARGIN = 20;
  static final String INK = "#1f2933";
  static final String MUTED = "#616e7c";

  /** Okabe and Ito's palette, which readers with colour blindness can tell apart, and two more. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#7f7f00");

  private static final int LEGEND_ROW = 20;
  private static final double LETTER_WIDTH = 7.2;

  /** An entry of the legend. */
  record Key(String name, String colour) {}

  private final String title;

  Chart(String title) {
    this.title = title;
  }

  /** Draws below the title, and gives the height used. */
  abstract int draw(Markup svg);

  abstract List<Key> legend();

  final Markup svg() {
    Markup body = new Markup();
    int height = drawLegend(body, draw(body));
    Markup svg = new Markup();
    svg.add(
        """
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" role="img" aria-label="%s" \
        font-family="system-ui, sans-serif" font-size="12" fill="%s">
        <rect width="100%%" height="100%%" fill="#fff"/>
        <text x="%d" y="26" font-size="15" font-weight="600">%s</text>
        %s</svg>\
        """,
        WIDTH, height, title, INK, MARGIN, shortened(title, 80), body);
    return svg;
  }

  static String colour(int index) {
    return COLOURS.get(index % COLOURS.size());
  }

  static String shortened(String text, int letters) {
    return Ascii.truncate(text, letters, "…");
  }

  private int drawLegend(Markup svg, int top) {
    double x = MARGIN;
    int y = top + LEGEND_ROW;
    for (Key key : legend()) {
      String name = shortened(key.name(), 60);
      double width = 36 + LETTER_WIDTH * name.length();
      if (x + width > WIDTH) {
        x = MARGIN;
        y += LEGEND_ROW;
      }
      svg.add(
          "<rect x=\"%.1f\" y=\"%d\" width=\"12\" height=\"12\" rx=\"2\" fill=\"%s\"/>",
          x, y - 10, key.colour());
      svg.add("<text x=\"%.1f\" y=\"%d\">%s</text>", x + 18, y, name);
      x += width;
    }
    return y + 14;
  }
}
