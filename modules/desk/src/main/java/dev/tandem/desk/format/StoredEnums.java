package dev.tandem.desk.format;

import dev.tandem.desk.model.AttemptState;
import dev.tandem.desk.model.DeskCounter;
import dev.tandem.desk.model.Stage;
import dev.tandem.desk.state.Receipts;
import dev.tandem.desk.state.Service;
import java.util.List;

/** A constant is stored as its position, so these enums grow only at the end. A test pins them. */
final class StoredEnums {

  static final List<Stage> STAGES = List.of(Stage.values());
  static final List<AttemptState> ATTEMPTS = List.of(AttemptState.values());
  static final List<Service.End> ENDS = List.of(Service.End.values());
  static final List<Service.Hold> HOLDS = List.of(Service.Hold.values());
  static final List<Receipts.Rating> RATINGS = List.of(Receipts.Rating.values());
  static final List<DeskCounter> COUNTERS = List.of(DeskCounter.values());

  private StoredEnums() {}
}
