package dev.tandem.server.access;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds who is calling, on gRPC and on HTTP alike. */
public interface Authenticator {
  /** For a server with no tokens. */
  Authenticator OPEN = authorization -> Optional.of(Grant.EVERYTHING);

  /** The grant for an Authorization header, or nothing when it is missing or wrong. */
  Optional<Grant> authenticate(@Nullable String authorization);

  /** The same for a call that lasts: each {@code get} answers as of that moment. */
  default Supplier<Optional<Grant>> follow(@Nullable String authorization) {
    return () -> authenticate(authorization);
  }
}
