package dev.tandem.server.status;

import dev.tandem.contract.Snapshots;
import dev.tandem.contract.Warning;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tone;
import dev.tandem.v1.SnapshotResponse;
import dev.tandem.v1.Trouble;
import dev.tandem.v1.TroubleKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Shows the troubles that a desk has found in itself. Nothing is judged here. */
final class DeskNotices {
  private DeskNotices() {}

  /** What the owner of a desk should read before its figures, gravest first. */
  static List<Notice> about(SnapshotResponse desk) {
    List<Notice> notices = new ArrayList<>();
    for (Warning warning : Warning.of(desk.getTroublesList())) {
      notices.add(new Notice(tone(warning.kind()), warning.headline(), warning.detail(desk)));
    }
    if (desk.hasOpensAt()) {
      String opens = Snapshots.localTime(desk.getDesk(), desk.getOpensAt());
      notices.add(
          new Notice(Tone.PLAIN, "Closed until " + opens + ".", "Waits count open time only."));
    }
    return notices;
  }

  /** Red where something has stopped. */
  static Tone tone(TroubleKind kind) {
    return switch (kind) {
      case TROUBLE_KIND_CLOCK_AHEAD,
          TROUBLE_KIND_POLICY_DOWN,
          TROUBLE_KIND_QUEUE_UNATTENDED,
          TROUBLE_KIND_QUEUE_STUCK,
          TROUBLE_KIND_BOT_DOWN ->
          Tone.BAD;
      default -> Tone.WARNING;
    };
  }

  static boolean has(SnapshotResponse desk, TroubleKind... kinds) {
    return desk.getTroublesList().stream().anyMatch(it -> List.of(kinds).contains(it.getKind()));
  }

  /** What the troubles of these kinds are about. */
  static Set<String> subjects(SnapshotResponse desk, TroubleKind... kinds) {
    return desk.getTroublesList().stream()
        .filter(trouble -> List.of(kinds).contains(trouble.getKind()))
        .map(Trouble::getSubject)
        .collect(Collectors.toSet());
  }

  static Set<String> stuckTypes(SnapshotResponse desk) {
    return subjects(
        desk, TroubleKind.TROUBLE_KIND_QUEUE_STUCK, TroubleKind.TROUBLE_KIND_QUEUE_UNATTENDED);
  }
}
