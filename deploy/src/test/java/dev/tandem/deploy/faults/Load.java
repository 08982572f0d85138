package dev.tandem.deploy.faults;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.protobuf.Duration;
import dev.tandem.v1.AdminServiceGrpc.AdminServiceBlockingStub;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.Desk;
import dev.tandem.v1.PolicyChoice;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The desks of one round, and the clients who keep them busy through both replicas.
 *
 * <p>At eight desks, a {@link Client} routes tasks, reports the bot's outcomes and holds polls for
 * work, and nothing times out. At four more, a {@link TicketFeed} takes each ticket through a
 * {@link Story} by updates, and repeats some. Those desks have a manual clock, so a ticket's story
 * alone says where it must end, what it must cost and what it adds to each counter. A {@link
 * Follower} copies each busy desk's history, from either replica at random.
 *
 * <p>Three things are checked only within bounds: whether a timeout is learned from, the
 * assignments of tries that got no answer, and the counts of tickets that were told while an
 * asynchronous standby lagged.
 */
final class Load implements AutoCloseable {
  /** Twice as many as a server has shards, so that each shard has several. */
  private static final int OUTCOME_DESKS = 8;

  /** These are busy too, each with a {@link TicketFeed}. */
  private static final int TICKET_DESKS = 4;

  private static final int QUIET_DESKS = 8;
  private static final Duration NEVER = Duration.newBuilder().setSeconds(86_400).build();

  final Records records = new Records();

  /** Desks that are called only on request, so that a replica's copy of one can go stale. */
  final List<String> quietDesks;

  /** One for each desk. Those of the quiet desks wait, since reading would freshen a copy. */
  final Map<String, Follower> followers = new HashMap<>();

  private final List<String> outcomeDesks;
  private final List<String> ticketDesks;
  private final List<String> busyDesks;
  private final List<Replica> replicas;
  private final Random random;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> clients = new ArrayList<>();
  private volatile boolean stopping;

  Load(int round, List<Replica> replicas, Random random) {
    this.outcomeDesks = names("round" + round + "-outcomes", OUTCOME_DESKS);
    this.ticketDesks = names("round" + round + "-tickets", TICKET_DESKS);
    this.busyDesks = Stream.concat(outcomeDesks.stream(), ticketDesks.stream()).toList();
    this.quietDesks = names("round" + round + "-quiet", QUIET_DESKS);
    this.replicas = replicas;
    this.random = random;
  }

  List<String> desks() {
    return Stream.concat(quietDesks.stream(), busyDesks.stream()).toList();
  }

  void start() throws Exception {
    for (String desk : desks()) {
      create(desk);
      followers.put(desk, new Follower(desk));
    }
    for (String desk : busyDesks) {
      Follower follower = followers.get(desk);
      repeat(
          desk,
          (client, count) -> {
            follower.readPage(client.caller());
            Thread.sleep(client.caller().random().nextInt(400));
          });
    }
    for (String desk : outcomeDesks) {
      repeat(
          desk,
          (client, count) -> {
            client.bringTask("task" + count);
            // Agents then mostly wait in polls, and servers that start up get some processor.
            Thread.sleep(client.caller().random().nextInt(60));
          });
      repeat(desk, (client, count) -> client.serve("ann"));
      repeat(desk, (client, count) -> client.serve("bob"));
    }
    ticketDesks.forEach(this::feed);
  }

  /** A client who calls one replica only. */
  Client clientOf(Replica replica, String desk) {
    return client(desk, List.of(replica));
  }

  /** Waits until the replica is ready, and has acknowledged a later call at every busy desk. */
  void awaitService(Replica replica, Instant since) throws Exception {
    Time.await(
        replica.name + " to be ready and to serve every desk",
        () -> {
          for (Future<?> client : clients) {
            if (client.isDone()) {
              client.get();
            }
          }
          return records.hasServed(replica.name, busyDesks, since) && replica.isReady();
        });
  }

  /** Lets each client finish what they have begun. */
  void finish() throws Exception {
    stopping = true;
    for (Future<?> client : clients) {
      client.get(Time.PATIENCE.toSeconds(), SECONDS);
    }
  }

  void deleteDesks() throws Exception {
    for (String desk : desks()) {
      DeleteDeskRequest request = DeleteDeskRequest.newBuilder().setDesk(desk).build();
      administer(admin -> admin.deleteDesk(request), Status.Code.NOT_FOUND);
    }
  }

  @Override
  public void close() {
    stopping = true;
    threads.shutdownNow();
  }

  private interface Step {
    void take(Client client, int count) throws InterruptedException;
  }

  private void repeat(String desk, Step step) {
    Client client = client(desk, replicas);
    clients.add(
        threads.submit(
            () -> {
              for (int count = 0; !stopping; count++) {
                step.take(client, count);
              }
              return null;
            }));
  }

  private void feed(String desk) {
    Client client = client(desk, replicas);
    TicketFeed feed = new TicketFeed(client);
    clients.add(
        threads.submit(
            () -> {
              for (int count = 0; !stopping; count++) {
                feed.open(count);
                feed.tick();
                Thread.sleep(client.caller().random().nextInt(60));
              }
              feed.finish();
              return null;
            }));
  }

  private Client client(String desk, List<Replica> servers) {
    return new Client(desk, new Caller(servers, new Random(random.nextLong()), records));
  }

  private void create(String name) throws Exception {
    Desk.Builder desk =
        Desk.newBuilder()
            .setName(name)
            .setPolicy(
                PolicyChoice.newBuilder().setName("fixed-share").putParameters("share", "0.5"))
            .setSeed(random.nextLong())
            .setBotTimeout(NEVER)
            .setAgentTimeout(NEVER)
            .setAssignmentTimeout(NEVER);
    CreateDeskRequest request =
        CreateDeskRequest.newBuilder()
            .setDesk(ticketDesks.contains(name) ? TicketFeed.prepare(desk) : desk)
            .build();
    administer(admin -> admin.createDesk(request), Status.Code.ALREADY_EXISTS);
  }

  /** Retries a call until it succeeds, or says that an earlier try did. */
  private void administer(Consumer<AdminServiceBlockingStub> call, Status.Code doneBefore)
      throws Exception {
    Replica replica = replicas.get(0);
    Time.await(
        replica.name + " to create or delete a desk",
        () -> {
          try {
            call.accept(replica.server().admin());
            return true;
          } catch (StatusRuntimeException e) {
            if (e.getStatus().getCode() == doneBefore) {
              return true;
            }
            records.addError(replica.name, e.getStatus());
            return false;
          }
        });
  }

  private static List<String> names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(number -> prefix + number).toList();
  }
}
