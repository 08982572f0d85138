package dev.tandem.server.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.argThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import com.google.protobuf.ByteString;
import dev.tandem.v1.ExportDeskResponse;
import dev.tandem.v1.ImportDeskRequest;
import dev.tandem.v1.ImportDeskResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** The mocks are gRPC's ends of the calls. There is room for 1,000 bytes. */
class TransfersTest {
  private final AtomicLong nanos = new AtomicLong();
  private final Queue<Runnable> turns = new ArrayDeque<>();
  private final Transfers transfers = new Transfers(1_000, turns::add, nanos::get);

  @Test
  void anExportOfAnySizeGoesAloneAndGivesItsRoomBack() {
    verify(export(200_000, true)).onCompleted();
    verify(export(200_000, true)).onCompleted();
  }

  @Test
  void aStalledReaderKeepsItsRoomOnlyUntilAnotherNeedsIt() {
    var stalled = export(1_000, false);
    assertFailed(export(1, true), "other exports and imports");

    nanos.addAndGet(Transfers.PATIENCE.toNanos() + 1);
    verify(stalled, never()).onError(any());
    verify(export(1, true)).onCompleted();
    assertFailed(stalled, "stopped moving");
  }

  @Test
  void importsShareTheRoomWithExportsAndARefusedOneFreesItsPart() {
    export(300, false);
    StreamObserver<ImportDeskResponse> first = mock();
    StreamObserver<ImportDeskResponse> second = mock();
    ImportStream one = upload(first, 400);
    upload(second, 200).onNext(piece(200));
    assertFailed(second, "other exports and imports");

    one.onNext(piece(300));
    one.onCompleted();
    turns.remove().run();
    verify(first).onCompleted();
  }

  @Test
  void anImportThatWaitsForTheServerHasNotStalled() {
    StreamObserver<ImportDeskResponse> whole = mock();
    upload(whole, 1_000).onCompleted();
    nanos.addAndGet(Transfers.PATIENCE.toNanos() + 1);
    StreamObserver<ImportDeskResponse> next = mock();
    upload(next, 1);

    assertFailed(next, "other exports and imports");
    turns.remove().run();
    verify(whole).onCompleted();
  }

  private ServerCallStreamObserver<ExportDeskResponse> export(int bytes, boolean reads) {
    ServerCallStreamObserver<ExportDeskResponse> client = mock();
    when(client.isReady()).thenReturn(reads);
    new ExportStream(client, transfers, () -> {}).send(() -> ByteString.copyFrom(new byte[bytes]));
    assertThat(turns).hasSize(1);
    turns.remove().run();
    return client;
  }

  private ImportStream upload(StreamObserver<ImportDeskResponse> client, int bytes) {
    ImportStream stream =
        new ImportStream(client, transfers, (all, name) -> ImportDeskResponse.getDefaultInstance());
    stream.onNext(piece(bytes));
    return stream;
  }

  private static ImportDeskRequest piece(int bytes) {
    return ImportDeskRequest.newBuilder().setData(ByteString.copyFrom(new byte[bytes])).build();
  }

  private static void assertFailed(StreamObserver<?> client, String why) {
    verify(client).onError(argThat(it -> it.getMessage().matches("RESOURCE_EXH.*" + why + ".*")));
  }
}
