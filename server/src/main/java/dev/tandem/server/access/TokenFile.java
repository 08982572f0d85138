package dev.tandem.server.access;

import dev.tandem.files.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The tokens in the last good version of a file.
 *
 * <p>A new version also applies to calls that are under way. A held poll that it no longer allows
 * gets no task, and ends with UNAUTHENTICATED or PERMISSION_DENIED; the other calls in its batch
 * keep their results. An export ends after the pieces that are already on their way, and other
 * streams as {@link GuardedStream} says.
 */
public final class TokenFile implements Authenticator {
  private record Verdict(Authenticator by, Optional<Grant> grant) {}

  private volatile Authenticator latest = authorization -> Optional.empty();

  private TokenFile() {}

  /** Reads the file now and whenever it changes. */
  public static TokenFile load(Path file, FileWatcher watcher) {
    TokenFile tokens = new TokenFile();
    watcher.watch(
        "tokens", List.of(file), () -> tokens.latest = Tokens.parse(TextFile.readUnicode(file)));
    return tokens;
  }

  @Override
  public Optional<Grant> authenticate(@Nullable String authorization) {
    return latest.authenticate(authorization);
  }

  /** Looks the token up once for each version, since every held poll asks ten times a second. */
  @Override
  public Supplier<Optional<Grant>> follow(@Nullable String authorization) {
    return new Supplier<>() {
      private volatile @Nullable Verdict last;

      @Override
      public Optional<Grant> get() {
        Authenticator tokens = latest;
        Verdict verdict = last;
        if (verdict == null || !verdict.by().equals(tokens)) {
          verdict = new Verdict(tokens, tokens.authenticate(authorization));
          last = verdict;
        }
        return verdict.grant();
      }
    };
  }
}
