package dev.tandem.server.status;

import com.google.protobuf.util.Timestamps;
import dev.tandem.contract.OpenClock;
import dev.tandem.contract.Snapshots;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The desk that is opened.
 *
 * @param notes what the policy has to say
 */
record DeskPanel(
    String name,
    String link,
    String zone,
    List<String> badges,
    List<Notice> notices,
    List<Tile> tiles,
    List<BotSummary> health,
    @Nullable TrialPanel trial,
    List<Trend> trends,
    List<TypeRow> types,
    boolean anyAbandoned,
    List<String> notes,
    List<DecisionRow> decisions) {

  /** What is read from a desk, all at one moment. */
  record Source(SnapshotResponse snapshot, PastWeek history, List<Decision> decisions) {
    private static final ListDecisionsRequest LATEST =
        ListDecisionsRequest.newBuilder().setPageSize(30).build();

    static Source of(Inspection desk) {
      return new Source(
          desk.snapshot(), desk.pastWeek(), desk.decisions(LATEST).getDecisionsList());
    }
  }

  static DeskPanel of(Source source, List<TypeState> types) {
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
        badges(desk, source.history().now()),
        DeskNotices.about(snapshot),
        DeskTiles.about(snapshot, goals, lately),
        BotSummary.of(snapshot),
        snapshot.hasTrial() ? TrialPanel.of(snapshot) : null,
        Stream.of(Span.values())
            .map(span -> Trend.of(span, desk, goals, source.history()))
            .toList(),
        TypeRow.of(snapshot, types),
        snapshot.getTotals().getAbandoned() > 0,
        snapshot.getPolicy().getNotesList(),
        source.decisions().stream().map(it -> DecisionRow.of(it, clock.zone())).toList());
  }

  private static List<String> badges(Desk desk, long now) {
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
      badges.add("manual clock: " + Snapshots.localTime(desk, Timestamps.fromNanos(now)));
    }
    return badges;
  }
}
