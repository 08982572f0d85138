package dev.tandem.desk.state;

import dev.tandem.api.ServiceLevelView;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.desk.model.WaitTally;
import dev.tandem.v1.ServiceLevel;
import java.time.Duration;

/** A service level and its counts, as a policy sees them. */
record LevelView(ServiceLevel goal, WaitTally.Level counts) implements ServiceLevelView {

  @Override
  public double share() {
    return goal.getShare();
  }

  @Override
  public Duration within() {
    return ProtoTimes.fromProto(goal.getWithin());
  }

  @Override
  public long reachedAgent() {
    return counts.reachedAgent();
  }

  @Override
  public long inTime() {
    return counts.inTime();
  }

  @Override
  public long abandonedLate() {
    return counts.abandonedLate();
  }
}
