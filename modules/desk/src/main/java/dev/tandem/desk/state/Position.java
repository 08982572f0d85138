package dev.tandem.desk.state;

import dev.tandem.desk.model.Stage;

/**
 * Where a task is.
 *
 * @param since when it got there, from which waits and work are counted
 * @param heardAt when the desk learned of that, from which timeouts and the retention run
 * @param tick the desk's tick at the move
 * @param stated whether the ticket system has said that it is there
 */
public record Position(Stage stage, long since, long heardAt, long tick, boolean stated) {}
