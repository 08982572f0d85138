package dev.tandem.sim.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.tandem.files.UserError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a simulation's files go. Files of the same names are replaced; others are left alone. */
public final class OutputFolder {
  private final Path folder;
  private final List<Path> inputs;

  private OutputFolder(Path folder, List<Path> inputs) {
    this.folder = folder;
    this.inputs = inputs;
  }

  /**
   * Makes the folder. Call this before simulating, so that a bad path does not cost the results.
   *
   * @param inputs files that must not be written over
   */
  public static OutputFolder create(Path folder, List<Path> inputs) {
    try {
      Files.createDirectories(folder);
      Files.delete(Files.createTempFile(folder, ".tandem", ".tmp"));
    } catch (FileAlreadyExistsException e) {
      throw new UserError("cannot write to " + folder + ": it is a file, not a folder", e);
    } catch (IOException e) {
      throw UserError.cannot("write to", folder, e);
    }
    return new OutputFolder(folder, List.copyOf(inputs));
  }

  public OutputFolder subfolder(String name) {
    return create(folder.resolve(name), inputs);
  }

  /** Writes {@code report.html} from one of the {@link Templates}, and gives its path. */
  public Path report(String template, DataRecord values) {
    return write("report.html", Templates.page(template, values));
  }

  /** Writes another file from one of them. */
  public Path text(String name, String template, DataRecord values) {
    return write(name, Templates.fill(template, values));
  }

  /** Writes {@code results.json}. */
  public void results(DataRecord results) {
    write("results.json", results.toJson());
  }

  /** Writes a chart to a file of its own, and gives its figure for the page. */
  public String plot(String name, Chart chart) {
    write(name + ".svg", chart.svg());
    return chart.figure();
  }

  /**
   * Renames a file of an earlier run that this one does not write, lest it be taken for this one's.
   * It is not deleted, since someone may have edited it.
   */
  public void setAside(String name) {
    Path file = folder.resolve(name);
    try {
      if (Files.isRegularFile(file) && inputAt(file).isEmpty()) {
        Files.move(file, unclaimed(folder.resolve(name + ".old")), REPLACE_EXISTING);
      }
    } catch (IOException e) {
      throw UserError.cannot("rename", file, e);
    }
  }

  /** Writes rows that all have the same fields. With no rows, the file is empty. */
  public Path csv(String name, Stream<DataRecord> rows) {
    Path file = folder.resolve(name + ".csv");
    try (CsvWriter writer =
        CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(unclaimed(file))) {
      Iterator<DataRecord> rest = rows.iterator();
      for (boolean first = true; rest.hasNext(); first = false) {
        DataRecord row = rest.next();
        if (first) {
          writer.writeRecord(row.names());
        }
        writer.writeRecord(row.cells());
      }
      return file;
    } catch (IOException | UncheckedIOException e) {
      throw UserError.cannot("write to", file, e);
    }
  }

  @Override
  public String toString() {
    return folder.toString();
  }

  private Path write(String name, String text) {
    Path file = folder.resolve(name);
    try {
      return Files.write(unclaimed(file), text.getBytes(UTF_8));
    } catch (IOException e) {
      throw UserError.cannot("write to", file, e);
    }
  }

  private Path unclaimed(Path file) throws IOException {
    Optional<Path> input = inputAt(file);
    if (input.isPresent()) {
      throw new UserError("the results would replace " + input.get() + "; give another --out");
    }
    return file;
  }

  private Optional<Path> inputAt(Path file) throws IOException {
    for (Path input : inputs) {
      if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
        return Optional.of(input);
      }
    }
    return Optional.empty();
  }
}
