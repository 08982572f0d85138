package dev.tandem.server.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.DeskSummary;
import dev.tandem.server.calls.DeskReader.Summaries;
import dev.tandem.v1.Trouble;
import dev.tandem.v1.TroubleKind;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AllDesksTest {
  @Test
  void theWorstComeFirstAndADeskThatCannotBeReadIsNotWell() {
    List<DeskSummary> read =
        List.of(
            desk("well"),
            desk("late", TroubleKind.TROUBLE_KIND_GOAL_MISSED),
            desk("stuck", TroubleKind.TROUBLE_KIND_QUEUE_STUCK));

    AllDesks all =
        AllDesks.of(
            new Summaries(read, List.of(Name.of("silent")), List.of()), new Query("", "", 1));

    assertThat(all.headline()).isEqualTo("3 of 4 desks need attention");
    assertThat(all.rows().items())
        .map(DeskRow::name)
        .containsExactly("stuck", "late", "silent", "well");
  }

  private static DeskSummary desk(String name, TroubleKind... kinds) {
    List<Trouble> troubles =
        Stream.of(kinds).map(kind -> Trouble.newBuilder().setKind(kind).build()).toList();
    return new DeskSummary(name, false, true, troubles, null, 0, 0, Activity.NONE);
  }
}
