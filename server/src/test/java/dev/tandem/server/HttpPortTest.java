package dev.tandem.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tandem.files.UserError;
import dev.tandem.server.http.HttpRoute;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.store.Store;
import java.util.OptionalInt;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class HttpPortTest {
  @AutoClose private final TestServer server = Browser.serve(Store.inMemory(), TestServer.LOOPBACK);
  private final Browser browser = Browser.at(server);

  @Test
  void aBadRequestIsToldWhatIsWrong() {
    assertThat(browser.get("/nothing").status()).isEqualTo(404);
    assertThat(browser.get("/?page=two").body()).contains("page: must be a whole number");
    assertThat(browser.get("/?desk=%zz").body()).contains("malformed address");
    assertThat(browser.get("/" + "x".repeat(5000)).status()).isEqualTo(400);
    assertThat(browser.get("/", "a: b\r\n".repeat(100) + "a: b").status()).isEqualTo(400);
    assertThat(browser.send("not http at all\r\n\r\n").status()).isEqualTo(400);
    assertThat(browser.send("POST / HTTP/1.1\r\n\r\n").head()).contains("405", "allow: GET, HEAD");
  }

  @ParameterizedTest
  @EnumSource
  void everyPageAnswersToItsFullAddress(HttpRoute route) {
    assertThat(browser.get("http://tandem.example:8080" + route.path()).status()).isEqualTo(200);
  }

  @Test
  void aFullAddressNeedsNoPathAndKeepsItsQuery() {
    assertThat(browser.get("HTTPS://[::1]").status()).isEqualTo(200);
    assertThat(browser.get("http://localhost?page=two").body()).contains("page: must be");
    assertThat(browser.get("http://localhost/?q=http://a/b").body()).contains("http://a/b");
    assertThat(browser.get("http://localhost/nothing").status()).isEqualTo(404);
  }

  @ParameterizedTest
  @CsvSource({"localhost:1, rebound.example, 200", "rebound.example, localhost:1, 403"})
  void aCallsFullAddressTakesThePlaceOfItsHostHeader(String address, String host, int status) {
    String call = HttpLine.request("AdminService/ListDesks", "{}", "host: " + host);
    try (HttpLine line = new HttpLine(browser)) {
      line.write(call.replace("POST /", "POST http://" + address + "/"));

      assertThat(line.read().status()).isEqualTo(status);
    }
  }

  @Test
  void aFullAddressDoesNotCountAsAHeader() {
    assertThat(browser.get("http://localhost/", "a: b\r\n".repeat(99) + "a: b").status())
        .isEqualTo(200);
  }

  @Test
  void headGivesTheHeadersAlone() {
    Browser.Reply reply = browser.send("HEAD /readyz HTTP/1.1\r\n\r\n");

    assertThat(reply.head()).contains("200", "content-length: 3");
    assertThat(reply.body()).isEmpty();
  }

  @Test
  void aPortInUseIsAUsersMistake() {
    OptionalInt taken = OptionalInt.of(browser.site().getPort());

    assertThatThrownBy(
            () -> new TestServer(Store.inMemory(), TestServer.LOOPBACK, Catalog.builtIn(), taken))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("cannot listen on 127.0.0.1:" + taken.getAsInt());
  }
}
