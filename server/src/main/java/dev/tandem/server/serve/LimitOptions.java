package dev.tandem.server.serve;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import dev.tandem.server.desks.Limits;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** How a server is divided among its desks. */
final class LimitOptions {
  @Option(
      names = "--desk-share",
      converter = ShareConverter.class,
      paramLabel = "SHARE",
      description =
          "The most that one desk among others may take of the memory for desks, and of the held polls. Default: 0.5.")
  private double deskShare = Limits.DESK_SHARE;

  @Option(
      names = "--metrics-desks",
      converter = CountConverter.class,
      paramLabel = "N",
      description =
          "How many desks have their figures in /metrics. All have their troubles. Default: 1000.")
  private int desksInMetrics = Limits.DESKS_IN_METRICS;

  /** For tests, in which desks must be dropped and loaded all the time. */
  @Option(names = "--loaded-desks", hidden = true)
  private int loadedDesks = Integer.MAX_VALUE;

  Limits limits() {
    return Limits.standard().with(deskShare, loadedDesks, desksInMetrics);
  }

  static final class ShareConverter implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      Double share = Doubles.tryParse(text);
      if (share == null || !(share >= 0.01 && share <= 1)) {
        throw new TypeConversionException("must be from 0.01 to 1, not '" + text + "'");
      }
      return share;
    }
  }

  static final class CountConverter implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      Integer count = Ints.tryParse(text);
      if (count == null || count < 0) {
        throw new TypeConversionException("must be a whole number from 0, not '" + text + "'");
      }
      return count;
    }
  }
}
