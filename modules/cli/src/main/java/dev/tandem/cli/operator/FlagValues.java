package dev.tandem.cli.operator;

import com.google.protobuf.Descriptors.FieldDescriptor;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.contract.text.EnumText;
import dev.tandem.contract.text.PolicySpec;
import dev.tandem.contract.text.ServiceLevelText;
import dev.tandem.files.DurationText;
import dev.tandem.files.UserError;
import picocli.CommandLine.TypeConversionException;

/** Reads an option's value as the field that it is for. Limits are left to the server. */
final class FlagValues {
  private FlagValues() {}

  static Object parse(FieldDescriptor field, String text) {
    try {
      return switch (field.getJavaType()) {
        case STRING -> text;
        case INT -> Integer.parseInt(text);
        case LONG -> Long.parseLong(text);
        case DOUBLE -> Double.parseDouble(text);
        case ENUM -> EnumText.parse(field.getEnumType(), text);
        case MESSAGE ->
            switch (field.getMessageType().getName()) {
              case "Duration" -> ProtoTimes.toProto(DurationText.parse(text));
              case "PolicyChoice" -> PolicySpec.parse(text);
              case "ServiceLevel" -> ServiceLevelText.parse(text);
              case "ExpectedSuccessEntry" -> Guess.parse(text);
              default -> throw new IllegalStateException(field + " has no form on one line");
            };
        default -> throw new IllegalStateException(field + " is of a type that has no flag");
      };
    } catch (NumberFormatException e) {
      String kind =
          field.getJavaType() == FieldDescriptor.JavaType.DOUBLE ? "number" : "whole number";
      throw new TypeConversionException("'" + text + "' is not a " + kind);
    } catch (UserError e) {
      throw new TypeConversionException(e.getMessage());
    }
  }
}
