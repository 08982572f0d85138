package dev.tandem.api;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The values that a user gave for a policy's {@linkplain Parameter parameters}, all checked. */
public final class Arguments {
  private final Map<Name, String> given;
  private final Map<String, Estimator> estimators;

  private Arguments(Map<Name, String> given, Map<String, Estimator> estimators) {
    this.given = given;
    this.estimators = estimators;
  }

  /**
   * Checks values against the parameters that a policy declares. Tandem calls this; so can a test.
   *
   * @param estimators the installed estimators, by name
   * @throws IllegalArgumentException for an unknown parameter or a value out of range, with a
   *     message that says what is valid
   */
  public static Arguments parse(
      List<Parameter<?>> declared, Map<String, String> values, Map<String, Estimator> estimators) {
    Map<Name, String> given = new HashMap<>();
    values.forEach(
        (written, text) -> {
          Name name = Name.of(written);
          Parameter<?> parameter =
              declared.stream()
                  .filter(candidate -> candidate.matches(name))
                  .findFirst()
                  .orElseThrow(() -> unknown(name, declared));
          parameter.read(name.toString(), text, estimators);
          if (given.put(name, text) != null) {
            throw new IllegalArgumentException("parameter " + name + " is given twice");
          }
        });
    return new Arguments(given, estimators);
  }

  /** The value given, or else the default, if there is either. */
  public <T> Optional<T> find(Parameter<T> parameter) {
    return Optional.ofNullable(given.get(Name.of(parameter.name())))
        .or(parameter::defaultValue)
        .map(text -> parameter.read(parameter.name(), text, estimators));
  }

  /**
   * The value given, or else the default.
   *
   * @throws IllegalArgumentException when there is neither
   */
  public <T> T get(Parameter<T> parameter) {
    return find(parameter)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "parameter %s is required: %s"
                        .formatted(parameter.name(), parameter.validValues(estimators))));
  }

  /** The values given for a parameter that takes one for each type, by the type's name. */
  public <T> Map<Name, T> perType(Parameter<T> parameter) {
    Map<Name, T> values = new HashMap<>();
    given.forEach(
        (name, text) -> {
          if (parameter.isPerType() && parameter.matches(name)) {
            values.put(parameter.typeIn(name), parameter.read(name.toString(), text, estimators));
          }
        });
    return Map.copyOf(values);
  }

  private static IllegalArgumentException unknown(Name name, List<Parameter<?>> declared) {
    String valid =
        declared.isEmpty()
            ? "the policy takes none"
            : declared.stream().map(Parameter::name).collect(joining(", ", "valid are ", ""));
    return new IllegalArgumentException("unknown parameter '" + name + "'; " + valid);
  }
}
