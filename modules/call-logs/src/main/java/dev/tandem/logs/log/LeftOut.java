package dev.tandem.logs.log;

import com.google.common.primitives.ImmutableLongArray;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The rows of a log that were not used, by reason and file. */
public final class LeftOut {
  private static final int LINES_SHOWN = 5;

  /** What is wrong with a row. */
  public enum Fault {
    /** Nothing: it is no call, or was not wanted. */
    NONE,
    /** It does not say when it came. */
    NO_TIME,
    /** It gives the day, but no time of day. */
    DATE_ALONE,
    /** It has no work, as when the caller hung up or the ticket is still open. */
    NO_WORK,
    /** Another cell has no value. */
    BLANK,
    /** It holds something that cannot be read. */
    MISSPELLED
  }

  /** Why rows of a file were left out. */
  public record Cause(String file, String reason, Fault fault) {}

  /**
   * The rows left out for one cause.
   *
   * @param example the first cell at fault, or nothing
   */
  public record Group(Cause cause, String example, ImmutableLongArray lines) {
    /** The count, the reason and the first few lines. */
    String summary(boolean namingTheFile) {
      int count = lines.length();
      return String.format(
          Locale.ROOT,
          "Left out %,d %s%s: %s (%s %s%s%s).",
          count,
          count == 1 ? "row" : "rows",
          namingTheFile ? " of " + cause.file() : "",
          cause.reason(),
          count == 1 ? "line" : "lines",
          lines.stream()
              .limit(LINES_SHOWN)
              .mapToObj(Long::toString)
              .collect(Collectors.joining(", ")),
          count > LINES_SHOWN ? ", ..." : "",
          example.isEmpty() ? "" : "; such as '%.60s'".formatted(example));
    }
  }

  private record GroupBuilder(String example, ImmutableLongArray.Builder lines) {}

  private final Map<Cause, GroupBuilder> byCause = new LinkedHashMap<>();
  private final boolean severalFiles;

  public LeftOut(int files) {
    severalFiles = files > 1;
  }

  public void add(Cause cause, long line, String example) {
    byCause
        .computeIfAbsent(cause, unused -> new GroupBuilder(example, ImmutableLongArray.builder()))
        .lines()
        .add(line);
  }

  public List<Group> groups() {
    return byCause.entrySet().stream()
        .map(e -> new Group(e.getKey(), e.getValue().example(), e.getValue().lines().build()))
        .toList();
  }

  /** A sentence for each cause. */
  public List<String> summary() {
    return groups().stream().map(group -> group.summary(severalFiles)).toList();
  }

  public long rows() {
    return groups().stream().mapToLong(group -> group.lines().length()).sum();
  }

  /** The groups that could not be read, the largest first. */
  public List<Group> faults() {
    return groups().stream()
        .filter(group -> group.cause().fault() != Fault.NONE)
        .sorted(Comparator.comparingInt(group -> -group.lines().length()))
        .toList();
  }
}
