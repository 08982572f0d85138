package dev.tandem.server.status;

import static dev.tandem.files.Numerals.count;

import dev.tandem.api.Name;
import dev.tandem.pages.Tone;
import dev.tandem.server.calls.DeskReader;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * All desks at a glance, worst first.
 *
 * @param headline covers every desk, whichever of them the page or the search shows
 */
record AllDesks(Tone tone, String headline, Listing<DeskRow> rows) {
  private static final int DESKS_PER_PAGE = 50;

  static AllDesks of(DeskReader.Summaries desks, Query query) {
    List<DeskRow> all =
        Stream.concat(
                desks.read().stream().sorted(DeskRow.WORST_FIRST).map(DeskRow::of),
                desks.unread().stream().map(DeskRow::unread))
            .sorted(Comparator.comparing(row -> row.troubles().isEmpty()))
            .toList();
    long troubled = all.stream().filter(row -> !row.troubles().isEmpty()).count();
    String total = count(all.size(), "desk");
    return new AllDesks(
        all.stream().map(DeskRow::tone).max(Comparator.naturalOrder()).orElse(Tone.PLAIN),
        troubled == 0
            ? "No warnings on " + total
            : "%s of %s %s attention"
                .formatted(count(troubled), total, troubled == 1 ? "needs" : "need"),
        Listing.of(all, row -> Name.of(row.name()), query, DESKS_PER_PAGE));
  }
}
