package dev.tandem.sim.output;

import dev.tandem.files.Numerals;
import java.util.ArrayList;
import java.util.List;

/** Bars of one length, each split into its parts by size, with the total beside it. */
public final class ShareChart extends Chart {
  private static final int ROW = 46;

  /** As a percentage of a bar. */
  private static final int NARROWEST_LABELLED = 14;

  /** Apart from the colours of the lines, since here a colour is a part and not a policy. */
  private static final List<String> SHADES = List.of("#3f5f9e", "#a8690f", "#627d7a");

  private final List<Key> legend = new ArrayList<>();
  private final List<DataRecord> bars = new ArrayList<>();

  public ShareChart(String title, List<String> partNames) {
    super(title);
    partNames.forEach(name -> legend.add(new Key(name, SHADES.get(legend.size() % SHADES.size()))));
  }

  /** Adds a bar. A negative part is drawn paler. */
  public void bar(String name, List<Double> parts) {
    double size = Math.max(1e-9, parts.stream().mapToDouble(Math::abs).sum());
    List<DataRecord> segments = new ArrayList<>();
    double x = 0;
    for (double part : parts) {
      double width = 100 * Math.abs(part) / size;
      Key key = legend.get(segments.size());
      segments.add(
          new DataRecord()
              .with("name", key.name())
              .with("colour", key.colour())
              .with("x", x)
              .with("width", width)
              .with("value", Numerals.number(part))
              .with("negative", part < 0)
              .with("labelled", width >= NARROWEST_LABELLED)
              .with("middle", x + width / 2));
      x += width;
    }
    double total = parts.stream().mapToDouble(part -> part).sum();
    bars.add(
        new DataRecord()
            .with("y", ROW * bars.size())
            .with("name", shortened(name, 38))
            .with("segments", segments.stream())
            .with("total", Numerals.number(total)));
  }

  @Override
  Drawing draw() {
    String svg = Templates.fill("share-chart", new DataRecord().with("bars", bars.stream()));
    return new Drawing(svg, ROW * bars.size(), new Room(8, 0, 0, 0), "", "", legend);
  }
}
