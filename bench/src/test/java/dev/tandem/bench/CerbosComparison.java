package dev.tandem.bench;

import com.google.common.primitives.Bytes;
import com.google.protobuf.ByteString;
import com.google.protobuf.Empty;
import com.google.protobuf.UnknownFieldSet;
import dev.tandem.bench.load.Sender;
import dev.tandem.bench.load.UnarySender;
import dev.tandem.bench.load.VirtualUser;
import dev.tandem.v1.AdminServiceGrpc;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.Desk;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Run by {@code bench/compare-cerbos}. Cerbos's messages are built by field number, with no stubs.
 */
final class CerbosComparison {
  private static final MethodDescriptor<Empty, Empty> CHECK =
      MethodDescriptor.newBuilder(
              ProtoUtils.marshaller(Empty.getDefaultInstance()),
              ProtoUtils.marshaller(Empty.getDefaultInstance()))
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("cerbos.svc.v1.CerbosService/CheckResources")
          .build();

  /** CheckResourcesRequest: may agent "a" route ticket "t"? */
  private static final Empty REQUEST =
      Empty.newBuilder()
          .setUnknownFields(
              fields(
                  3, fields(1, text("a"), 3, text("agent")).toByteString(),
                  4,
                      fields(
                              1,
                              text("route"),
                              2,
                              fields(1, text("ticket"), 3, text("t")).toByteString())
                          .toByteString()))
          .build();

  /** The reply's map entry from "route" to EFFECT_ALLOW. */
  private static final byte[] ALLOWED = text("route\u0010\u0001").toByteArray();

  private CerbosComparison() {}

  public static void main(String[] arguments) {
    Channel tandem = channel(arguments[0]);
    Channel cerbos = channel(arguments[1]);
    var unused =
        AdminServiceGrpc.newBlockingStub(tandem)
            .withWaitForReady()
            .withDeadlineAfter(60, TimeUnit.SECONDS)
            .createDesk(
                CreateDeskRequest.newBuilder().setDesk(Desk.newBuilder().setName("d")).build());
    Sender check =
        listener ->
            ClientCalls.asyncUnaryCall(
                cerbos.newCall(CHECK, CallOptions.DEFAULT.withWaitForReady()),
                REQUEST,
                UnarySender.checked(CerbosComparison::requireAllowed, listener));
    List<Series> rates =
        new Rounds(Integer.parseInt(arguments[2]), Duration.ofSeconds(Long.parseLong(arguments[3])))
                .alternate(
                    many(() -> check),
                    many(() -> new UnarySender(tandem, VirtualUser.on("d").get())))
                .stream()
                .map(Rounds.Result::rate)
                .toList();
    System.out.printf(
        "Cerbos %.0f calls/s, Tandem %.0f calls/s, ratio %.1f%n",
        rates.get(0).median(), rates.get(1).median(), rates.get(1).over(rates.get(0)).median());
  }

  private static void requireAllowed(Empty reply) {
    if (Bytes.indexOf(reply.toByteArray(), ALLOWED) < 0) {
      throw new IllegalStateException("not allowed: " + reply);
    }
  }

  private static Load many(Supplier<Sender> sender) {
    return new Load(Stream.generate(sender).limit(BenchServer.IN_FLIGHT).toList());
  }

  private static Channel channel(String port) {
    return NettyChannelBuilder.forTarget("127.0.0.1:" + port)
        .usePlaintext()
        .directExecutor()
        .build();
  }

  private static ByteString text(String text) {
    return ByteString.copyFromUtf8(text);
  }

  private static UnknownFieldSet fields(int first, ByteString one, int second, ByteString other) {
    return UnknownFieldSet.newBuilder()
        .addField(first, UnknownFieldSet.Field.newBuilder().addLengthDelimited(one).build())
        .addField(second, UnknownFieldSet.Field.newBuilder().addLengthDelimited(other).build())
        .build();
  }
}
