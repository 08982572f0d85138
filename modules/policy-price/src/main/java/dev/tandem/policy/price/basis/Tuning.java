package dev.tandem.policy.price.basis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A value for each {@link Constant}, and the margin that the desk's owner chose. */
@SuppressWarnings("EnumOrdinal") // Each decision reads dozens.
public final class Tuning {
  public static final Tuning STANDARD =
      new Tuning(Arrays.stream(Constant.values()).mapToDouble(Constant::standard).toArray(), 0);

  private final double[] values;
  private final double margin;

  private Tuning(double[] values, double margin) {
    this.values = values;
    this.margin = margin;
  }

  /** The constants that can take a part out of the policy. */
  public static List<Constant> parts() {
    return Stream.of(Constant.values()).filter(it -> it.off() != it.standard()).toList();
  }

  public double of(Constant constant) {
    return values[constant.ordinal()];
  }

  public Tuning with(Constant constant, double value) {
    double[] changed = values.clone();
    changed[constant.ordinal()] = value;
    return new Tuning(changed, margin);
  }

  /** The share by which every goal is to be beaten. */
  public double margin() {
    return margin;
  }

  public Tuning withMargin(double margin) {
    return new Tuning(values, margin);
  }
}
