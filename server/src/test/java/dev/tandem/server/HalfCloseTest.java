package dev.tandem.server;

import static dev.tandem.server.HttpLine.JSON;
import static dev.tandem.server.HttpLine.head;
import static dev.tandem.server.HttpLine.request;
import static dev.tandem.server.Wire.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.server.access.Access;
import dev.tandem.server.access.Authenticator;
import dev.tandem.server.access.FileWatcher;
import dev.tandem.server.access.Tls;
import dev.tandem.server.http.HttpRoute;
import dev.tandem.store.Store;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A client that closes its connection for sending, and goes on reading. */
@Timeout(120)
@ParameterizedClass(name = "TLS: {0}")
@ValueSource(booleans = {false, true})
class HalfCloseTest {
  private static final String DECIDE = "PolicyService/Decide";
  private static final String TASK = "{'desk': 'd', 'task': {'id': 'T-1', 'type': 'billing'}}";
  private static final String POLL = "{'desk': 'd', 'agent': {'id': 'a'}, 'poll': '600s'}";

  @Parameter boolean secure;
  @AutoClose private final FileWatcher watcher = new FileWatcher(Duration.ofHours(1));
  @AutoClose private TestServer server;
  @AutoClose private HttpLine line;
  private Browser browser;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    Identity own = Identity.make(folder, "server", "EC", true);
    Tls tls = secure ? Tls.load(own.certificate(), own.key(), null, watcher) : null;
    server =
        Browser.serve(
            Store.inMemory(),
            new Access(InetAddress.getLoopbackAddress(), tls, Authenticator.OPEN));
    Browser plain = Browser.at(server);
    browser = secure ? new Browser(plain.site(), own.trustingOnly().getSocketFactory()) : plain;
    browser.call(
        "AdminService/CreateDesk", "{'desk': {'name': 'd', 'policy': {'name': 'never-bot'}}}");
    line = new HttpLine(browser);
  }

  @Test
  void everyPageIsAnswered() throws IOException {
    for (HttpRoute route : HttpRoute.values()) {
      try (HttpLine once = new HttpLine(browser)) {
        once.write("GET " + route.path() + " HTTP/1.1\r\n\r\n").finish();

        assertThat(once.read().status()).as(route.path()).isEqualTo(200);
      }
    }
  }

  @Test
  void everyWholeCallIsAnsweredAndThenTheServerCloses() throws IOException {
    line.write(
            request(DECIDE, TASK).repeat(40)
                + request(DECIDE, "{'desk': 'd', 'agent': {'id': 'a'}}"))
        .finish();

    for (int i = 0; i < 40; i++) {
      assertThat(line.read().body()).contains("ROUTE_HUMAN");
    }
    assertThat(line.read().body()).contains("\"taskId\":\"T-1\"");
    assertThat(line.isClosedByServer()).isTrue();
  }

  @Test
  void anIdleConnectionIsClosed() throws IOException {
    assertThat(line.call(DECIDE, TASK).status()).isEqualTo(200);

    assertThat(line.finish().isClosedByServer()).isTrue();
  }

  @Test
  void aBodyThatBreaksOffIsRefusedThoughItIsValidSoFar() throws IOException {
    line.write(head(DECIDE, JSON, "content-length: 999") + TASK.replace('\'', '"')).finish();

    assertThat(line.read().body()).contains("canceled", "before the end of its body");
    assertThat(line.isClosedByServer()).isTrue();
    assertThat(snapshot()).contains("\"tasks\":\"0\"");
  }

  @Test
  void aHeldPollIsToldWhyItEndsAndTheCallsBehindItAreAnswered() throws IOException {
    line.write(request(DECIDE, POLL));
    await(() -> snapshot().contains("\"agentsOnDuty\":\"1\""));
    line.write(request(DECIDE, TASK) + request(DECIDE, POLL)).finish();

    Browser.Reply held = line.read();
    assertThat(held.status()).isEqualTo(499);
    assertThat(held.body()).contains("canceled", "open in both directions");
    assertThat(line.read().body()).contains("ROUTE_HUMAN");
    // A task is waiting by now, but this client could as well be gone.
    assertThat(line.read().status()).isEqualTo(499);
    assertThat(browser.call(DECIDE, "{'desk': 'd', 'agent': {'id': 'b'}}").body()).contains("T-1");
  }

  private String snapshot() {
    return browser.call("PolicyService/Snapshot", "{'desk': 'd'}").body();
  }
}
