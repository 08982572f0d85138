package dev.tandem.deploy.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import com.google.common.io.Resources;
import dev.tandem.deploy.ServerProcess;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A packaged server that can be killed and started again, with its own links to the database. */
final class Replica implements AutoCloseable {
  final String name;
  private final int loadedDesks;
  private final Path log;
  private final List<Link> links = new ArrayList<>();
  private Link toPrimary;
  private volatile ServerProcess server;
  private boolean running;
  private URI readiness;

  /**
   * @param addresses 1 for an address that follows the primary, or 2 for a URL that lists both
   *     database servers, whose roles swap at each failover
   * @param loadedDesks how many it may keep in memory
   */
  Replica(String name, int addresses, int loadedDesks, Path folder) throws IOException {
    this.loadedDesks = loadedDesks;
    this.name = name;
    this.log = folder.resolve(name + ".log");
    while (links.size() < addresses) {
      links.add(new Link());
    }
  }

  void route(int failovers, int primary, int standby) throws IOException {
    toPrimary = links.get(failovers % links.size());
    for (Link link : links) {
      link.leadTo(link.equals(toPrimary) ? primary : standby);
    }
  }

  Link toPrimary() {
    return toPrimary;
  }

  void setSilent(boolean silent) {
    links.forEach(link -> link.setSilent(silent));
  }

  void start() throws IOException {
    String store = Database.url(links.stream().map(Link::port).toList());
    server = ServerProcess.start("--store", store, "--http-port", 0, "--loaded-desks", loadedDesks);
    running = true;
    String announcement = server.nextLine();
    readiness = URI.create(announcement.substring(announcement.indexOf("http"))).resolve("/readyz");
  }

  /** Sends SIGKILL. */
  void kill() throws IOException {
    if (running) {
      running = false;
      try (ServerProcess victim = server) {
        Files.writeString(log, victim.log() + Time.now() + " killed\n", CREATE, APPEND);
      }
    }
  }

  ServerProcess server() {
    return server;
  }

  /** How often it has dropped a desk since it started. Asking freshens its copies of them all. */
  long drops() throws IOException {
    return Resources.readLines(readiness.resolve("/metrics").toURL(), UTF_8).stream()
        .filter(line -> line.startsWith("tandem_desks_dropped_total"))
        .mapToLong(line -> (long) Double.parseDouble(line.substring(line.indexOf(' '))))
        .sum();
  }

  boolean isReady() throws IOException {
    return probe(Time.PATIENCE) == HttpURLConnection.HTTP_OK;
  }

  /** Takes that long to say no. */
  boolean answersWithin(Duration limit) throws IOException {
    try {
      probe(limit);
      return true;
    } catch (SocketTimeoutException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    kill();
    for (Link link : links) {
      link.close();
    }
  }

  private int probe(Duration limit) throws IOException {
    HttpURLConnection request = (HttpURLConnection) readiness.toURL().openConnection();
    request.setReadTimeout((int) limit.toMillis());
    try {
      return request.getResponseCode();
    } finally {
      request.disconnect();
    }
  }
}
