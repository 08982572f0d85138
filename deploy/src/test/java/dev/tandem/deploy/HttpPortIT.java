package dev.tandem.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.Desk;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The HTTP port of the packaged server, where templates and metrics load from the module path. */
@Timeout(180)
class HttpPortIT {
  private static final CreateDeskRequest SUPPORT =
      CreateDeskRequest.newBuilder().setDesk(Desk.newBuilder().setName("Support")).build();

  private final HttpClient http = HttpClient.newHttpClient();

  @Test
  void aDrainingServerIsNotReadyButAnswersEverythingElse() throws Exception {
    try (ServerProcess server =
        ServerProcess.start("--store", "memory", "--http-port", 0, "--drain", "10m")) {
      URI site = server.site();
      assertThat(get(site, "/readyz").statusCode()).isEqualTo(200);

      ProcessHandle.of(server.pid()).orElseThrow().destroy();
      awaitNotReady(site);

      assertThat(server.admin().createDesk(SUPPORT).getDesk().getName()).isEqualTo("Support");
      assertThat(get(site, "/healthz").statusCode()).isEqualTo(200);
      assertThat(get(site, "/").body()).contains("Server not ready", "Support", "Latest decisions");
      assertThat(get(site, "/metrics").body())
          .contains("tandem_ready 0", "tandem_desks 1", "jvm_memory_used_bytes");
      assertThat(server.log()).isEmpty();
    }
  }

  @Test
  void withTheDatabaseAwayItIsAliveAndStillScraped() throws Exception {
    try (EmbeddedPostgres postgres = EmbeddedPostgres.start();
        ServerProcess server =
            ServerProcess.start(
                "--store", postgres.getJdbcUrl("postgres", "postgres"), "--http-port", 0)) {
      URI site = server.site();
      var unused = server.admin().createDesk(SUPPORT);
      assertThat(get(site, "/metrics").body()).contains("tandem_desks_readable 1", "Support");

      postgres.close();
      awaitNotReady(site);

      assertThat(get(site, "/healthz").statusCode()).isEqualTo(200);
      assertThat(get(site, "/metrics").body())
          .contains("tandem_ready 0", "tandem_desks_readable 0", "method=\"CreateDesk\"")
          .doesNotContain("Support");
      HttpResponse<String> page = get(site, "/");
      assertThat(page.statusCode()).isEqualTo(503);
      assertThat(page.body()).contains("the store is not answering", "<script>");
    }
  }

  private void awaitNotReady(URI site) throws IOException, InterruptedException {
    while (get(site, "/readyz").statusCode() != 503) {
      Thread.sleep(20);
    }
  }

  private HttpResponse<String> get(URI site, String path) throws IOException, InterruptedException {
    return http.send(
        HttpRequest.newBuilder(site.resolve(path)).build(), HttpResponse.BodyHandlers.ofString());
  }
}
