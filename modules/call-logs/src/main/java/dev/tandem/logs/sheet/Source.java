package dev.tandem.logs.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteSource;
import dev.tandem.files.UserError;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The rows of one table, which can be streamed several times. It need not be closed. */
public abstract class Source {
  private final String name;
  private final List<ReadingProblem> notes = new ArrayList<>();

  Source(String name) {
    this.name = name;
  }

  /** The tables in a file or a pipe: one, unless it is a zip of several. */
  public static List<Source> open(Path file, SourceOptions options) {
    try {
      return Unpacker.tables(file, options);
    } catch (IOException e) {
      throw UserError.cannot("read", file, e);
    }
  }

  /** The table in a file that must hold just one. */
  public static Source only(Path file, SourceOptions options) {
    List<Source> sources = open(file, options);
    if (sources.size() > 1) {
      throw new UserError(
          "%s holds %s tables; unpack it and give one of them".formatted(file, sources.size()));
    }
    return sources.get(0);
  }

  /** A table that is already in memory. */
  public static Source of(String name, String text) {
    try {
      return new TextSource(name, ByteSource.wrap(text.getBytes(UTF_8)), Optional.empty());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What to call it in a message. */
  public final String name() {
    return name;
  }

  /** What was guessed, chosen or skipped. They are complete once it has been read. */
  public List<ReadingProblem> notes() {
    return List.copyOf(notes);
  }

  final void note(String sentence, Remedy... remedies) {
    notes.add(ReadingProblem.warning(sentence, remedies));
  }

  /** The way to read it that shows the most of these keys of headings, if it has any rows. */
  abstract Optional<Layout> layout(Set<String> expected);
}
