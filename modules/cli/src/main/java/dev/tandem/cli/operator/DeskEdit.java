package dev.tandem.cli.operator;

import dev.tandem.connection.Connection;
import dev.tandem.contract.text.DeclaredDesk;
import dev.tandem.files.TextFile;
import dev.tandem.files.YamlValue;
import dev.tandem.v1.Desk;
import io.grpc.StatusRuntimeException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * What {@code create} and {@code update} share: settings come from options, or from a file.
 *
 * <p>An {@code etag} in the file is ignored, so a saved desk can be applied at any time.
 */
abstract class DeskEdit extends ServerCommand {
  @Parameters(
      paramLabel = "DESK",
      arity = "0..1",
      description = "The desk's name. Default: the name in the file.")
  private @Nullable String name;

  @Option(
      names = "--file",
      paramLabel = "YAML",
      description = "All of the desk's settings, written as one desk of a configuration file.")
  private @Nullable Path file;

  private final DeskFlags flags = new DeskFlags();

  @Spec
  final void addFlags(CommandSpec command) {
    command.addArgGroup(flags.group());
  }

  /** Has the server take a change to the desk, and gives the settings that it then has. */
  abstract Desk send(Connection server, String name, UnaryOperator<Desk> change);

  Desk applyFlags(Desk.Builder desk) {
    flags.applyTo(desk);
    return desk.build();
  }

  boolean namesSettings() {
    return flags.anyGiven();
  }

  final boolean namesFile() {
    return file != null;
  }

  @Override
  void checkUsage() {
    if (name == null && file == null) {
      throw badUsage("give the desk's name, or --file");
    }
    if (file != null && namesSettings()) {
      throw badUsage("give the settings in --file or as options, not both");
    }
  }

  @Override
  final void run(Connection server) {
    Desk desk =
        file == null
            ? send(server, Objects.requireNonNull(name), present -> applyFlags(present.toBuilder()))
            : sendFile(server, file);
    print(desk, terminal -> terminal.facts(SettingsDisplay.of(desk)));
  }

  private Desk sendFile(Connection server, Path path) {
    DeclaredDesk declared =
        new DeclaredDesk(YamlValue.parse(TextFile.readUnicode(path)), Optional.ofNullable(name));
    try {
      return send(
          server,
          declared.settings().name().toString(),
          present -> declared.over(present).values());
    } catch (StatusRuntimeException e) {
      throw invalidField(e).<RuntimeException>map(declared::locate).orElse(e);
    }
  }
}
