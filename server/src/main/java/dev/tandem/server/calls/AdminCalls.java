package dev.tandem.server.calls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.partitioningBy;

import com.google.protobuf.ByteString;
import dev.tandem.api.Name;
import dev.tandem.contract.DeskSettings;
import dev.tandem.contract.FieldChecks;
import dev.tandem.contract.ProtoTimes;
import dev.tandem.contract.Refusal;
import dev.tandem.contract.SettingChecks;
import dev.tandem.desk.Desk;
import dev.tandem.desk.model.DamagedFactsException;
import dev.tandem.server.access.AccessLog;
import dev.tandem.server.access.Grant;
import dev.tandem.server.desks.DeskRef;
import dev.tandem.server.desks.Desks;
import dev.tandem.server.desks.UnloadedDesk;
import dev.tandem.server.wire.DeskArchive;
import dev.tandem.v1.CreateDeskRequest;
import dev.tandem.v1.CreateDeskResponse;
import dev.tandem.v1.DeleteDeskRequest;
import dev.tandem.v1.DeleteDeskResponse;
import dev.tandem.v1.ImportDeskResponse;
import dev.tandem.v1.ListDesksRequest;
import dev.tandem.v1.ListDesksResponse;
import dev.tandem.v1.PolicyChoice;
import dev.tandem.v1.ResetClockRequest;
import dev.tandem.v1.ResetClockResponse;
import dev.tandem.v1.SetPolicyRequest;
import dev.tandem.v1.SetPolicyResponse;
import dev.tandem.v1.UpdateDeskRequest;
import dev.tandem.v1.UpdateDeskResponse;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The calls that make, change, move and list desks. As in {@link DeskCalls}, they may throw. */
public final class AdminCalls {
  private static final String TOKEN_PREFIX = "after:";

  /** Leaves room under the 4 MB that a gRPC client accepts by default. */
  private static final int MAX_PAGE_BYTES = 2 << 20;

  private final Desks desks;

  public AdminCalls(Desks desks) {
    this.desks = desks;
  }

  public CompletableFuture<CreateDeskResponse> create(Grant caller, CreateDeskRequest request) {
    DeskSettings settings = DeskSettings.check(request.getDesk());
    DeskRef ref = caller.reachNew(settings.name(), settings.values().getEphemeral());
    Desk desk = Desk.create(settings, desks.host());
    desk.announce(caller.holder());
    CompletableFuture<DeskSettings> created =
        settings.values().getEphemeral()
            ? desks.create(ref, desk)
            : logged(caller, ref, "created", () -> desks.create(ref, desk));
    return created.thenApply(it -> CreateDeskResponse.newBuilder().setDesk(it.withEtag()).build());
  }

  public CompletableFuture<UpdateDeskResponse> update(Grant caller, UpdateDeskRequest request) {
    DeskSettings wanted = DeskSettings.check(request.getDesk());
    return change(caller, wanted.name(), desk -> updated(desk.settings(), wanted, request))
        .thenApply(it -> UpdateDeskResponse.newBuilder().setDesk(it.withEtag()).build());
  }

  public CompletableFuture<SetPolicyResponse> setPolicy(Grant caller, SetPolicyRequest request) {
    PolicyChoice choice = SettingChecks.policy("policy", request.getPolicy());
    return use(
        caller,
        DeskCalls.reach(caller, request.getDesk()),
        "updated",
        desk -> {
          desk.setPolicy(choice, caller.holder());
          return SetPolicyResponse.getDefaultInstance();
        });
  }

  /** Replaces a desk's settings with a function of the desk as it is, in one turn. */
  public CompletableFuture<DeskSettings> change(
      Grant caller, Name name, Function<Desk, DeskSettings> change) {
    return use(
        caller,
        caller.reach(name),
        "updated",
        desk -> {
          desk.update(change.apply(desk), caller.holder());
          return desk.settings();
        });
  }

  public CompletableFuture<ResetClockResponse> resetClock(Grant caller, ResetClockRequest request) {
    Instant time = request.hasTime() ? FieldChecks.time("time", request.getTime()) : null;
    DeskRef ref = DeskCalls.reach(caller, request.getDesk());
    return use(caller, ref, "reset", desk -> desk.resetClock(time))
        .thenApply(
            it -> ResetClockResponse.newBuilder().setSetBack(ProtoTimes.toProto(it)).build());
  }

  public CompletableFuture<DeleteDeskResponse> delete(Grant caller, DeleteDeskRequest request) {
    DeskRef ref = DeskCalls.reach(caller, request.getDesk());
    return logged(caller, ref, "deleted", () -> desks.delete(ref))
        .thenApply(it -> DeleteDeskResponse.getDefaultInstance());
  }

  /** A desk's archive. It blocks, but keeps the desk only for a moment. */
  public ByteString export(Grant caller, String desk) {
    DeskRef ref = DeskCalls.reach(caller, desk);
    return DeskArchive.write(use(caller, ref, "exported", Desk::freeze).join().get());
  }

  /** Creates a durable desk from an archive, under another name unless that is empty. It blocks. */
  public ImportDeskResponse importDesk(Grant caller, ByteString archive, String rename) {
    Desk desk;
    try {
      desk =
          Desk.restore(DeskArchive.read(archive), desks.host(), desks.heap().roomForAnother(false));
    } catch (DamagedFactsException e) {
      throw Refusal.invalid("data", "is damaged: " + e.getMessage());
    }
    DeskSettings checked = DeskSettings.check(desk.settings().values());
    Name name = rename.isEmpty() ? checked.name() : Name.of(rename);
    desk.adopt(name);
    desk.announce(caller.holder());
    DeskRef ref = caller.reachNew(name, false);
    DeskSettings created = logged(caller, ref, "imported", () -> desks.create(ref, desk)).join();
    return ImportDeskResponse.newBuilder().setDesk(created.withEtag()).build();
  }

  /** One page of the desks that the caller reaches, in order of name. */
  public CompletableFuture<ListDesksResponse> list(Grant caller, ListDesksRequest request) {
    int size = FieldChecks.pageSize(request.getPageSize());
    Name after = readToken(request.getPageToken());
    return desks
        .names(caller.owner())
        .thenCompose(
            names -> {
              List<Name> next =
                  names.tailSet(after, false).stream()
                      .filter(caller::covers)
                      .limit(size + 1L)
                      .toList();
              return settings(caller, next.subList(0, Math.min(size, next.size())))
                  .thenApply(found -> page(next, found));
            });
  }

  /** The desks that the caller reaches, durable ones first, without reading any of them. */
  public CompletableFuture<List<Name>> names(Grant caller) {
    return desks
        .names(caller.owner())
        .thenApply(
            names -> {
              var byKind =
                  names.stream().filter(caller::covers).collect(partitioningBy(desks::isEphemeral));
              return Stream.of(false, true).map(byKind::get).flatMap(List::stream).toList();
            });
  }

  /** The settings of every desk that the caller reaches. It blocks. */
  public Map<Name, DeskSettings> readAll(Grant caller) {
    try {
      return settings(caller, names(caller).join()).join().stream()
          .flatMap(Optional::stream)
          .map(desk -> DeskSettings.trust(desk.toBuilder().clearEtag().build()))
          .collect(Collectors.toMap(DeskSettings::name, settings -> settings));
    } catch (CompletionException e) {
      throw e.getCause() instanceof Refusal refusal ? refusal : e;
    }
  }

  private <T> CompletableFuture<T> use(
      Grant caller, DeskRef ref, String done, Function<Desk, T> work) {
    return logged(caller, ref, done, () -> desks.use(ref, work));
  }

  /** Ephemeral desks are left out, since one simulation makes hundreds. */
  private <T> CompletableFuture<T> logged(
      Grant caller, DeskRef ref, String done, Supplier<CompletableFuture<T>> call) {
    if (desks.isEphemeral(ref.name())) {
      return call.get();
    }
    return call.get()
        .whenComplete(
            (result, failure) -> {
              if (failure == null) {
                AccessLog.record(caller, ref.name(), "was " + done);
              } else if (failure instanceof Refusal refusal
                  && refusal.kind() == Refusal.Kind.UNAVAILABLE) {
                // A commit that failed may yet have happened.
                AccessLog.record(caller, ref.name(), "may have been " + done);
              }
            });
  }

  private static DeskSettings updated(
      DeskSettings present, DeskSettings wanted, UpdateDeskRequest request) {
    String etag = request.getDesk().getEtag();
    if (!etag.isEmpty() && !etag.equals(present.etag())) {
      throw new Refusal(
          Refusal.Kind.STALE,
          "desk.etag",
          "the settings have changed since they were read; read them again");
    }
    return SettingChecks.namesPolicy(request.getDesk().getPolicy())
        ? wanted
        : wanted.with(desk -> desk.setPolicy(present.values().getPolicy()));
  }

  /**
   * For each name, from beside its journal if they are there. A desk that was deleted after its
   * name was listed has none.
   */
  private CompletableFuture<List<Optional<dev.tandem.v1.Desk>>> settings(
      Grant caller, List<Name> names) {
    return desks
        .unloaded(names.stream().filter(name -> !desks.isEphemeral(name)).toList(), false)
        .thenCompose(
            stored -> {
              var reads =
                  names.stream()
                      .map(
                          name -> {
                            var kept =
                                Optional.ofNullable(stored.get(name))
                                    .flatMap(UnloadedDesk::settings);
                            return kept.isPresent()
                                ? CompletableFuture.completedFuture(kept)
                                : find(caller, name);
                          })
                      .toList();
              return CompletableFuture.allOf(reads.toArray(CompletableFuture<?>[]::new))
                  .thenApply(done -> reads.stream().map(CompletableFuture::join).toList());
            });
  }

  private CompletableFuture<Optional<dev.tandem.v1.Desk>> find(Grant caller, Name name) {
    return desks
        .peek(caller.reach(name), desk -> Optional.of(desk.settings().withEtag()))
        .exceptionally(
            failure -> {
              if (failure instanceof Refusal refusal
                  && (refusal.kind() == Refusal.Kind.NOT_FOUND
                      || refusal.kind() == Refusal.Kind.DENIED)) {
                return Optional.empty();
              }
              throw new CompletionException(failure);
            });
  }

  private static ListDesksResponse page(
      List<Name> names, List<Optional<dev.tandem.v1.Desk>> reads) {
    ListDesksResponse.Builder page = ListDesksResponse.newBuilder();
    int taken = 0;
    for (int bytes = 0; taken < reads.size() && bytes < MAX_PAGE_BYTES; taken++) {
      Optional<dev.tandem.v1.Desk> desk = reads.get(taken);
      desk.ifPresent(page::addDesks);
      bytes += desk.map(dev.tandem.v1.Desk::getSerializedSize).orElse(0);
    }
    if (taken < names.size()) {
      byte[] token = (TOKEN_PREFIX + names.get(taken - 1).key()).getBytes(UTF_8);
      page.setNextPageToken(Base64.getUrlEncoder().encodeToString(token));
    }
    return page.build();
  }

  private static Name readToken(String token) {
    if (token.isEmpty()) {
      return Name.of("");
    }
    try {
      String text = new String(Base64.getUrlDecoder().decode(token), UTF_8);
      if (text.startsWith(TOKEN_PREFIX)) {
        return Name.of(text.substring(TOKEN_PREFIX.length()));
      }
    } catch (IllegalArgumentException e) {
      // Refused below, like any other token that this server did not make.
    }
    throw Refusal.invalid("page_token", "is not from an earlier page");
  }
}
