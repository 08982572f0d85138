package dev.tandem.api;

/**
 * Numbers that a policy wants back on its next call. The desk saves them with everything else, so
 * they survive a restart and reach every replica. They are cleared when the desk changes to another
 * policy, and kept when only the parameters change.
 */
public interface Memory {
  /** Cells are numbered from 0 to one less than this. */
  int CELLS = 64;

  /** The number last put in {@code cell}, or 0. */
  double get(int cell);

  /** Puts a number in {@code cell}. */
  void set(int cell, double value);
}
