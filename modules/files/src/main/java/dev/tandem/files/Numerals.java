package dev.tandem.files;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Locale;

/** Figures for a person to read, the same in every locale. One that does not exist is a dash. */
public final class Numerals {
  private static final String NONE = "-";

  private Numerals() {}

  /** With this many decimals, and grouped thousands. */
  public static String fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return NONE;
    }
    String text = String.format(Locale.ROOT, "%,." + decimals + "f", value);
    return text.matches("-[0.]+") ? text.substring(1) : text;
  }

  /** With as many decimals as its size calls for. */
  public static String number(double value) {
    double size = Math.abs(value);
    if (size < 1e-9) {
      return "0";
    }
    if (size < 10) {
      return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
    }
    return fixed(value, size < 1000 ? 1 : 0);
  }

  public static String percent(double share) {
    return Double.isFinite(share) ? fixed(100 * share, 1) + "%" : NONE;
  }

  /** A whole percentage, but never all or none: three failures in a thousand are not 100%. */
  public static String roughPercent(double share) {
    if (share >= 0.995 && share < 0.999_999) {
      return ">99%";
    }
    if (share > 0.000_001 && share < 0.005) {
      return "<1%";
    }
    return Double.isFinite(share) ? fixed(100 * share, 0) + "%" : NONE;
  }

  /** A goal, as it was written. */
  public static String exactPercent(double share) {
    return BigDecimal.valueOf(share).movePointRight(2).stripTrailingZeros().toPlainString() + "%";
  }

  /** With two decimals. Below 1 it keeps three digits, since a bot may cost 0.015 or 0.0004. */
  public static String money(double amount) {
    if (amount == 0 || !(Math.abs(amount) < 1)) {
      return fixed(amount, 2);
    }
    BigDecimal digits = new BigDecimal(amount, new MathContext(3)).stripTrailingZeros();
    return digits.setScale(Math.max(2, digits.scale())).toPlainString();
  }

  /** In the unit that suits it, to the precision that a glance needs. */
  public static String duration(double seconds) {
    if (!Double.isFinite(seconds)) {
      return NONE;
    }
    if (seconds > 0 && seconds < 0.1) {
      return Math.round(seconds * 1000) + " ms";
    }
    if (seconds < 120) {
      return rough(seconds) + " s";
    }
    if (seconds < 2 * 3600) {
      return rough(seconds / 60) + " min";
    }
    return seconds < 48 * 3600 ? rough(seconds / 3600) + " h" : rough(seconds / 86_400) + " d";
  }

  /** With one decimal below 10, and otherwise none. */
  public static String rough(double value) {
    return fixed(value, Math.abs(value) < 10 ? 1 : 0).replace(".0", "");
  }

  public static String seconds(double seconds) {
    return Double.isFinite(seconds) ? fixed(seconds, 1) + " s" : NONE;
  }

  /** A setting, without the decimals that a measurement would have. */
  public static String seconds(Duration duration) {
    return BigDecimal.valueOf(duration.toMillis(), 3).stripTrailingZeros().toPlainString() + " s";
  }

  /** In seconds, and if there are thousands of them, in hours or days as well. */
  public static String length(double seconds) {
    double hours = seconds / 3600;
    return seconds(seconds)
        + (hours >= 1
            ? " (" + (hours < 24 ? count(hours, "hour") : count(hours / 24, "day")) + ")"
            : "");
  }

  /** As an option takes it, in the largest unit of which it is a whole number. */
  public static String span(Duration duration) {
    long millis = duration.toMillis();
    if (millis == 0 || millis % 60_000 != 0) {
      return seconds(duration).replace(" ", "");
    }
    return millis % 3_600_000 == 0 ? duration.toHours() + "h" : duration.toMinutes() + "m";
  }

  /** With no decimals if it is whole. */
  public static String wholeOrNumber(double value) {
    return value == Math.rint(value) ? fixed(value, 0) : number(value);
  }

  /** "1 run", "2.5 agents". */
  public static String count(double count, String noun) {
    return wholeOrNumber(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String count(long count, String noun) {
    return count((double) count, noun);
  }

  /** With grouped thousands. */
  public static String count(long count) {
    return fixed((double) count, 0);
  }
}
