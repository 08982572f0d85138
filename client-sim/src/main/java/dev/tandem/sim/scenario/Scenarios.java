package dev.tandem.sim.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import dev.tandem.api.Name;
import dev.tandem.files.TextFile;
import dev.tandem.files.UserError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Finds a scenario by name or path. Iterating gives the names of the built-in ones. */
public final class Scenarios implements Iterable<String> {
  private static final List<String> BUILT_IN =
      List.of(
          "paper",
          "strong-bot",
          "weak-bot",
          "medium",
          "llm-bots",
          "bot-worsens",
          "bot-improves",
          "two-bots");

  /** One of the scenarios that come with Tandem. */
  public static Scenario builtIn(String name) {
    return ScenarioFile.parse(resource(name + ".yaml"));
  }

  /** A built-in scenario, or else a file. What had to be assumed of a file goes to {@code warn}. */
  public static Scenario find(String nameOrFile, Consumer<List<String>> warn) {
    String name = Name.of(nameOrFile).key();
    if (BUILT_IN.contains(name)) {
      return builtIn(name);
    }
    try {
      Path file = Path.of(nameOrFile);
      if (Files.exists(file)) {
        TextFile text = TextFile.read(file);
        if (text.guessedCodePage()) {
          warn.accept(
              List.of(file + " was read as windows-1252. If names look wrong, save it as UTF-8."));
        }
        return ScenarioFile.parse(text);
      }
    } catch (InvalidPathException e) {
      throw new UserError("cannot read " + e.getMessage(), e);
    }
    throw new UserError(
        "'%s' is neither a file nor a built-in scenario (%s)"
            .formatted(nameOrFile, String.join(", ", BUILT_IN)));
  }

  @Override
  public Iterator<String> iterator() {
    return BUILT_IN.iterator();
  }

  private static TextFile resource(String name) {
    URL url = Objects.requireNonNull(Scenarios.class.getResource(name), name);
    try {
      return TextFile.of(name, Resources.toString(url, UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
