package com.example;

import static io.grpc.Metadata.ASCII_STRING_MARSHALLER;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import dev.tandem.v1.AdminServiceGrpc;
import dev.tandem.v1.Agent;
import dev.tandem.v1.AgentLeft;
import dev.tandem.v1.BotOutcome;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DecideRequest;
import dev.tandem.v1.DecideResponse;
import dev.tandem.v1.Desk;
import dev.tandem.v1.Event;
import dev.tandem.v1.EventResult;
import dev.tandem.v1.ObserveRequest;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.PolicyServiceGrpc;
import dev.tandem.v1.Route;
import dev.tandem.v1.Task;
import dev.tandem.v1.WorkOutcome;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import io.grpc.stub.MetadataUtils;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;

/**
 * Routes tickets through Tandem, then works the queue as an agent. Its argument is HOST:PORT. Set
 * TANDEM_TOKEN if the server wants a token, and TANDEM_TLS_CA (a PEM file) for TLS.
 */
public final class Client {
  private static final String DESK = "example-java";

  /** Covers the retries, and must be longer than a poll. */
  private static final Duration DEADLINE = Duration.ofSeconds(10);

  private final ManagedChannel channel;

  private Client(ManagedChannel channel) {
    this.channel = channel;
  }

  public static void main(String[] args) throws IOException {
    ManagedChannel channel = connect(args.length > 0 ? args[0] : "localhost:50051");
    try {
      Client client = new Client(channel);
      client.createDesk();
      for (int i = 0; i < 20; i++) {
        String type = i % 2 == 0 ? "billing" : "outage";
        client.route(Task.newBuilder().setId(UUID.randomUUID().toString()).setType(type).build());
      }
      client.work(Agent.newBuilder().setId("agent-1").build());
    } finally {
      channel.shutdownNow();
    }
  }

  /** The channel retries by itself, which is safe: Tandem knows a repeated call by its ids. */
  private static ManagedChannel connect(String target) throws IOException {
    String authority = System.getenv().getOrDefault("TANDEM_TLS_CA", "");
    ChannelCredentials credentials =
        authority.isEmpty()
            ? InsecureChannelCredentials.create()
            : TlsChannelCredentials.newBuilder().trustManager(new File(authority)).build();

    Metadata headers = new Metadata();
    // A load balancer may hash on tandem-desk; the server ignores it.
    headers.put(Metadata.Key.of("tandem-desk", ASCII_STRING_MARSHALLER), DESK);
    String token = System.getenv().getOrDefault("TANDEM_TOKEN", "");
    if (!token.isEmpty()) {
      headers.put(Metadata.Key.of("authorization", ASCII_STRING_MARSHALLER), "Bearer " + token);
    }

    String config = Files.readString(Path.of("../service-config.json"));
    return Grpc.newChannelBuilder(target, credentials)
        .defaultServiceConfig(new Gson().fromJson(config, new TypeToken<Map<String, Object>>() {}))
        .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
        .build();
  }

  /** Normally an operator's job. The short horizon brings the bot in within this run. */
  private void createDesk() {
    var policy = PolicyChoice.newBuilder().setName("ucb-dpp");
    var desk = Desk.newBuilder().setName(DESK).setPolicy(policy).setHorizon(20);
    try {
      AdminServiceGrpc.newBlockingStub(channel)
          .withDeadlineAfter(DEADLINE)
          .createDesk(CreateDeskRequest.newBuilder().setDesk(desk).build());
    } catch (StatusRuntimeException e) {
      Status.Code code = e.getStatus().getCode();
      if (code != Status.Code.ALREADY_EXISTS && code != Status.Code.PERMISSION_DENIED) {
        throw e;
      }
    }
  }

  /** Stands in for your bot. Returns whether it resolved the ticket. */
  private static boolean askBot(Task ticket) {
    return ticket.getType().equals("billing");
  }

  private void route(Task ticket) {
    var request = DecideRequest.newBuilder().setDesk(DESK).setTask(ticket).build();
    var routing = policy().decide(request).getRouting();
    if (routing.getRoute() != Route.ROUTE_BOT) {
      System.out.printf("%s is queued: %s%n", ticket.getId(), routing.getReason());
      return;
    }
    boolean resolved = askBot(ticket);
    var outcome = BotOutcome.newBuilder().setTaskId(ticket.getId()).setResolved(resolved);
    EventResult result = report(Event.newBuilder().setBotOutcome(outcome));
    System.out.printf(
        "%s went to %s, resolved=%b: %s%n", ticket.getId(), routing.getBot(), resolved, result);
  }

  /** Takes tickets until a poll comes back empty. A real agent would poll again. */
  private void work(Agent agent) {
    var poll = com.google.protobuf.Duration.newBuilder().setSeconds(1);
    var request = DecideRequest.newBuilder().setDesk(DESK).setAgent(agent).setPoll(poll).build();
    DecideResponse response;
    while ((response = policy().decide(request)).hasAssignment()) {
      var assignment = response.getAssignment();
      var outcome =
          WorkOutcome.newBuilder()
              .setTaskId(assignment.getTaskId())
              .setAssignmentId(assignment.getId())
              .setCompleted(true);
      EventResult result = report(Event.newBuilder().setWorkOutcome(outcome));
      System.out.printf("%s was closed by %s: %s%n", assignment.getTaskId(), agent.getId(), result);
    }
    report(Event.newBuilder().setAgentLeft(AgentLeft.newBuilder().setAgentId(agent.getId())));
  }

  private EventResult report(Event.Builder event) {
    var request = ObserveRequest.newBuilder().setDesk(DESK).addEvents(event).build();
    return policy().observe(request).getResults(0);
  }

  /** A stub for one call: its deadline starts now. */
  private PolicyServiceGrpc.PolicyServiceBlockingStub policy() {
    return PolicyServiceGrpc.newBlockingStub(channel).withDeadlineAfter(DEADLINE);
  }
}
