package dev.tandem.contract.text;

import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import dev.tandem.files.UserError;
import java.util.List;
import java.util.Locale;

/** A value of one of the contract's enums as a word: {@code RENEWAL_MONTHLY} is "monthly". */
public final class EnumText {
  private EnumText() {}

  /**
   * Reads the word, or the full name that JSON has, in any letter case.
   *
   * @throws UserError with a message for the user
   */
  public static EnumValueDescriptor parse(EnumDescriptor type, String written) {
    String text = written.strip().replaceAll("[- ]", "_");
    for (EnumValueDescriptor value : type.getValues()) {
      if (text.equalsIgnoreCase(value.getName())
          || format(value).equalsIgnoreCase(text.replace('_', '-'))) {
        return value;
      }
    }
    List<String> words = type.getValues().stream().skip(1).map(EnumText::format).toList();
    throw new UserError("'" + written + "' is not one of " + words);
  }

  /** The word that {@link #parse} reads as this value. */
  public static String format(EnumValueDescriptor value) {
    int prefix = value.getType().getValues().get(0).getName().indexOf("UNSPECIFIED");
    return value.getName().substring(prefix).replace('_', '-').toLowerCase(Locale.ROOT);
  }
}
