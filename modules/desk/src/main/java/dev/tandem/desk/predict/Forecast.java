package dev.tandem.desk.predict;

import dev.tandem.api.Prediction;

/**
 * What was expected of an attempt before it began.
 *
 * @param blind its chance, going by its type and by how the bot had lately done
 * @param claim by how much the weights put it above that
 * @param usual the weights' chance on an average task of the type
 * @param lift how far they were trusted to move that for this task
 */
public record Forecast(float blind, float claim, float usual, float lift) {
  public Prediction prediction() {
    return new Prediction(Math.max(0, Math.min(1, (double) usual + lift)), usual);
  }
}
