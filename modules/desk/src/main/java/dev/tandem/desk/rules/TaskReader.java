package dev.tandem.desk.rules;

import dev.tandem.api.TextModel;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.model.Host;
import dev.tandem.desk.model.NewTask;
import dev.tandem.desk.model.PolicyTimer;
import dev.tandem.desk.predict.ClueWriter;
import dev.tandem.desk.predict.Clues;
import dev.tandem.desk.predict.Weights;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Predictor;
import dev.tandem.desk.state.TypeState;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a task says into clues. Whatever the text model does, the task has its other clues.
 */
public final class TaskReader {
  private final DeskState desk;
  private final Host host;
  private final String name;
  private final PolicyTimer timer;
  private @Nullable TextModel model;
  private @Nullable ClueWriter clues;
  private String problem = "";

  TaskReader(DeskState desk, Host host, DeskSettings settings) {
    this.desk = desk;
    this.host = host;
    this.name = settings.textModel();
    this.timer = host.textTimer(settings.name(), name);
    try {
      model = host.textModel(name);
    } catch (Refusal e) {
      problem = e.problem();
    }
  }

  /** Why text is not being read, or empty. */
  public String problem() {
    return problem.isEmpty() ? timer.suspension() : problem;
  }

  /** Refuses the settings if their text model is not there. */
  public void requireModel() {
    if (model == null) {
      throw Refusal.invalid("desk.text_model", problem);
    }
  }

  /** The weights that a desk needs, once it has seen this task. */
  static int cellsFor(NewTask task) {
    if (!task.hasClues()) {
      return 0;
    }
    return task.content().text().isEmpty() ? Weights.DETAIL_CELLS : Weights.ALL_CELLS;
  }

  Clues read(NewTask task, TypeState type) {
    Predictor predictor = desk.predictor;
    if (!task.hasClues() && !predictor.isInUse()) {
      return Clues.NONE;
    }
    if (predictor.weights.cells() < cellsFor(task)) {
      predictor.open(predictor.isInUse() ? predictor.key() : newKey(), cellsFor(task));
    }
    if (clues == null || clues.key() != predictor.key()) {
      clues = new ClueWriter(predictor.key());
    }
    // What a task lacks is a clue too, so that an average task is one of all the type's.
    clues.has(!task.content().text().isEmpty(), task.score().isPresent());
    task.content().attributes().forEach(clues::attribute);
    if (task.score().isPresent()) {
      double score = task.score().getAsDouble();
      clues.score(type.name(), type.scores().rank(score));
      type.set(type.scores().with(score));
    }
    if (model != null && !task.content().text().isEmpty() && timer.suspension().isEmpty()) {
      readText(model, task.content().text(), clues);
    }
    return clues.finish();
  }

  private void readText(TextModel reader, String text, ClueWriter clues) {
    timer.start();
    try {
      reader.read(text, clues);
      problem = "";
    } catch (Throwable fault) {
      clues.dropText();
      // Its message, or a cause's, may quote the text.
      Throwable bare = new Throwable(fault.getClass().getName());
      bare.setStackTrace(fault.getStackTrace());
      problem = "text model '%s' threw %s on the latest text".formatted(name, bare.getMessage());
      host.textModelFailed(desk.settings().name(), name, bare);
    } finally {
      timer.stop();
    }
  }

  /**
   * A key of its own keeps two desks' hashes from being matched, and a customer from choosing words
   * that collide. It is stored with the desk, because replicas need it. It is random unless the
   * desk has a seed or a manual clock, since a simulation must come out the same each time.
   */
  private long newKey() {
    return desk.config().getSeed() != 0 || desk.config().getManualClock()
        ? desk.stream()
        : host.secret();
  }
}
