package dev.tandem.desk;

import dev.tandem.api.Name;
import dev.tandem.desk.model.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalDouble;

/** Builds a TaskUpdated. */
final class Update {

  private final TestDesk desk;
  private final String id;
  private final Event.Status status;
  private Name type = Name.of("billing");
  private int priority;
  private String agent = "";
  private Instant asOf;
  private Duration work;

  Update(TestDesk desk, String id, Event.Status status) {
    this.desk = desk;
    this.id = id;
    this.status = status;
  }

  Update type(String name) {
    type = name == null ? null : Name.of(name);
    return this;
  }

  Update priority(int value) {
    priority = value;
    return this;
  }

  Update by(String name) {
    agent = name;
    return this;
  }

  Update asOf(Instant time) {
    asOf = time;
    return this;
  }

  Update work(long seconds) {
    work = Duration.ofSeconds(seconds);
    return this;
  }

  Event.TaskUpdated event() {
    return new Event.TaskUpdated(
        id, "", type, priority, OptionalDouble.empty(), status, agent, asOf, work);
  }

  Event.Result send() {
    return desk.tell(event());
  }
}
