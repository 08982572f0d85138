package dev.tandem.server;

import static dev.tandem.server.Wire.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.cli.Connection;
import dev.tandem.cli.ConnectionOptions;
import dev.tandem.cli.UserError;
import dev.tandem.server.access.Access;
import dev.tandem.server.access.Renewals;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.store.Store;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** The server's options against the commands' options, with certificates made on the spot. */
class TlsTest {
  @TempDir Path folder;
  private final Renewals renewals = new Renewals(Duration.ofMillis(20));
  private TestServer server;

  private record Identity(Path certificate, Path key) {}

  @AfterEach
  void stop() {
    renewals.close();
    if (server != null) {
      server.close();
    }
  }

  @ParameterizedTest
  @CsvSource({"RSA, true", "RSA, false", "EC, true", "EC, false"})
  void servesOnlyTlsWithEachCommonKindOfKey(String algorithm, boolean pkcs8) throws Exception {
    Identity own = identity("server", algorithm, pkcs8);
    serve("--tls-cert", own.certificate(), "--tls-key", own.key());

    assertThat(connects("--tls-ca", own.certificate())).isTrue();
    assertThat(connects()).isFalse();
  }

  @Test
  void mutualTlsAdmitsOnlyTheAuthoritysClients() throws Exception {
    Identity own = identity("server");
    Identity client = identity("client");
    Identity stranger = identity("stranger");
    Path trusted = own.certificate();
    serve("--tls-cert", trusted, "--tls-key", own.key(), "--tls-client-ca", client.certificate());

    assertThat(connects("--tls-ca", trusted)).isFalse();
    assertThat(
            connects(
                "--tls-ca",
                trusted,
                "--tls-cert",
                stranger.certificate(),
                "--tls-key",
                stranger.key()))
        .isFalse();
    assertThat(
            connects(
                "--tls-ca", trusted, "--tls-cert", client.certificate(), "--tls-key", client.key()))
        .isTrue();
  }

  @Test
  void aRenewalGoesLiveOnlyOnceBothFilesMatch() throws Exception {
    Identity own = identity("server");
    Identity renewed = identity("renewed");
    Path old = Files.copy(own.certificate(), folder.resolve("old.crt"));
    serve("--tls-cert", own.certificate(), "--tls-key", own.key());

    Files.copy(renewed.certificate(), own.certificate(), StandardCopyOption.REPLACE_EXISTING);
    Thread.sleep(200);
    assertThat(connects("--tls-ca", old)).isTrue();

    Files.copy(renewed.key(), own.key(), StandardCopyOption.REPLACE_EXISTING);
    await(() -> connects("--tls-ca", renewed.certificate()));
    assertThat(connects("--tls-ca", old)).isFalse();
  }

  @Test
  void aTokenFileIsReloadedAndABrokenOneNeverOpensTheServer() throws Exception {
    Path first = Files.writeString(folder.resolve("first"), "first-0123456789abcdef\n");
    Path second = Files.writeString(folder.resolve("second"), "second-0123456789abcdef\n");
    String yaml = "tokens: [{name: ops, role: admin, token: %s-0123456789abcdef}]";
    Path tokens = Files.writeString(folder.resolve("tokens.yaml"), yaml.formatted("first"));
    serve("--tokens", tokens);

    Files.writeString(tokens, "");
    Thread.sleep(200);
    assertThat(connects()).isFalse();
    assertThat(connects("--token-file", first)).isTrue();

    Files.writeString(tokens, yaml.formatted("second"));
    await(() -> connects("--token-file", second));
    assertThat(connects("--token-file", first)).isFalse();
  }

  /** Only the options are read here; nothing listens. */
  @Test
  void goingBeyondLoopbackNeedsTlsAndAuthenticationOrTheFlag() throws Exception {
    Identity own = identity("server");
    Path certificate = own.certificate();

    assertThatThrownBy(() -> access("--host", "0.0.0.0")).hasMessageContaining("--insecure");
    assertThatThrownBy(
            () -> access("--host", "0.0.0.0", "--tls-cert", certificate, "--tls-key", own.key()))
        .hasMessageContaining("--insecure");
    assertThat(access("--host", "0.0.0.0", "--insecure").isSafe()).isFalse();
    assertThat(
            access(
                    "--host",
                    "0.0.0.0",
                    "--tls-cert",
                    certificate,
                    "--tls-key",
                    own.key(),
                    "--tls-client-ca",
                    certificate)
                .isSafe())
        .isTrue();
  }

  private Access access(Object... options) {
    return CommandLine.populateCommand(new AccessOptions(), words(options)).load(renewals);
  }

  private void serve(Object... options) {
    server = new TestServer(Store.inMemory(), access(options), Catalog.builtIn());
  }

  private boolean connects(Object... options) {
    String[] all =
        words(
            Stream.concat(Stream.of("--target", server.server.address()), Stream.of(options))
                .toArray());
    try (Connection unused = CommandLine.populateCommand(new ConnectionOptions(), all).connect()) {
      return true;
    } catch (UserError refused) {
      return false;
    }
  }

  private static String[] words(Object... options) {
    return Arrays.stream(options).map(Object::toString).toArray(String[]::new);
  }

  private Identity identity(String name) throws Exception {
    return identity(name, "EC", true);
  }

  /** A self-signed certificate for 127.0.0.1. */
  private Identity identity(String name, String algorithm, boolean pkcs8) throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
    generator.initialize(algorithm.equals("RSA") ? 2048 : 256);
    KeyPair keys = generator.generateKeyPair();
    X500Name subject = new X500Name("CN=" + name);
    Object certificate =
        new JcaX509v3CertificateBuilder(
                subject,
                BigInteger.ONE,
                Date.from(Instant.now().minusSeconds(100)),
                Date.from(Instant.now().plus(Duration.ofDays(1))),
                subject,
                keys.getPublic())
            .addExtension(
                Extension.subjectAlternativeName,
                false,
                new GeneralNames(new GeneralName(GeneralName.iPAddress, "127.0.0.1")))
            .build(
                new JcaContentSignerBuilder(
                        algorithm.equals("RSA") ? "SHA256withRSA" : "SHA256withECDSA")
                    .build(keys.getPrivate()));
    Object key = pkcs8 ? new JcaPKCS8Generator(keys.getPrivate(), null) : keys.getPrivate();
    return new Identity(pem(name + ".crt", certificate), pem(name + ".key", key));
  }

  private Path pem(String file, Object content) throws IOException {
    try (JcaPEMWriter writer = new JcaPEMWriter(Files.newBufferedWriter(folder.resolve(file)))) {
      writer.writeObject(content);
    }
    return folder.resolve(file);
  }
}
