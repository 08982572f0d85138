package dev.tandem.cli.operator;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.concurrent.TimeUnit.HOURS;

import com.google.protobuf.Struct;
import com.google.protobuf.util.Structs;
import com.google.protobuf.util.Values;
import dev.tandem.connection.Connection;
import dev.tandem.files.UserError;
import dev.tandem.v1.ExportDeskRequest;
import dev.tandem.v1.ExportDeskResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tandem desk export}. */
@Command(
    name = "export",
    description = "Save a whole desk to a file, while it goes on working.",
    footer = {"", "Example:", "  tandem desk export support support.tandem"})
final class DeskExport extends ServerCommand {
  @Parameters(index = "0", paramLabel = "DESK", description = "The desk's name.")
  private String desk = "";

  @Parameters(index = "1", paramLabel = "FILE", description = "The file to write.")
  private Path file = Path.of("");

  @Option(names = "--force", description = "Replace the file if it exists.")
  private boolean force;

  @Override
  void run(Connection server) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new UserError("cannot write " + file + ": it is a folder or a device, not a file");
    }
    if (Files.exists(file) && !force) {
      throw new UserError(file + " exists already; give --force to replace it");
    }
    try {
      long bytes = save(server);
      Struct answer = Structs.of("file", Values.of(file.toString()));
      print(
          answer,
          terminal ->
              terminal.line("Saved desk '%s' to %s (%s bytes).".formatted(desk, file, bytes)));
    } catch (IOException e) {
      throw UserError.cannot("write", file, e);
    }
  }

  /** The file gets its name only once it is whole and on the disk. Only its owner can read it. */
  private long save(Connection server) throws IOException {
    Path partial = Files.createTempFile(file.toAbsolutePath().getParent(), ".tandem-", ".part");
    partial.toFile().deleteOnExit(); // For Ctrl-C, which skips the finally block.
    try {
      download(server, partial);
      return Files.size(force ? Files.move(partial, file, ATOMIC_MOVE) : Files.move(partial, file));
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private void download(Connection server, Path partial) throws IOException {
    Iterator<ExportDeskResponse> pieces =
        server
            .adminService()
            .withDeadlineAfter(1, HOURS)
            .exportDesk(ExportDeskRequest.newBuilder().setDesk(desk).build());
    try (FileChannel channel = FileChannel.open(partial, WRITE)) {
      OutputStream out = Channels.newOutputStream(channel);
      while (pieces.hasNext()) {
        pieces.next().getData().writeTo(out);
      }
      channel.force(true);
    }
  }
}
