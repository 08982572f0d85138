package dev.tandem.server.metrics;

import dev.tandem.v1.PolicyServiceGrpc;
import io.grpc.Attributes;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCallHandler;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Counts and times calls. Each method's handler is wrapped with its own series when the server is
 * built, where an interceptor would have to look them up for every call.
 */
public final class CallMetrics {
  /** Set on a call that its transport cancels because of a fault in the request. */
  public static final Attributes.Key<Status.Code> REFUSED_WITH =
      Attributes.Key.create("tandem-refused-with");

  private final Counter calls;
  private final Histogram durations;

  CallMetrics(PrometheusRegistry registry) {
    calls =
        Counter.builder()
            .withoutExemplars()
            .name("tandem_calls_total")
            .help(
                "Calls answered by this server, on their own or inside an Exchange (via rpc or exchange). One whose client gave up is CANCELLED, and an empty one has the method none.")
            .labelNames("method", "via", "code")
            .register(registry);
    durations =
        Metrics.durations()
            .name("tandem_call_duration_seconds")
            .help("Time to answer a unary call or one Exchange batch. Polls are left out.")
            .labelNames("method")
            .register(registry);
  }

  /** The same service, with every call recorded. */
  public ServerServiceDefinition measure(ServerServiceDefinition service) {
    var measured = ServerServiceDefinition.builder(service.getServiceDescriptor());
    service.getMethods().forEach(method -> measured.addMethod(measure(method)));
    return measured.build();
  }

  private <Q, R> ServerMethodDefinition<Q, R> measure(ServerMethodDefinition<Q, R> method) {
    StatusCounters outcomes = new StatusCounters(calls, name(method.getMethodDescriptor()), "rpc");
    Supplier<Stopwatch> stopwatches = stopwatches(method.getMethodDescriptor());
    ServerCallHandler<Q, R> handler = method.getServerCallHandler();
    return method.withServerCallHandler(
        (call, headers) ->
            new MeasuredCall<>(call, outcomes, stopwatches.get()).start(handler, headers));
  }

  private Supplier<Stopwatch> stopwatches(MethodDescriptor<?, ?> method) {
    if (method.equals(PolicyServiceGrpc.getExchangeMethod())) {
      DistributionDataPoint duration = durations.labelValues(name(method));
      StatusCounters decides = new StatusCounters(calls, "Decide", "exchange");
      StatusCounters observes = new StatusCounters(calls, "Observe", "exchange");
      StatusCounters empties = new StatusCounters(calls, "none", "exchange");
      return () -> new BatchStopwatch(duration, decides, observes, empties);
    }
    if (method.getType() == MethodDescriptor.MethodType.UNARY) {
      DistributionDataPoint duration = durations.labelValues(name(method));
      return () -> new UnaryStopwatch(duration);
    }
    return () -> Stopwatch.NONE;
  }

  private static String name(MethodDescriptor<?, ?> method) {
    return Objects.requireNonNull(method.getBareMethodName());
  }
}
