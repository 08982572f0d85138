package dev.tandem.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.v1.DecideRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SyncedLogTest {
  @Test
  void aGroupIsWrittenWholeBeforeAnyOfItIsAnswered(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("log");
    List<DecideRequest> requests = List.of(to("first"), to("long".repeat(2_000)), to("last"));
    List<DecideRequest> answered = new ArrayList<>();
    try (SyncedLog log = new SyncedLog(file, 4, Runnable::run)) {
      requests.forEach(request -> log.append(request, () -> answered.add(request)));
      assertThat(answered).isEmpty();
      log.commit();
    }

    assertThat(answered).isEqualTo(requests);
    try (InputStream written = Files.newInputStream(file)) {
      for (DecideRequest request : requests) {
        assertThat(DecideRequest.parseDelimitedFrom(written)).isEqualTo(request);
      }
    }
  }

  @Test
  void aFullFileIsReusedAndDoesNotGrow(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("log");
    try (SyncedLog log = new SyncedLog(file, 2, Runnable::run)) {
      long size = Files.size(file);
      for (String desk : List.of("a", "b", "c")) {
        log.append(to(desk), () -> {});
        log.commit();
      }
      assertThat(file).hasSize(size);
    }

    try (InputStream written = Files.newInputStream(file)) {
      assertThat(DecideRequest.parseDelimitedFrom(written)).isEqualTo(to("c"));
    }
  }

  private static DecideRequest to(String desk) {
    return DecideRequest.newBuilder().setDesk(desk).build();
  }
}
