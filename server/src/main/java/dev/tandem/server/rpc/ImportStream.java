package dev.tandem.server.rpc;

import com.google.protobuf.ByteString;
import dev.tandem.contract.FieldChecks;
import dev.tandem.contract.Refusal;
import dev.tandem.v1.ImportDeskRequest;
import dev.tandem.v1.ImportDeskResponse;
import io.grpc.stub.StreamObserver;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Joins the pieces of an archive, and hands it on with the name that came with the first. */
final class ImportStream implements StreamObserver<ImportDeskRequest> {

  private final StreamObserver<ImportDeskResponse> client;
  private final Transfers.Transfer transfer;
  private final BiFunction<ByteString, String, ImportDeskResponse> whenWhole;
  private @Nullable String name;

  ImportStream(
      StreamObserver<ImportDeskResponse> client,
      Transfers transfers,
      BiFunction<ByteString, String, ImportDeskResponse> whenWhole) {
    this.client = client;
    this.transfer = transfers.new Transfer(client);
    this.whenWhole = whenWhole;
  }

  @Override
  public void onNext(ImportDeskRequest piece) {
    if (transfer.isOver()) {
      return;
    }
    try {
      if (name == null) {
        String given = piece.getName();
        name = given.isEmpty() ? "" : FieldChecks.name("name", given).toString();
      }
      // An empty piece is no sign of life, or it could keep a stalled import's room for ever.
      if (!piece.getData().isEmpty()) {
        transfer.requireRoom(piece.getData().size());
        transfer.hold(transfer.bytes().concat(piece.getData()));
      }
    } catch (Refusal refusal) {
      transfer.fail(refusal);
    }
  }

  @Override
  public void onCompleted() {
    transfer.inTurn(
        () -> {
          var response = whenWhole.apply(transfer.bytes(), Objects.requireNonNullElse(name, ""));
          transfer.end(
              () -> {
                client.onNext(response);
                client.onCompleted();
              });
        });
  }

  @Override
  public void onError(Throwable cancelled) {
    transfer.end(() -> {});
  }
}
