package dev.tandem.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.ExchangeRequest;
import dev.tandem.v1.ExportDeskRequest;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.PolicyServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.MethodDescriptor;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A task's text and attributes go into the packaged server, and come out nowhere. */
@Timeout(180)
class PrivateTextIT {
  private static final String MARKER = "zqxmarker";

  /** Task ids begin with this, which shows that a search can find what is there. */
  private static final String ID = "findable";

  private static final String WORDS = "text: 'my @ is lost' attributes {key: '@' value: '@'}";
  private static final String JSON_WORDS = "'text': 'my @ is lost', 'attributes': {'@': '@'}";
  private static final List<String> BAD_JSON =
      List.of(
          "'text': ['@']",
          "'text': {'@': '@'}",
          "'text': @",
          "'text': '@\\ud800'",
          "'text': '@\\q'",
          "'text': '@\\u@'",
          "'text': '@\n'",
          "'text': '@",
          "'text': '@', 'text': '@'",
          "'text': 'he wrote ', 'my @': 'is lost'",
          "'txet': '@'",
          "'priority': '@'",
          "'attributes': '@'",
          "'attributes': {'@': 1}",
          "'attributes': {'@': null}",
          "'attributes': {'@' '@'}",
          "'attributes': {'@': '@', '@': '@'}",
          "'attributes': {'@\\ud800': '@'}",
          "'attributes': {'': '@'}",
          "'attributes': {'@': '" + "@".repeat(30) + "'}");
  private static final List<String> BAD_FIELDS =
      List.of(
          WORDS + " score: nan",
          "attributes {value: '@'}",
          "attributes {key: '@' value: '" + "@".repeat(30) + "'}",
          "attributes {key: '" + "@".repeat(30) + "' value: '@'}",
          IntStream.range(0, 33)
              .mapToObj(i -> "attributes {key: '@" + i + "' value: '@'}")
              .collect(Collectors.joining(" ")));

  private final HttpClient http = HttpClient.newHttpClient();
  private final List<String> seen = new ArrayList<>();
  private int tasks;

  @Test
  void noReplyLogPageMetricExportOrFileHoldsThem(@TempDir Path data) throws Exception {
    try (ServerProcess server = ServerProcess.start("--data", data, "--http-port", 0)) {
      URI site = server.site();
      String desk =
          """
          desk {name: 'd' policy {name: 'always-bot'} shadow_policy {name: 'shadow-price'}
                bots {name: 'small' cost: 1} bots {name: 'large' cost: 2} max_bot_attempts: 2}
          """;
      var unused = server.admin().createDesk(parse(CreateDeskRequest.class, desk));
      sendWellFormed(server, site);
      sendMalformed(server, site);
      assertThat(observe(server, "bot_outcome {task_id: 'findable1'}")).contains("next_attempts");
      readEverything(server, site, data);
    }
    try (ServerProcess server = ServerProcess.start("--data", data, "--http-port", 0)) {
      observe(server, "bot_outcome {task_id: 'findable1' bot: 'large' resolved: true}");
      observe(server, "bot_outcome {task_id: 'findable2' resolved: true}");
      observe(server, "task_reopened {task_id: 'findable2'}");
      readEverything(server, server.site(), data);
      assertThat(server.stop()).isZero();
      seen.add(server.log());
    }
    readFiles(data);

    assertThat(seen).allSatisfy(it -> assertThat(it).doesNotContainIgnoringCase(MARKER));
  }

  private void sendWellFormed(ServerProcess server, URI site) throws Exception {
    assertThat(decide(server, WORDS)).contains("ROUTE_BOT");
    assertThat(decide(site, JSON_WORDS)).contains("ROUTE_BOT");
    assertThat(decide(server, "text: '" + "@ ".repeat(1_000) + "'")).contains("ROUTE_BOT");
    assertThat(exchange(server, WORDS)).contains("ROUTE_BOT");
    assertThat(observe(server, "task_queued {" + task(WORDS) + "}")).contains("APPLIED");
    assertThat(observe(server, "task_updated {" + task(WORDS) + " status: TASK_STATUS_WAITING}"))
        .contains("APPLIED");
  }

  private void sendMalformed(ServerProcess server, URI site) throws Exception {
    for (String fields : BAD_JSON) {
      assertThat(decide(site, fields)).as(fields).contains("invalid_argument");
    }
    for (String fields : BAD_FIELDS) {
      assertThat(decide(server, fields)).as(fields).contains("INVALID_ARGUMENT");
      assertThat(exchange(server, fields)).as(fields).contains("error");
    }
    String whole =
        parse(DecideRequest.class, "desk: 'd' " + task(WORDS)).toByteString().toString(ISO_8859_1);
    for (String broken : List.of(whole.replace("lost", "los\377"), whole.substring(0, 40))) {
      ByteString bytes = ByteString.copyFrom(broken, ISO_8859_1);
      assertThat(grpc(() -> sendBytes(server, bytes))).contains("StatusRuntimeException");
      assertThat(post(site, "PolicyService/Decide", "application/proto", bytes))
          .contains("invalid_argument");
    }
  }

  private void readEverything(ServerProcess server, URI site, Path data) throws Exception {
    ByteString desk = ByteString.copyFromUtf8("{\"desk\": \"d\"}");
    assertThat(post(site, "PolicyService/Snapshot", "application/json", desk))
        .contains("predictions");
    assertThat(post(site, "AdminService/ListDecisions", "application/json", desk)).contains(ID);
    assertThat(send(HttpRequest.newBuilder(site.resolve("/?desk=d")))).contains(ID);
    assertThat(send(HttpRequest.newBuilder(site.resolve("/metrics")))).contains("predictions");
    StringBuilder export = new StringBuilder();
    server
        .admin()
        .exportDesk(ExportDeskRequest.newBuilder().setDesk("d").build())
        .forEachRemaining(part -> export.append(part.toByteString().toString(ISO_8859_1)));
    assertThat(see(export.toString())).contains(ID);
    readFiles(data);
    seen.add(server.log());
  }

  private void readFiles(Path data) throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.walk(data)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        all.append(Files.readString(file, ISO_8859_1));
      }
    }
    assertThat(see(all.toString())).contains(ID);
  }

  private String decide(ServerProcess server, String fields) throws IOException {
    DecideRequest request = parse(DecideRequest.class, "desk: 'd' " + task(fields));
    return grpc(() -> server.policy().decide(request));
  }

  private String decide(URI site, String fields) throws Exception {
    String json =
        "{'desk': 'd', 'task': {'id': '%s', 'type': 't', %s}}".formatted(ID + ++tasks, fields);
    ByteString body = ByteString.copyFromUtf8(json.replace('\'', '"').replace("@", MARKER));
    return post(site, "PolicyService/Decide", "application/json", body);
  }

  private String observe(ServerProcess server, String event) throws IOException {
    ObserveRequest request = parse(ObserveRequest.class, "desk: 'd' events {" + event + "}");
    return grpc(() -> server.policy().observe(request));
  }

  private String exchange(ServerProcess server, String fields) throws Exception {
    var stream = PolicyServiceGrpc.newBlockingV2Stub(server.channel()).exchange();
    stream.write(parse(ExchangeRequest.class, "calls {decide {desk: 'd' " + task(fields) + "}}"));
    stream.halfClose();
    return see(String.valueOf(stream.read()));
  }

  private static Object sendBytes(ServerProcess server, ByteString request) {
    var decide = PolicyServiceGrpc.getDecideMethod();
    var asItIs =
        new MethodDescriptor.Marshaller<ByteString>() {
          @Override
          public InputStream stream(ByteString bytes) {
            return bytes.newInput();
          }

          @Override
          public ByteString parse(InputStream bytes) {
            throw new AssertionError("a client does not read requests");
          }
        };
    var method = decide.toBuilder(asItIs, decide.getResponseMarshaller()).build();
    return ClientCalls.blockingUnaryCall(server.channel(), method, CallOptions.DEFAULT, request);
  }

  private String grpc(Supplier<Object> call) {
    try {
      return see(call.get().toString());
    } catch (StatusRuntimeException refused) {
      return see(refused + " " + StatusProto.fromThrowable(refused));
    }
  }

  private String post(URI site, String method, String type, ByteString body) throws Exception {
    return send(
        HttpRequest.newBuilder(site.resolve("/tandem.v1." + method))
            .header("Content-Type", type)
            .POST(HttpRequest.BodyPublishers.ofByteArray(body.toByteArray())));
  }

  private String send(HttpRequest.Builder request) throws Exception {
    var response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    return see(response.headers() + response.body());
  }

  private String see(String output) {
    seen.add(output);
    return output;
  }

  private String task(String fields) {
    return "task {id: '%s' type: 't' %s}".formatted(ID + ++tasks, fields);
  }

  private static <M extends Message> M parse(Class<M> type, String text) throws IOException {
    return TextFormat.parse(text.replace("@", MARKER), type);
  }
}
