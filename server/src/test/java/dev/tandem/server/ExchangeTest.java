package dev.tandem.server;

import static dev.tandem.server.Wire.parse;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tandem.v1.Call;
import dev.tandem.v1.CallResult;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExchangeResponse;
import dev.tandem.v1.PolicyServiceGrpc;
import io.grpc.Status;
import io.grpc.stub.BlockingClientCall;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class ExchangeTest {
  private final TestServer server = new TestServer();
  private final BlockingClientCall<ExchangeRequest, ExchangeResponse> stream =
      PolicyServiceGrpc.newBlockingV2Stub(server.channel).exchange();

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void callsRunInOrderAndARefusalFailsOnlyItself() throws Exception {
    server.create("name: 'd' policy {name: 'always-bot'}");
    server.create("name: 'e' policy {name: 'never-bot'} ephemeral: true");
    stream.write(
        parse(
            ExchangeRequest.class,
            """
            calls {decide {desk: 'd' agent {id: 'a'} poll {seconds: 600}}}
            calls {decide {desk: 'd' task {id: '1' type: 't'}}}
            calls {decide {desk: 'nope' agent {id: 'a'}}}
            calls {}
            calls {decide {desk: 'e' task {id: '1' type: 't'}}}
            calls {observe {desk: 'd' events {bot_outcome {task_id: '1'}}}}
            """));
    stream.write(ExchangeRequest.getDefaultInstance());
    stream.write(parse(ExchangeRequest.class, "calls {decide {desk: 'e' agent {id: 'a'}}}"));
    stream.halfClose();

    List<CallResult> results = stream.read().getResultsList();
    assertThat(results.get(0).getDecide().getAssignment().getTaskId()).isEqualTo("1");
    assertThat(results.get(1).getDecide().getRouting().getBot()).isEqualTo("bot");
    assertThat(results.get(2).getError().getCode()).isEqualTo(Status.Code.NOT_FOUND.value());
    assertThat(results.get(3).getError().getMessage()).isEqualTo("calls[3].kind: is required");
    assertThat(results.get(5).getObserve().getResults(0))
        .isEqualTo(EventResult.EVENT_RESULT_APPLIED);
    assertThat(stream.read().getResultsCount()).isZero();
    assertThat(stream.read().getResults(0).getDecide().hasAssignment()).isTrue();
    assertThat(stream.read()).isNull();
  }

  @Test
  void anOversizedBatchIsRefusedWhole() throws Exception {
    server.create("name: 'd'");
    stream.write(batch(10_001, "1"));

    assertThat(stream.read().getResultsList())
        .hasSize(10_001)
        .allMatch(result -> result.getError().getMessage().startsWith("calls: must hold at most"));
    assertThat(server.snapshot().getTasks()).isZero();
  }

  @Test
  void aClientThatStopsReadingStopsBeingServedAndLosesNothing() throws Exception {
    server.create("name: 'd' ephemeral: true");
    int sent = 0;
    try {
      // Each response is some 100 kB, so the server could not answer all of these and stay small.
      while (sent < 2_000) {
        stream.write(batch(1_000, "t" + sent), 1, SECONDS);
        sent++;
      }
    } catch (TimeoutException expected) {
      assertThat(server.snapshot().getTasks()).isLessThan(sent);
    }
    assertThat(sent).isLessThan(2_000);

    for (int i = 0; i < sent; i++) {
      assertThat(stream.read().getResultsCount()).isEqualTo(1_000);
    }
    assertThat(server.snapshot().getTasks()).isEqualTo(sent);
  }

  private static ExchangeRequest batch(int size, String task) {
    Call call = parse(Call.class, "decide {desk: 'd' task {id: '" + task + "' type: 't'}}");
    return ExchangeRequest.newBuilder().addAllCalls(Collections.nCopies(size, call)).build();
  }
}
