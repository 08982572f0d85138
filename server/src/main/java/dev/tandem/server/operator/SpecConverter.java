package dev.tandem.server.operator;

import dev.tandem.cli.PolicySpec;
import dev.tandem.v1.PolicyChoice;
import picocli.CommandLine.ITypeConverter;

/** Reads a SPEC on the command line. */
final class SpecConverter implements ITypeConverter<PolicyChoice> {
  @Override
  public PolicyChoice convert(String spec) {
    return PolicySpec.parse(spec);
  }
}
