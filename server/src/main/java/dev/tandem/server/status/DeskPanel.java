package dev.tandem.server.status;

import dev.tandem.contract.OpenClock;
import dev.tandem.contract.text.PolicySpec;
import dev.tandem.desk.Inspection;
import dev.tandem.desk.model.PastWeek;
import dev.tandem.desk.model.Period;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tile;
import dev.tandem.v1.Decision;
import dev.tandem.v1.Desk;
import dev.tandem.v1.ListDecisionsRequest;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One desk as the page shows it.
 *
 * @param alone whether it has the page to itself, and so room for the week and the tables
 * @param allTypes how many types it has, or empty when {@code types} holds them all
 */
record DeskPanel(
    String name,
    String link,
    String zone,
    boolean alone,
    List<String> badges,
    List<Notice> notices,
    List<Tile> tiles,
    List<BotSummary> health,
    @Nullable TrialPanel trial,
    List<Trend> trends,
    List<TypeRow> types,
    boolean anyAbandoned,
    String allTypes,
    List<DecisionRow> decisions) {

  /** What is read from a desk, all at one moment. */
  record Source(SnapshotResponse snapshot, PastWeek history, List<Decision> decisions) {
    static Function<Inspection, Source> withDecisions(int count) {
      var latest = ListDecisionsRequest.newBuilder().setPageSize(count).build();
      return desk ->
          new Source(desk.snapshot(), desk.pastWeek(), desk.decisions(latest).getDecisionsList());
    }
  }

  static DeskPanel of(Source source, List<TypeState> types, boolean alone) {
    SnapshotResponse snapshot = source.snapshot();
    Desk desk = snapshot.getDesk();
    OpenClock clock = OpenClock.of(desk.getCalendar());
    List<Span.Slice> hours = Span.DAY.slices(source.history(), clock);
    // With the hour before, since this one may have only just begun.
    Period lately = Span.whole(hours.subList(hours.size() - 2, hours.size()));
    List<ShownGoal> goals = ShownGoal.of(snapshot);
    return new DeskPanel(
        desk.getName(),
        Query.forDesk(desk.getName()).link(),
        clock.zone().getId(),
        alone,
        badges(desk),
        DeskNotices.about(snapshot, goals, lately),
        DeskTiles.about(snapshot, goals, lately),
        BotSummary.of(snapshot),
        snapshot.hasTrial() ? TrialPanel.of(snapshot) : null,
        (alone ? Stream.of(Span.values()) : Stream.of(Span.DAY))
            .map(span -> Trend.of(span, desk, goals, source.history()))
            .toList(),
        TypeRow.of(desk, types),
        snapshot.getTotals().getAbandoned() > 0,
        types.size() < snapshot.getTypesCount()
            ? Figures.count(snapshot.getTypesCount(), "type")
            : "",
        source.decisions().stream().map(it -> DecisionRow.of(it, clock.zone())).toList());
  }

  private static List<String> badges(Desk desk) {
    List<String> badges = new ArrayList<>(List.of(PolicySpec.format(desk.getPolicy())));
    if (desk.hasTrial()) {
      badges.add("control: " + PolicySpec.format(desk.getTrial().getControl()));
    }
    if (desk.hasShadowPolicy()) {
      badges.add("shadow: " + PolicySpec.format(desk.getShadowPolicy()));
    }
    if (desk.getEphemeral()) {
      badges.add("ephemeral");
    }
    if (desk.getManualClock()) {
      badges.add("manual clock");
    }
    return badges;
  }
}
