package dev.tandem.sim.output;

import dev.tandem.files.Numerals;
import java.util.ArrayList;
import java.util.List;

/** Bars of one length, each split into its parts by size, with the total beside it. */
public final class ShareChart extends Chart {
  private static final int LEFT = 220;
  private static final int LENGTH = 440;
  private static final int TOP = 46;
  private static final int ROW = 30;
  private static final int NARROWEST_LABELLED = 48;

  /** Apart from the colours of the lines, since here a colour is a part and not a policy. */
  private static final List<String> SHADES = List.of("#334e68", "#b7791f", "#627d98");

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
    double x = LEFT;
    for (double part : parts) {
      double width = LENGTH * Math.abs(part) / size;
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
            .with("y", bottom())
            .with("name", shortened(name, 30))
            .with("segments", segments.stream())
            .with("total", Numerals.number(total)));
  }

  @Override
  List<Key> legend() {
    return legend;
  }

  @Override
  int bottom() {
    return TOP + ROW * bars.size();
  }

  @Override
  String plot() {
    return Templates.fill("share-chart", new DataRecord().with("bars", bars.stream()));
  }
}
