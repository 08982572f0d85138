package dev.tandem.desk;

import dev.tandem.api.BotView;
import dev.tandem.api.Memory;
import dev.tandem.api.Name;

/** One bot's record on one type. */
final class BotState implements BotView {
  private final Name name;
  private double cost;
  final TypeState type;
  final Cells memory;

  double exposure;
  long successes;
  double spend;
  int inFlight;

  BotState(Name name, TypeState type) {
    this.name = name;
    this.type = type;
    this.memory = type.newMemory();
  }

  BotState offeredAt(double cost) {
    this.cost = cost;
    return this;
  }

  void learn(double effort, boolean resolved, double paid) {
    exposure += effort;
    successes += resolved ? 1 : 0;
    spend += paid;
    type.unsaved = true;
  }

  void withdrawSuccess() {
    successes--;
    type.unsaved = true;
  }

  @Override
  public Name name() {
    return name;
  }

  @Override
  public double cost() {
    return cost;
  }

  @Override
  public double exposure() {
    return exposure;
  }

  @Override
  public long successes() {
    return successes;
  }

  @Override
  public double spend() {
    return spend;
  }

  @Override
  public int inFlight() {
    return inFlight;
  }

  @Override
  public Memory memory() {
    return memory;
  }
}
