package dev.tandem.desk.state;

import dev.tandem.desk.model.Stage;

/**
 * Where a task is.
 *
 * @param since when it got there, from which waits and work are counted
 * @param heardAt when the desk learned of that, from which timeouts and the retention run
 * @param tick the desk's tick at the move
 * @param stated whether the ticket system has said that it is there
 * @param turn while it waits, its queue's count of picks by which it should have been taken
 */
public record Position(
    Stage stage, long since, long heardAt, long tick, boolean stated, long turn) {
  private static final long PASSED_OVER = -1;

  boolean isPassedOver() {
    return turn == PASSED_OVER;
  }

  Position confirmed() {
    return new Position(stage, since, heardAt, tick, true, turn);
  }

  Position passedOver(long newTick) {
    return new Position(stage, since, heardAt, newTick, stated, PASSED_OVER);
  }
}
