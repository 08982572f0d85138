package dev.tandem.server.status;

import static dev.tandem.files.Numerals.count;

import dev.tandem.api.Name;
import java.util.List;
import java.util.function.Function;

/**
 * The part of a long list that a {@link Query} asks for.
 *
 * @param summary such as "11–20 of 57"; empty when the whole list is shown
 * @param previous a link, or empty on the first page
 * @param next a link, or empty on the last page
 */
record Listing<T>(List<T> items, String summary, String previous, String next) {
  static <T> Listing<T> of(List<T> all, Function<T, Name> name, Query query, int pageSize) {
    String wanted = Name.of(query.search()).key();
    List<T> found = all.stream().filter(item -> name.apply(item).key().contains(wanted)).toList();
    int pages = Math.max(1, (found.size() + pageSize - 1) / pageSize);
    // A list may shrink under an open page.
    int page = Math.min(query.page(), pages);
    int from = (page - 1) * pageSize;
    int to = Math.min(from + pageSize, found.size());
    return new Listing<>(
        found.subList(from, to),
        pages == 1 ? "" : count(from + 1L) + "–" + count(to) + " of " + count(found.size()),
        page > 1 ? query.onPage(page - 1).link() : "",
        page < pages ? query.onPage(page + 1).link() : "");
  }
}
