package dev.tandem.desk.format;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.tandem.desk.model.DeskSummary;
import dev.tandem.desk.model.WaitTally;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.DeskState;
import dev.tandem.v1.GoalState;
import dev.tandem.v1.Trouble;
import java.util.ArrayList;
import java.util.List;

/** The stored form of a durable desk's {@link DeskSummary}. */
public final class SavedSummary {
  private SavedSummary() {}

  public static byte[] write(DeskSummary desk, DeskState state) {
    Saved.Summary.Builder saved =
        Saved.Summary.newBuilder()
            .setName(desk.name())
            .setNow(state.now())
            .setLeapFrom(state.watch().leapFrom())
            .setLeapTo(state.watch().leapTo())
            .setOpen(desk.open())
            .setWaiting(desk.waiting())
            .setPeopleOnDuty(desk.peopleOnDuty())
            .setDay(SavedTimeline.write(desk.day(), WaitTally.NONE));
    desk.troubles().forEach(trouble -> saved.addTroubles(trouble.toByteString()));
    if (desk.hardestGoal() != null) {
      saved.setHardestGoal(desk.hardestGoal().toByteString());
    }
    return saved.build().toByteArray();
  }

  /** Tells a copy of the desk what an earlier copy had seen of the clock. */
  public static void recallClock(byte[] bytes, DeskState state)
      throws InvalidProtocolBufferException {
    Saved.Summary saved = Saved.Summary.parseFrom(bytes);
    state.recallClock(saved.getNow(), saved.getLeapFrom(), saved.getLeapTo());
  }

  public static DeskSummary read(byte[] bytes) throws InvalidProtocolBufferException {
    Saved.Summary saved = Saved.Summary.parseFrom(bytes);
    List<Trouble> troubles = new ArrayList<>();
    for (ByteString trouble : saved.getTroublesList()) {
      troubles.add(Trouble.parseFrom(trouble));
    }
    return new DeskSummary(
        saved.getName(),
        false,
        saved.getOpen(),
        troubles,
        saved.hasHardestGoal() ? GoalState.parseFrom(saved.getHardestGoal()) : null,
        saved.getWaiting(),
        saved.getPeopleOnDuty(),
        SavedTimeline.read(saved.getDay()));
  }
}
