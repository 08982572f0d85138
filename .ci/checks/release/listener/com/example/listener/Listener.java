package com.example.listener;

import dev.tandem.api.Arguments;
import dev.tandem.api.AttemptView;
import dev.tandem.api.DeskView;
import dev.tandem.api.Memory;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.Reason;
import dev.tandem.api.Route;
import dev.tandem.api.TaskView;
import dev.tandem.api.TypeView;
import dev.tandem.api.WaitView;
import java.time.Duration;

/** Says what it has heard and can see through the parts of the api that came with 0.2.0. */
public final class Listener implements PolicyProvider, Policy {
  private static final int WAITED = 0;
  private static final int RESOLVED = 1;

  @Override
  public String name() {
    return "listener";
  }

  @Override
  public String description() {
    return "Sends the tasks that have a score to a bot.";
  }

  @Override
  public Policy create(Arguments arguments) {
    return this;
  }

  @Override
  public Route route(DeskView desk, TypeView type) {
    TaskView task = desk.task().orElseThrow();
    Reason reason =
        Reason.of(
            "Priority {}, waited {}, resolved {}, people {}, on hold {}, open {}.",
            task.priority(),
            desk.memory().get(WAITED),
            desk.memory().get(RESOLVED),
            desk.peopleOnDuty(),
            type.onHold(),
            desk.openingHours().isOpen(desk.now()) ? 1 : 0);
    return task.score().isPresent() ? Route.toBot(type.firstBot(), reason) : Route.toHuman(reason);
  }

  @Override
  public void waitEnded(DeskView desk, WaitView wait) {
    add(desk.memory(), WAITED, wait.length().orElse(Duration.ZERO).toSeconds());
  }

  @Override
  public void attemptJudged(DeskView desk, AttemptView attempt) {
    add(desk.memory(), RESOLVED, attempt.successes());
  }

  private static void add(Memory memory, int index, double amount) {
    memory.set(index, memory.get(index) + amount);
  }
}
