package dev.tandem.server.access;

import dev.tandem.files.UserError;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.util.AdvancedTlsX509KeyManager;
import io.grpc.util.AdvancedTlsX509TrustManager;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * The server's certificate, and the authority that vouches for clients, kept up with their files.
 */
public final class Tls {
  private final AdvancedTlsX509KeyManager identity = new AdvancedTlsX509KeyManager();
  private final @Nullable AdvancedTlsX509TrustManager clients;

  private Tls(@Nullable AdvancedTlsX509TrustManager clients) {
    this.clients = clients;
  }

  /** Reads the files now and whenever they are renewed; new connections get the new version. */
  public static Tls load(
      Path certificate, Path key, @Nullable Path clientAuthority, FileWatcher watcher) {
    Tls tls = new Tls(clientAuthority == null ? null : trust(clientAuthority, watcher));
    watcher.watch(
        "tls_cert",
        List.of(certificate, key),
        () -> {
          X509Certificate[] chain =
              UserError.about(certificate, () -> Pem.certificates(certificate));
          tls.identity.updateIdentityCredentials(
              chain, UserError.about(key, () -> Pem.keyOf(chain[0], key)));
        });
    return tls;
  }

  /** Whether clients must present a certificate. */
  public boolean isMutual() {
    return clients != null;
  }

  public ServerCredentials grpcCredentials() {
    TlsServerCredentials.Builder credentials =
        TlsServerCredentials.newBuilder().keyManager(identity);
    if (clients != null) {
      credentials.trustManager(clients).clientAuth(TlsServerCredentials.ClientAuth.REQUIRE);
    }
    return credentials.build();
  }

  /** For the HTTP port, which must itself ask for a client's certificate when TLS is mutual. */
  public SSLContext sslContext() {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          new KeyManager[] {identity}, clients == null ? null : new TrustManager[] {clients}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK has no TLS", e);
    }
  }

  private static AdvancedTlsX509TrustManager trust(Path authority, FileWatcher watcher) {
    AdvancedTlsX509TrustManager clients;
    try {
      clients =
          AdvancedTlsX509TrustManager.newBuilder()
              .setVerification(
                  AdvancedTlsX509TrustManager.Verification.CERTIFICATE_ONLY_VERIFICATION)
              .build();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK has no TLS", e);
    }
    watcher.watch(
        "tls_client_ca",
        List.of(authority),
        () -> {
          try {
            clients.updateTrustCredentials(
                UserError.about(authority, () -> Pem.certificates(authority)));
          } catch (GeneralSecurityException | IOException e) {
            throw new UserError("cannot trust " + authority + ": " + e.getMessage(), e)
                .about(authority);
          }
        });
    return clients;
  }
}
