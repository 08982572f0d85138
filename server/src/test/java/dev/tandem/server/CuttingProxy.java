package dev.tandem.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicBoolean;

/** Stands before PostgreSQL, and on request loses its answer to the next commit that wrote. */
final class CuttingProxy implements AutoCloseable {
  final AtomicBoolean loseNextCommit = new AtomicBoolean();
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

  CuttingProxy(int databasePort) throws IOException {
    inBackground(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Socket database = new Socket(InetAddress.getLoopbackAddress(), databasePort);
            inBackground(() -> copy(client, database, false));
            inBackground(() -> copy(database, client, true));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private void copy(Socket from, Socket to, boolean answers) throws IOException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] buffer = new byte[65_536];
      boolean wrote = false;
      for (int length; (length = from.getInputStream().read(buffer)) >= 0; ) {
        String text = new String(buffer, 0, length, ISO_8859_1);
        if (answers && wrote && text.contains("COMMIT") && loseNextCommit.getAndSet(false)) {
          return;
        }
        wrote = text.contains("INSERT 0 1") || (wrote && !text.contains("COMMIT"));
        to.getOutputStream().write(buffer, 0, length);
      }
    }
  }

  private interface Pump {
    void run() throws IOException;
  }

  private static void inBackground(Pump pump) {
    Thread thread =
        new Thread(
            () -> {
              try {
                pump.run();
              } catch (IOException closed) {
                // How every pump ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
