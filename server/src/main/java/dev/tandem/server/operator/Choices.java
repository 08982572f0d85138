package dev.tandem.server.operator;

import dev.tandem.api.Name;
import java.util.List;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an enum by the words that it prints as. Picocli's own error would list Java's too. */
abstract class Choices<E extends Enum<E>> implements ITypeConverter<E> {
  private final List<E> choices;

  Choices(Class<E> type) {
    this.choices = List.of(type.getEnumConstants());
  }

  @Override
  public final E convert(String text) {
    String word = Name.of(text).key().replace('_', '-');
    return choices.stream()
        .filter(choice -> choice.toString().equals(word))
        .findFirst()
        .orElseThrow(() -> new TypeConversionException("'" + text + "' is not one of " + choices));
  }
}
