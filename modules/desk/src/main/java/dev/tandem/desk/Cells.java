package dev.tandem.desk;

import dev.tandem.api.Memory;
import java.util.Arrays;
import java.util.Objects;

/** A {@link Memory} with one bank for the policy and one for its shadow; each sees only its own. */
final class Cells implements Memory {
  private static final double[] EMPTY = {};

  private final DeskState desk;
  private final Runnable onChange;
  double[] policy = EMPTY;
  double[] shadow = EMPTY;

  Cells(DeskState desk, Runnable onChange) {
    this.desk = desk;
    this.onChange = onChange;
  }

  @Override
  public double get(int cell) {
    double[] bank = desk.caller == Caller.SHADOW ? shadow : policy;
    return Objects.checkIndex(cell, CELLS) < bank.length ? bank[cell] : 0;
  }

  @Override
  public void set(int cell, double value) {
    Objects.checkIndex(cell, CELLS);
    switch (desk.caller) {
      case POLICY -> policy = put(policy, cell, value);
      case SHADOW -> shadow = put(shadow, cell, value);
      case READER -> throw new IllegalStateException("memory is read-only outside a decision");
    }
    onChange.run();
  }

  void clear(Caller owner) {
    if (owner == Caller.SHADOW) {
      shadow = EMPTY;
    } else {
      policy = EMPTY;
    }
    onChange.run();
  }

  private static double[] put(double[] bank, int cell, double value) {
    double[] roomy = cell < bank.length ? bank : Arrays.copyOf(bank, cell + 1);
    roomy[cell] = value;
    return roomy;
  }
}
