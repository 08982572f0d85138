package dev.tandem.server.access;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.tandem.files.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Loads secrets again when their files change. It compares contents, which also catches the swapped
 * symbolic links that Kubernetes and certbot use.
 */
public final class FileWatcher implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(FileWatcher.class.getName());

  private final Duration interval;
  private final Map<String, Boolean> failing = new ConcurrentHashMap<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setNameFormat("tandem-watcher").setDaemon(true).build());

  public FileWatcher(Duration interval) {
    this.interval = interval;
  }

  /** For each setting that is watched, whether its files as they are now cannot be loaded. */
  public Map<String, Boolean> failing() {
    return Map.copyOf(failing);
  }

  /**
   * Runs {@code load} now, and after each change. A later failure leaves the last load in force,
   * and is tried again, since its cause may not be in the files.
   */
  void watch(String setting, List<Path> files, Runnable load) {
    AtomicReference<HashCode> seen = new AtomicReference<>(fingerprint(files));
    load.run();
    failing.put(setting, false);
    Runnable check =
        () -> {
          HashCode latest = fingerprint(files);
          boolean changed = !latest.equals(seen.getAndSet(latest));
          if (changed || failing.getOrDefault(setting, false)) {
            failing.put(setting, !reload(files, load, changed ? WARNING : DEBUG));
          }
        };
    long millis = interval.toMillis();
    var unused = timer.scheduleWithFixedDelay(check, millis, millis, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private static boolean reload(List<Path> files, Runnable load, System.Logger.Level onFailure) {
    try {
      load.run();
      LOG.log(INFO, "Reloaded " + files);
      return true;
    } catch (RuntimeException e) {
      LOG.log(onFailure, "Keeping the last good version of " + files + ": " + e.getMessage());
      return false;
    }
  }

  private static HashCode fingerprint(List<Path> files) {
    Hasher hasher = Hashing.sha256().newHasher();
    for (Path file : files) {
      try (InputStream in = Files.newInputStream(file)) {
        hasher.putBytes(in.readNBytes(TextFile.MAX_BYTES + 1));
      } catch (IOException e) {
        hasher.putBoolean(false);
      }
    }
    return hasher.hash();
  }
}
