package dev.tandem.api;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sentence with figures in it. A desk keeps the reason for every task that it remembers, so the
 * two are held apart: use a constant template, and a reason costs a few bytes and no formatting.
 *
 * <pre>{@code
 * Reason.of("{} tasks wait and the bot resolves {}% of them.", waiting, 100 * rate)
 * }</pre>
 */
public final class Reason {
  private static final int MAX_LENGTH = 1000;
  private static final int MAX_FIGURES = 16;
  private static final MathContext THREE_DIGITS = new MathContext(3);

  private final String template;
  private final double[] figures;

  private Reason(String template, double[] figures) {
    this.template = template;
    this.figures = figures;
  }

  /**
   * A reason in which each <code>{}</code> stands for the next figure. Figures of 100 and more are
   * shown whole, and smaller ones to three significant digits.
   *
   * @throws IllegalArgumentException past 1,000 characters or 16 figures
   */
  public static Reason of(String template, double... figures) {
    if (template.length() > MAX_LENGTH || figures.length > MAX_FIGURES) {
      throw new IllegalArgumentException(
          "a reason holds at most " + MAX_LENGTH + " characters and " + MAX_FIGURES + " figures");
    }
    return new Reason(template, figures.clone());
  }

  /** The sentence with its figures left out. */
  public String template() {
    return template;
  }

  /** The figures, in order. */
  public double[] figures() {
    return figures.clone();
  }

  /** The sentence with its figures filled in. */
  @Override
  public String toString() {
    if (figures.length == 0) {
      return template;
    }
    StringBuilder text = new StringBuilder(template.length() + 4 * figures.length);
    int done = 0;
    for (double figure : figures) {
      int gap = template.indexOf("{}", done);
      if (gap < 0) {
        break;
      }
      // Copying a whole string is vectorised; appending a range of one is not.
      String words = template.substring(done, gap);
      appendFigure(text.append(words), figure);
      done = gap + 2;
    }
    String rest = template.substring(done);
    return text.append(rest).toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Reason reason
        && template.equals(reason.template)
        && Arrays.equals(figures, reason.figures);
  }

  @Override
  public int hashCode() {
    return 31 * template.hashCode() + Arrays.hashCode(figures);
  }

  /** By hand for everyday sizes, since every reply carries a reason and formatters are slow. */
  private static void appendFigure(StringBuilder text, double figure) {
    double size = Math.abs(figure);
    if (!Double.isFinite(size)) {
      text.append(figure);
      return;
    }
    if (size >= 1e15 || (size < 1e-9 && size > 0)) {
      text.append(BigDecimal.valueOf(figure).round(THREE_DIGITS).stripTrailingZeros());
      return;
    }
    long unit = 1;
    while (size > 0 && size * unit < 100) {
      unit *= 10;
    }
    long digits = Math.round(size * unit);
    if (figure < 0) {
      text.append('-');
    }
    text.append(digits / unit);
    long fraction = digits % unit;
    if (fraction > 0) {
      text.append('.');
      for (long place = unit / 10; fraction > 0; place /= 10) {
        text.append((char) ('0' + fraction / place));
        fraction %= place;
      }
    }
  }
}
