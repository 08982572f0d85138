package dev.tandem.server.status;

import dev.tandem.api.Name;
import dev.tandem.contract.Refusal;
import dev.tandem.server.access.Grant;
import dev.tandem.server.calls.DeskReader;
import dev.tandem.server.status.DeskPanel.Source;
import dev.tandem.v1.TypeState;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The read-only page that shows what the desks are doing. It is made whole on the server, so there
 * is no second API to guard; its one script only fetches it again.
 */
public final class StatusPage {
  private static final int TYPES_PER_PAGE = 50;

  /** A page, and the kind of refusal that it explains in place of the desks, if it does. */
  public record Rendering(String html, Optional<Refusal.Kind> refusal) {}

  /** What the template is given. */
  record View(
      boolean ready,
      Query query,
      @Nullable AllDesks overview,
      @Nullable DeskPanel panel,
      @Nullable Listing<?> pager,
      String problem) {}

  private final DeskReader reader;
  private final BooleanSupplier ready;
  private final PageTemplate template = new PageTemplate();

  public StatusPage(DeskReader reader, BooleanSupplier ready) {
    this.reader = reader;
    this.ready = ready;
  }

  /** Shows the desks that the caller reaches. Blocks while it reads them. */
  public Rendering render(Grant caller, Query query) {
    try {
      View view = query.desk().isEmpty() ? allDesks(caller, query) : oneDesk(caller, query);
      return new Rendering(template.fill(view), Optional.empty());
    } catch (Refusal refusal) {
      // Still a page, so that it goes on refreshing and recovers with the server.
      View view = new View(ready.getAsBoolean(), query, null, null, null, explain(refusal));
      return new Rendering(template.fill(view), Optional.of(refusal.kind()));
    }
  }

  /** Allows the page its own style and script, and nothing else. */
  public String contentSecurityPolicy() {
    return template.contentSecurityPolicy();
  }

  /** A list of one would only be in the way, so the only desk is opened. */
  private View allDesks(Grant caller, Query query) {
    List<Name> names = reader.names(caller);
    if (names.size() == 1 && query.search().isEmpty()) {
      List<Source> only = reader.read(caller, names, Source::of);
      if (!only.isEmpty()) {
        return opened(only.get(0), Query.forDesk(names.get(0).toString()), query);
      }
    }
    AllDesks overview = AllDesks.of(reader.summaries(caller, names, 0), query);
    return new View(
        ready.getAsBoolean(), query, names.isEmpty() ? null : overview, null, overview.rows(), "");
  }

  private View oneDesk(Grant caller, Query query) {
    return opened(reader.read(caller, query.desk(), Source::of), query, query);
  }

  private View opened(Source desk, Query ofTypes, Query asked) {
    Set<String> stuck = DeskNotices.stuckTypes(desk.snapshot());
    List<TypeState> stuckFirst =
        desk.snapshot().getTypesList().stream()
            .sorted(Comparator.comparing(type -> !stuck.contains(type.getName())))
            .toList();
    Listing<TypeState> types =
        Listing.of(stuckFirst, type -> Name.of(type.getName()), ofTypes, TYPES_PER_PAGE);
    return new View(
        ready.getAsBoolean(), asked, null, DeskPanel.of(desk, types.items()), types, "");
  }

  private static String explain(Refusal refusal) {
    return switch (refusal.kind()) {
      case UNAVAILABLE -> "the store is not answering; this page will come back with it";
      case NOT_FOUND -> refusal.problem();
      default -> String.valueOf(refusal.getMessage());
    };
  }
}
