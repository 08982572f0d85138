package dev.tandem.api;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One setting of a policy. Declare it as a constant, list it in {@link PolicyProvider#parameters}
 * and read it from the {@link Arguments}.
 *
 * <pre>{@code
 * static final Parameter<Double> SHARE =
 *     Parameter.number("share", "The chance that a task goes to the bot.", 0, 1).withDefault("0.5");
 * }</pre>
 *
 * @param <T> what a value is read as
 */
public final class Parameter<T> {
  private final String name;
  private final String description;
  private final Syntax<T> syntax;
  private final @Nullable String defaultValue;
  private final String defaultDescription;

  /** How values are read, and how to tell a person so. Both may depend on the estimators. */
  private record Syntax<T>(
      Function<Map<String, Estimator>, String> valid,
      BiFunction<String, Map<String, Estimator>, Optional<T>> reader) {}

  private Parameter(
      String name,
      String description,
      Syntax<T> syntax,
      @Nullable String defaultValue,
      String defaultDescription) {
    this.name = name;
    this.description = description;
    this.syntax = syntax;
    this.defaultValue = defaultValue;
    this.defaultDescription = defaultDescription;
  }

  /**
   * A parameter of any kind. A name that ends in a dot, such as {@code "p."}, takes one value for
   * each type: {@code p.billing}, {@code p.outage}.
   *
   * @param validValues completes the sentence "It must be ..."
   * @param reader gives nothing for a value that is not valid
   */
  public static <T> Parameter<T> of(
      String name, String description, String validValues, Function<String, Optional<T>> reader) {
    Syntax<T> syntax = new Syntax<>(unused -> validValues, (text, unused) -> reader.apply(text));
    return new Parameter<>(name, description, syntax, null, "");
  }

  /** A number from {@code min} to {@code max}, both included. */
  public static Parameter<Double> number(String name, String description, double min, double max) {
    String valid = "a number from " + plain(min) + " to " + plain(max);
    return number(name, description, valid, value -> value >= min && value <= max);
  }

  /** A finite number that passes a test, which {@code validValues} puts in words. */
  public static Parameter<Double> number(
      String name, String description, String validValues, DoublePredicate test) {
    return of(name, description, validValues, text -> decimal(text).filter(test::test));
  }

  /** One of the installed {@linkplain Estimator estimators}, by name. */
  public static Parameter<Estimator> estimator(String name, String description) {
    Syntax<Estimator> syntax =
        new Syntax<>(
            estimators -> "one of " + String.join(", ", estimators.keySet()),
            (text, estimators) -> Optional.ofNullable(estimators.get(Name.of(text).key())));
    return new Parameter<>(name, description, syntax, null, "");
  }

  /** This parameter with a value, spelled as a user would, that applies when none is given. */
  public Parameter<T> withDefault(String value) {
    return new Parameter<>(name, description, syntax, value, value);
  }

  /** This parameter with words for a default that the policy works out itself. */
  public Parameter<T> withComputedDefault(String words) {
    return new Parameter<>(name, description, syntax, null, words);
  }

  /** The name that users give, with {@code <type>} standing for a type's name. */
  public String name() {
    return isPerType() ? name + "<type>" : name;
  }

  /** What the parameter means. */
  public String description() {
    return description;
  }

  /** What applies when no value is given, for a person to read. Empty when nothing does. */
  public String defaultDescription() {
    return defaultDescription;
  }

  /** What may be given, for a person to read, with the given estimators installed by name. */
  public String validValues(Map<String, Estimator> estimators) {
    return syntax.valid().apply(estimators);
  }

  boolean isPerType() {
    return name.endsWith(".");
  }

  boolean matches(Name given) {
    String own = Name.of(name).key();
    return isPerType()
        ? given.key().startsWith(own) && given.key().length() > own.length()
        : given.key().equals(own);
  }

  Name typeIn(Name given) {
    return Name.of(given.toString().substring(name.length()));
  }

  Optional<String> defaultValue() {
    return Optional.ofNullable(defaultValue);
  }

  T read(String givenAs, String text, Map<String, Estimator> estimators) {
    return syntax
        .reader()
        .apply(text.strip(), estimators)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "parameter %s must be %s, not '%s'"
                        .formatted(givenAs, validValues(estimators), text)));
  }

  /** Stricter than {@link Double#parseDouble}, which takes "NaN", "1f" and hexadecimal. */
  private static Optional<Double> decimal(String text) {
    try {
      return Optional.of(new BigDecimal(text).doubleValue()).filter(Double::isFinite);
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  private static String plain(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }
}
