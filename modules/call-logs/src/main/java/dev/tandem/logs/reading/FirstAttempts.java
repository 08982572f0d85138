package dev.tandem.logs.reading;

import com.google.common.collect.Maps;
import dev.tandem.api.Name;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Collects, from a desk's own history, the attempt of the bot that each task went to first. Rows
 * that are no demand count too, since a task may be cancelled because the bot failed.
 */
public final class FirstAttempts {
  /**
   * One that has an outcome.
   *
   * @param cost NaN if it is not known
   * @param spend on the whole task
   * @param open whether the task was not over yet
   */
  public record Attempt(
      Name bot, Name type, boolean resolved, double cost, double spend, boolean open) {}

  private final Map<Object, Attempt> byTask = new LinkedHashMap<>();

  FirstAttempts() {}

  Collection<Attempt> all() {
    return byTask.values();
  }

  /**
   * What takes in the rows of a table. It ignores them unless they are a history with no bots
   * given.
   */
  Consumer<Row> readerOf(Export export) {
    Sheet sheet = export.sheet();
    if (!export.format().details().bots().isEmpty()
        || Stream.of("routed_type", "routed_to_bot", "spend")
            .anyMatch(heading -> sheet.column(heading).isEmpty())) {
      return row -> {};
    }
    Column type = sheet.require("routed_type");
    Column first = sheet.require("routed_to_bot");
    Column spend = sheet.require("spend");
    Optional<Column> ending = sheet.column("outcome");
    Map<NamedField, Column> named = new LinkedHashMap<>();
    for (Column column : sheet.columns()) {
      NamedField.parse(column.heading()).ifPresent(field -> named.put(field, column));
    }
    List<Column> amounts =
        Stream.concat(
                Stream.of(spend),
                Maps.filterKeys(named, field -> field.kind() == NamedField.Kind.COST)
                    .values()
                    .stream())
            .toList();
    NumberParser numbers =
        new NumberParser(sheet, amounts, export.format().spelling().decimalMark());
    return row -> {
      Name bot = name(row, first);
      Column outcome = named.get(new NamedField(NamedField.Kind.RESOLVED_BY, bot));
      Column cost = named.get(new NamedField(NamedField.Kind.COST, bot));
      if (outcome == null || cost == null || row.get(outcome).isEmpty()) {
        return;
      }
      String task = export.layout().find(LogField.ID).map(id -> id.prose(row)).orElse("");
      byTask.merge(
          task.isEmpty() ? new Object() : task,
          new Attempt(
              bot,
              name(row, type),
              row.get(outcome).equalsIgnoreCase("yes"),
              BotColumns.number(numbers, row, cost).orElse(Double.NaN),
              BotColumns.number(numbers, row, spend).orElse(Double.NaN),
              ending.map(row::get).equals(Optional.of("open"))),
          // Exports that overlap repeat a task, and the furthest on is right.
          (earlier, later) -> later.open() && !earlier.open() ? earlier : later);
    };
  }

  /** Without the apostrophe that keeps a spreadsheet off it. */
  private static Name name(Row row, Column column) {
    return Name.of(row.get(column).replaceFirst("^'", ""));
  }
}
