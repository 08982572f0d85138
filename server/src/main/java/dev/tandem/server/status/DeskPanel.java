package dev.tandem.server.status;

import dev.tandem.contract.text.PolicySpec;
import dev.tandem.v1.Decision;
import dev.tandem.v1.Desk;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.TypeState;
import java.util.ArrayList;
import java.util.List;

/**
 * One desk as the page shows it.
 *
 * @param allTypes how many types it has, or empty when {@code types} holds them all
 */
record DeskPanel(
    String name,
    String link,
    List<String> badges,
    List<Notice> notices,
    List<Tile> tiles,
    List<BotPrice> prices,
    List<TypeRow> types,
    String allTypes,
    List<DecisionRow> decisions) {

  static DeskPanel of(SnapshotResponse snapshot, List<TypeState> types, List<Decision> decisions) {
    Desk desk = snapshot.getDesk();
    return new DeskPanel(
        desk.getName(),
        Query.forDesk(desk.getName()).link(),
        badges(desk),
        Notice.about(snapshot),
        Tile.about(snapshot),
        BotPrice.of(snapshot),
        TypeRow.of(desk, types),
        types.size() < snapshot.getTypesCount()
            ? Figures.count(snapshot.getTypesCount(), "type")
            : "",
        decisions.stream().map(DecisionRow::of).toList());
  }

  private static List<String> badges(Desk desk) {
    List<String> badges = new ArrayList<>(List.of(PolicySpec.format(desk.getPolicy())));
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
