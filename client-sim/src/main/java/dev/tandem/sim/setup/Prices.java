package dev.tandem.sim.setup;

import dev.tandem.files.Numerals;
import java.util.OptionalDouble;

/**
 * What the user has said of money.
 *
 * @param currency a sign or a code, or empty
 * @param wage for an agent's hour
 */
public record Prices(String currency, OptionalDouble wage) {
  /** A total, whose cents matter only if it is small. */
  public String total(double amount) {
    boolean whole = amount == 0 || Math.abs(amount) >= 10;
    return of(whole ? Numerals.fixed(amount, 0) : Numerals.money(amount), amount);
  }

  /** A price or a rate, whose fractions of a cent may matter. */
  public String price(double amount) {
    return of(Numerals.money(amount), amount);
  }

  private String of(String digits, double amount) {
    if (!Double.isFinite(amount)) {
      return digits;
    }
    String sign = currency.matches(".*\\p{L}") ? currency + " " : currency;
    return digits.startsWith("-") ? "-" + sign + digits.substring(1) : sign + digits;
  }
}
