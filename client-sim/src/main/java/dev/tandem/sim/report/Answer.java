package dev.tandem.sim.report;

import com.google.common.collect.Streams;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tile;
import dev.tandem.sim.output.DataRecord;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The first screen of a report: what to do, a few large figures, and whatever undermines them. */
record Answer(Notice verdict, List<Tile> tiles, List<Notice> notices) {
  DataRecord addTo(DataRecord page) {
    return page.with("verdict", verdict).with("tiles", tiles).with("notices", notices);
  }

  /** The same for the terminal. */
  String text() {
    Stream<String> figures =
        tiles.stream()
            .map(
                tile ->
                    "  %s: %s %s"
                            .formatted(tile.label(), tile.value(), tile.against())
                            .stripTrailing()
                        + (tile.detail().isEmpty()
                            ? ""
                            : ". " + String.join(" ", tile.detailLines())));
    return Streams.concat(
            Stream.of(verdict.headline(), verdict.detail()),
            figures,
            notices.stream().map(notice -> (notice.headline() + " " + notice.detail()).strip()))
        .collect(Collectors.joining(System.lineSeparator()));
  }
}
