package dev.tandem.logs.reading;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import dev.tandem.api.Name;
import dev.tandem.files.UserError;
import dev.tandem.logs.log.Contents;
import dev.tandem.logs.reading.NamedField.Kind;
import dev.tandem.logs.sheet.BadRowException;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads what a log knows that bears on the bots: each call's score, text and attributes, who
 * resolved it and at what cost. A replay can do without any of them, so a cell that cannot be read
 * counts as blank and does not cost the row.
 */
final class BotColumns {
  private final Optional<Column> score;
  private final Optional<Cells> text;
  private final Map<NamedField, Column> named = new LinkedHashMap<>();
  private final NumberParser scores;
  private final NumberParser costs;
  private final List<String> notes = new ArrayList<>();
  private final Multiset<String> unreadable = TreeMultiset.create();
  private final Interner<Map<String, String>> attributeSets = Interners.newStrongInterner();

  BotColumns(Export export) {
    Sheet sheet = export.sheet();
    LogFormat.Details details = export.format().details();
    score =
        export.layout().of(LogField.SCORE).stream()
            .findFirst()
            .filter(column -> details.replayed());
    text = export.layout().find(LogField.TEXT).filter(cells -> details.replayed());
    find(sheet, details);
    if (!details.replayed()) {
      leaveToReplays(export.layout().of(LogField.TEXT));
    }
    List<NamedField> attributes = named.keySet().stream().filter(f -> !f.isOfBot()).toList();
    if (attributes.size() > Contents.MOST_ATTRIBUTES
        || attributes.stream()
            .anyMatch(f -> f.name().toString().length() > Contents.LONGEST_ATTRIBUTE)) {
      throw new UserError(
          "%s has more attributes, or longer names for them, than a desk takes: %s, of %s characters each"
              .formatted(
                  sheet.source().name(), Contents.MOST_ATTRIBUTES, Contents.LONGEST_ATTRIBUTE));
    }
    Optional<NumberParser.DecimalMark> mark = export.format().spelling().decimalMark();
    scores = new NumberParser(sheet, score.stream().toList(), mark);
    costs =
        new NumberParser(sheet, Maps.filterKeys(named, f -> f.kind() == Kind.COST).values(), mark);
  }

  double score(Row row) {
    return score
        .filter(column -> !row.get(column).isEmpty())
        .flatMap(column -> cell(column, "not a number", number(scores, row, column)))
        .orElse(Double.NaN);
  }

  Map<Name, Boolean> resolvedBy(Row row) {
    return read(
        row,
        Kind.RESOLVED_BY,
        "not yes, no, true, false, 1 or 0",
        name -> name,
        column ->
            switch (row.get(column).toLowerCase(Locale.ROOT)) {
              case "yes", "true", "1" -> Optional.of(true);
              case "no", "false", "0" -> Optional.of(false);
              default -> Optional.empty();
            });
  }

  Map<Name, Double> costs(Row row) {
    return read(
        row,
        Kind.COST,
        "not an amount from 0 to a million million",
        name -> name,
        column ->
            number(costs, row, column)
                .filter(cost -> cost >= 0 && cost <= 1e12 && !row.get(column).contains("%")));
  }

  Contents contents(Row row) {
    Map<String, String> attributes =
        read(
            row,
            Kind.ATTRIBUTE,
            "longer than " + Contents.LONGEST_ATTRIBUTE + " characters",
            Name::toString,
            column ->
                Optional.of(row.get(column))
                    .filter(value -> value.length() <= Contents.LONGEST_ATTRIBUTE));
    Contents contents =
        new Contents(
            text.map(cells -> cells.prose(row)).orElse(""), attributeSets.intern(attributes));
    return contents.isEmpty() ? Contents.NONE : contents;
  }

  List<String> notes() {
    return Stream.concat(
            notes.stream(),
            unreadable.entrySet().stream()
                .map(
                    cells ->
                        "Cells of %s: %s. They are taken as blank."
                            .formatted(cells.getElement(), cells.getCount())))
        .toList();
  }

  /** A column that has been named wins over one that is only headed like its field. */
  private void find(Sheet sheet, LogFormat.Details details) {
    details.columns().forEach((field, heading) -> named.put(field, sheet.require(heading)));
    for (Name bot : details.bots()) {
      for (Kind kind : List.of(Kind.RESOLVED_BY, Kind.COST)) {
        named.computeIfAbsent(
            new NamedField(kind, bot), field -> sheet.column(field.toString()).orElse(null));
      }
    }
    for (Column column : sheet.columns()) {
      NamedField field = NamedField.parse(column.heading()).orElse(null);
      if (field == null || named.containsKey(field) || named.containsValue(column)) {
        continue;
      }
      if (field.isOfBot() && !details.bots().isEmpty()) {
        notes.add(
            "The column %s is not used, since the bots file has no such bot."
                .formatted(column.heading()));
      } else {
        named.put(field, sheet.require(column.heading()));
      }
    }
  }

  private void leaveToReplays(List<Column> texts) {
    Map<NamedField, Column> unused = Maps.filterKeys(named, f -> f.kind() != Kind.RESOLVED_BY);
    if (!texts.isEmpty() || !unused.isEmpty()) {
      notes.add(
          "A plan goes by each type's rates and costs in the bots file, with one attempt a call. Only a replay uses %s."
              .formatted(
                  Stream.concat(texts.stream(), unused.values().stream())
                      .map(Column::heading)
                      .collect(Collectors.joining(", "))));
    }
    unused.clear();
  }

  /** The cells of one kind that are not blank, and that {@code reader} can make sense of. */
  private <K, V> Map<K, V> read(
      Row row,
      Kind kind,
      String problem,
      Function<Name, K> key,
      Function<Column, Optional<V>> reader) {
    Map<K, V> values = new HashMap<>();
    named.forEach(
        (field, column) -> {
          if (field.kind() == kind && !row.get(column).isEmpty()) {
            cell(column, problem, reader.apply(column))
                .ifPresent(value -> values.put(key.apply(field.name()), value));
          }
        });
    return Map.copyOf(values);
  }

  private <V> Optional<V> cell(Column column, String problem, Optional<V> value) {
    if (value.isEmpty()) {
      unreadable.add(column.heading() + " that are " + problem);
    }
    return value;
  }

  static Optional<Double> number(NumberParser numbers, Row row, Column column) {
    try {
      return Optional.of(numbers.read(row, column));
    } catch (BadRowException e) {
      return Optional.empty();
    }
  }
}
