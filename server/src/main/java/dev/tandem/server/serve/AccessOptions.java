package dev.tandem.server.serve;

import dev.tandem.files.TextFile;
import dev.tandem.files.UserError;
import dev.tandem.server.access.Access;
import dev.tandem.server.access.Authenticator;
import dev.tandem.server.access.FileWatcher;
import dev.tandem.server.access.Tls;
import dev.tandem.server.access.TokenFile;
import dev.tandem.server.access.Tokens;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code tandem serve} that say who may reach it. */
public final class AccessOptions {
  private static final String TOKENS_VARIABLE = "TANDEM_TOKENS";

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--tls-cert",
      paramLabel = "PEM",
      description = "Serve TLS with this certificate chain, reloaded when it is renewed.")
  private @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "PEM", description = "That certificate's private key.")
  private @Nullable Path key;

  @Option(
      names = "--tls-client-ca",
      paramLabel = "PEM",
      description = "Require client certificates signed by this authority.")
  private @Nullable Path clientAuthority;

  @Option(
      names = "--tokens",
      paramLabel = "FILE",
      description =
          "Require a bearer token from this YAML file, reloaded when it changes. Default: the same"
              + " YAML in TANDEM_TOKENS.")
  private @Nullable Path tokens;

  @Option(
      names = "--insecure",
      description = "Allow listening beyond loopback without both TLS and authentication.")
  private boolean insecure;

  public Access load(FileWatcher watcher) {
    Access access =
        new Access(
            address(),
            tls(watcher),
            UserError.about("--tokens", () -> authenticator(watcher)),
            watcher::failing);
    if (!access.isSafe() && !insecure) {
      throw new UserError(
              "--host %s is beyond loopback, so it needs TLS (--tls-cert, --tls-key) and authentication (--tokens or --tls-client-ca), or else --insecure"
                  .formatted(host))
          .about("--host");
    }
    return access;
  }

  @SuppressWarnings("AddressSelection") // A server binds to one address.
  private InetAddress address() {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new UserError("--host: '" + host + "' is not a known name or address", e)
          .about("--host");
    }
  }

  private @Nullable Tls tls(FileWatcher watcher) {
    if (certificate != null && key != null) {
      return Tls.load(certificate, key, clientAuthority, watcher);
    }
    if (certificate != null || key != null || clientAuthority != null) {
      throw new UserError("TLS needs both --tls-cert and --tls-key")
          .about(
              certificate != null ? "--tls-cert" : key != null ? "--tls-key" : "--tls-client-ca");
    }
    return null;
  }

  private Authenticator authenticator(FileWatcher watcher) {
    Path file = tokens;
    if (file == null) {
      String inline = System.getenv(TOKENS_VARIABLE);
      return inline == null
          ? Authenticator.OPEN
          : Tokens.parse(TextFile.of(TOKENS_VARIABLE, inline));
    }
    return TokenFile.load(file, watcher);
  }
}
