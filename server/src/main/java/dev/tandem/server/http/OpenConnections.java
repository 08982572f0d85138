package dev.tandem.server.http;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.Channel;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Future;

/**
 * Bounds how many connections are open, and for how long. When full it drops the oldest rather than
 * refusing the newest, so that idle clients cannot lock a probe out. Used on one event loop.
 */
final class OpenConnections {
  private static final int MAX_OPEN = 256;
  private static final int LIFETIME_SECONDS = 30;

  private final Set<Channel> oldestFirst = new LinkedHashSet<>();

  void add(Channel connection) {
    if (oldestFirst.size() >= MAX_OPEN) {
      drop(oldestFirst.iterator().next());
    }
    oldestFirst.add(connection);
    Future<?> expiry =
        connection.eventLoop().schedule(() -> drop(connection), LIFETIME_SECONDS, SECONDS);
    var unused =
        connection
            .closeFuture()
            .addListener(
                closed -> {
                  expiry.cancel(false);
                  oldestFirst.remove(connection);
                });
  }

  private void drop(Channel connection) {
    oldestFirst.remove(connection);
    var unused = connection.close();
  }
}
