package dev.tandem.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Task;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashIT {
  @TempDir Path data;

  @Test
  void killsUnderLoadLoseNoAcknowledgedCall() throws Exception {
    List<ServerProcess> server = new CopyOnWriteArrayList<>(List.of(start()));
    Random random = new Random(1);
    int kills = Tandem.THOROUGH ? 20 : 3;
    try (Crowd crowd = new Crowd(server, 20 * kills)) {
      for (int kill = 0; kill < kills; kill++) {
        crowd.awaitAnswers(20 + random.nextInt(200));
        server.get(0).close();
        server.set(0, start());
      }
      crowd.finishAndCheck();
    } finally {
      server.get(0).close();
    }
  }

  /** A limit on the size of the server's files makes its writes fail as a full disk does. */
  @Test
  void aFullDiskIsUnavailableUntilThereIsRoomAgain() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/prlimit")), "needs prlimit");
    AtomicInteger acknowledged = new AtomicInteger();
    try (ServerProcess server = start()) {
      server
          .admin()
          .createDesk(
              CreateDeskRequest.newBuilder().setDesk(Desk.newBuilder().setName("d")).build());
      limitFileSize(server, "200000");
      assertThatThrownBy(
              () -> {
                while (acknowledged.get() < 1_000) {
                  route(server, acknowledged.get());
                  acknowledged.incrementAndGet();
                }
              })
          .hasMessageStartingWith("UNAVAILABLE");
      assertThat(server.policy().snapshot(Crowd.SNAPSHOT).getTasks()).isEqualTo(acknowledged.get());

      limitFileSize(server, "unlimited");
      route(server, acknowledged.getAndIncrement());
    }
    try (ServerProcess server = start()) {
      assertThat(server.policy().snapshot(Crowd.SNAPSHOT).getTasks()).isEqualTo(acknowledged.get());
    }
  }

  private ServerProcess start() {
    return ServerProcess.start("--data", data);
  }

  private static void route(ServerProcess server, int task) {
    server
        .policy()
        .decide(
            DecideRequest.newBuilder()
                .setDesk("d")
                .setTask(Task.newBuilder().setId("t" + task).setType("billing"))
                .build());
  }

  private static void limitFileSize(ServerProcess server, String bytes) {
    ProcessBuilder limit =
        new ProcessBuilder("prlimit", "--pid=" + server.pid(), "--fsize=" + bytes + ":");
    assertThat(Tandem.run(limit).exitCode()).isZero();
  }
}
