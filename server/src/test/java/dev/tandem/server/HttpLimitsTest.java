package dev.tandem.server;

import static dev.tandem.server.HttpLine.JSON;
import static dev.tandem.server.HttpLine.head;
import static dev.tandem.server.HttpLine.request;
import static dev.tandem.server.Wire.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tandem.server.http.HttpHandlers;
import dev.tandem.server.http.HttpLimits;
import dev.tandem.server.http.HttpPort;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.PolicyServiceGrpc;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import javax.net.SocketFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A port with small limits, before a service whose calls end when the test says. */
@Timeout(120)
class HttpLimitsTest {
  private static final String DECIDE = "PolicyService/Decide";
  private static final Duration LONG = Duration.ofHours(1);

  private final BlockingQueue<StreamObserver<DecideResponse>> held = new LinkedBlockingQueue<>();
  private final CountDownLatch unstuck = new CountDownLatch(1);
  private final List<HttpLine> lines = new ArrayList<>();
  private HttpPort port;
  private Browser browser;

  private final class Service extends PolicyServiceGrpc.PolicyServiceImplBase {
    @Override
    public void decide(DecideRequest request, StreamObserver<DecideResponse> client) {
      if (request.getDesk().isEmpty()) {
        answer(client);
        return;
      }
      held.add(client);
      if (request.getDesk().equals("stuck")) {
        Uninterruptibles.awaitUninterruptibly(unstuck);
      }
    }
  }

  @AfterEach
  void stop() {
    unstuck.countDown();
    lines.forEach(HttpLine::close);
    port.close();
  }

  @ParameterizedTest
  @CsvSource({"4, 200", "200, 4"})
  void idleAndSlowClientsKeepOutNeitherAProbeNorAPoll(int strangers, int sockets) throws Exception {
    open(new HttpLimits(2, strangers, sockets, 0, LONG, LONG));
    HttpLine poll = connect().write(request(DECIDE, "{'desk': 'held'}"));
    StreamObserver<DecideResponse> call = held.take();
    HttpLine oldest = connect();
    for (int i = 0; i < 10; i++) {
      connect().write("GET /met");
    }

    assertThat(browser.get("/healthz").status()).isEqualTo(200);
    assertThat(oldest.isClosedByServer()).isTrue();
    answer(call);
    assertThat(poll.read().status()).isEqualTo(200);
  }

  @Test
  void aCallThatKeepsItsThreadDoesNotKeepAProbeWaiting() throws Exception {
    open(new HttpLimits(2, 4, 200, 0, LONG, LONG));
    connect().write(request(DECIDE, "{'desk': 'stuck'}"));
    held.take();

    assertThat(browser.get("/healthz").status()).isEqualTo(200);
  }

  @Test
  void aNewCallerReplacesAnIdleOneButNeverABusyOne() throws Exception {
    open(new HttpLimits(1, 4, 200, 0, LONG, LONG));
    HttpLine first = connect().write(request(DECIDE, "{'desk': 'held'}"));
    StreamObserver<DecideResponse> call = held.take();

    assertThat(connect().call(DECIDE, "{}").body()).contains("resource_exhausted", "limit of 1");
    assertThat(browser.get("/readyz").status()).isEqualTo(200);

    answer(call);
    assertThat(first.read().status()).isEqualTo(200);
    await(() -> connect().call(DECIDE, "{}").status() == 200);
    assertThat(first.isClosedByServer()).isTrue();
  }

  @Test
  void largeBodiesShareABudgetThatSmallOnesDoNotNeed() throws Exception {
    open(new HttpLimits(100, 4, 200, 100_000, LONG, LONG));
    String padding = " ".repeat(80_000);
    HttpLine hog = connect().write(request(DECIDE, "{'desk': 'held'}" + padding));
    held.take();
    HttpLine other = connect();

    assertThat(other.call(DECIDE, "{}" + padding).body()).contains("too many large requests");
    assertThat(other.call(DECIDE, "{}").status()).isEqualTo(200);

    hog.reset();
    await(() -> other.call(DECIDE, "{}" + padding).status() == 200);
    assertThat(other.call(DECIDE, "{}" + padding).status()).isEqualTo(200);
  }

  @Test
  void aClientThatStallsIsDroppedButOneThatWaitsForTheServerIsNot() throws Exception {
    Duration brief = Duration.ofSeconds(1);
    open(new HttpLimits(4, 4, 200, 0, brief, brief));
    HttpLine poll = connect().write(request(DECIDE, "{'desk': 'held'}"));
    StreamObserver<DecideResponse> call = held.take();
    HttpLine silent = connect();
    HttpLine uploading = connect().write(head(DECIDE, JSON, "content-length: 2") + "{");
    HttpLine idle = connect();
    idle.call(DECIDE, "{}");

    for (HttpLine stalled : List.of(silent, uploading, idle)) {
      assertThat(stalled.isClosedByServer()).isTrue();
    }
    answer(call);
    assertThat(poll.read().status()).isEqualTo(200);
  }

  @Test
  void aClientThatMayHaveGoneDoesNotKeepItsPlaceForEver() throws Exception {
    open(new HttpLimits(4, 4, 200, 0, LONG, Duration.ofSeconds(1)));
    HttpLine line = connect().write(request(DECIDE, "{'desk': 'held'}"));
    held.take();

    assertThat(line.finish().isClosedByServer()).isTrue();
  }

  @Test
  void aStoppingPortSendsItsCallersElsewhere() throws IOException {
    open(new HttpLimits(4, 4, 200, 0, LONG, LONG));
    HttpLine line = connect();
    assertThat(line.call(DECIDE, "{}").head()).doesNotContain("connection: close");

    port.reportStopping();

    assertThat(line.call(DECIDE, "{}").head()).contains("200", "connection: close");
    assertThat(line.isClosedByServer()).isTrue();
  }

  private void open(HttpLimits limits) {
    HttpHandlers probes = new HttpHandlers(() -> true, () -> true, null, null, null);
    port =
        HttpPort.open(TestServer.LOOPBACK, 0, probes, List.of(new Service().bindService()), limits);
    browser = new Browser(port.address(), SocketFactory.getDefault());
  }

  private HttpLine connect() {
    HttpLine line = new HttpLine(browser);
    lines.add(line);
    return line;
  }

  private static void answer(StreamObserver<DecideResponse> client) {
    client.onNext(DecideResponse.getDefaultInstance());
    client.onCompleted();
  }
}
