package dev.tandem.deploy.faults;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.tandem.v1.PolicyServiceGrpc.PolicyServiceBlockingStub;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** Makes each call on any of some replicas, and then on each in turn until one answers. */
record Caller(List<Replica> replicas, Random random, Records records) {
  record Reply<T>(T message, String replica, Instant sent, Instant received, int tries) {}

  <T> Reply<T> insist(Function<PolicyServiceBlockingStub, T> call) throws InterruptedException {
    Instant start = Time.now();
    // Short at first, so that retries overtake calls that are still under way.
    int seconds = 1;
    int first = random.nextInt(replicas.size());
    for (int failed = 0; ; failed++) {
      Replica replica = replicas.get((first + failed) % replicas.size());
      Instant sent = Time.now();
      try {
        T message = call.apply(replica.server().policy().withDeadlineAfter(seconds, SECONDS));
        return new Reply<>(message, replica.name, sent, Time.now(), failed + 1);
      } catch (StatusRuntimeException e) {
        records.addError(replica.name, e.getStatus());
        if (Time.since(start).compareTo(Time.PATIENCE.multipliedBy(2)) > 0) {
          throw new AssertionError("a call was never answered, last by " + replica.name, e);
        }
        seconds += e.getStatus().getCode() == Status.Code.DEADLINE_EXCEEDED ? 1 : 0;
        Thread.sleep(20);
      }
    }
  }
}
