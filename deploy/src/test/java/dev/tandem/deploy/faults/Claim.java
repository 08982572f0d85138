package dev.tandem.deploy.faults;

import static dev.tandem.v1.TaskStage.TASK_STAGE_CANCELLED;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_AGENT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_CLOSED_BY_BOT;
import static dev.tandem.v1.TaskStage.TASK_STAGE_IN_SERVICE;
import static dev.tandem.v1.TaskStage.TASK_STAGE_WITH_BOT;

import dev.tandem.v1.Decision;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.Route;
import java.util.Set;

/** What an answer told a client about a task. */
sealed interface Claim {
  /** Whether the task, as a server lists it at any later time, bears this out. */
  boolean isShownBy(Decision task);

  record Routed(Route route) implements Claim {
    @Override
    public boolean isShownBy(Decision task) {
      return task.getRouting().getRoute() == route;
    }
  }

  record BotFinished(boolean resolved) implements Claim {
    @Override
    public boolean isShownBy(Decision task) {
      return task.getStage() != TASK_STAGE_WITH_BOT
          && (task.getStage() == TASK_STAGE_CLOSED_BY_BOT) == resolved;
    }
  }

  record Assigned(String agent, long id) implements Claim {
    @Override
    public boolean isShownBy(Decision task) {
      return task.getAgentId().equals(agent)
          && Set.of(TASK_STAGE_IN_SERVICE, TASK_STAGE_CLOSED_BY_AGENT).contains(task.getStage());
    }
  }

  record Completed() implements Claim {
    @Override
    public boolean isShownBy(Decision task) {
      return task.getStage() == TASK_STAGE_CLOSED_BY_AGENT;
    }
  }

  /** The desk took the update at this step of the ticket's story. */
  record Updated(Story story, int step) implements Claim {
    /** The last update closes the ticket whatever came before it. The rest leave no sure trace. */
    @Override
    public boolean isShownBy(Decision task) {
      return step < story.steps.size() - 1
          || Set.of(TASK_STAGE_CLOSED_BY_BOT, TASK_STAGE_CLOSED_BY_AGENT, TASK_STAGE_CANCELLED)
              .contains(task.getStage());
    }
  }

  /** An agent who will never report asked for the ticket, in this many tries. */
  record Offered(int tries) implements Claim {
    @Override
    public boolean isShownBy(Decision task) {
      return true;
    }
  }

  /** The desk answered an event as if it had never given the earlier answer. */
  record Disowned(Answer earlier, EventResult result) implements Claim {
    @Override
    public boolean isShownBy(Decision task) {
      return false;
    }
  }
}
