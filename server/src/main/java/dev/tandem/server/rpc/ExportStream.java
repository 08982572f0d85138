package dev.tandem.server.rpc;

import com.google.protobuf.ByteString;
import dev.tandem.contract.Refusal;
import dev.tandem.v1.ExportDeskResponse;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.function.Supplier;

/** Sends an archive in pieces, no faster than the client takes them, and lets each go once sent. */
final class ExportStream {
  /** Small, since a piece that a stalled client has not taken cannot be taken back. */
  private static final int PIECE_BYTES = 64 << 10;

  private final ServerCallStreamObserver<ExportDeskResponse> client;
  private final Runnable checkAccess;
  private final Transfers transfers;
  private final Transfers.Transfer transfer;

  ExportStream(
      ServerCallStreamObserver<ExportDeskResponse> client,
      Transfers transfers,
      Runnable checkAccess) {
    this.client = client;
    this.checkAccess = checkAccess;
    this.transfers = transfers;
    this.transfer = transfers.new Transfer(client);
    client.setOnReadyHandler(this::drain);
    client.setOnCancelHandler(() -> transfer.end(() -> {}));
  }

  /** Any room at all will do: a durable desk's footprint has the rest in reserve. */
  void send(Supplier<ByteString> archive) {
    transfer.inTurn(
        () -> {
          transfer.requireRoom(1);
          transfer.hold(archive.get());
          drain();
        });
  }

  private void drain() {
    synchronized (transfers) {
      while (!transfer.bytes().isEmpty() && client.isReady()) {
        try {
          checkAccess.run();
        } catch (Refusal withdrawn) {
          transfer.fail(withdrawn);
          return;
        }
        ByteString unsent = transfer.bytes();
        ByteString piece = unsent.substring(0, Math.min(PIECE_BYTES, unsent.size()));
        transfer.hold(unsent.substring(piece.size()));
        client.onNext(ExportDeskResponse.newBuilder().setData(piece).build());
        if (piece.size() == unsent.size()) {
          transfer.end(client::onCompleted);
        }
      }
    }
  }
}
