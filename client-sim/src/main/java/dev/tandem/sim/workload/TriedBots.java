package dev.tandem.sim.workload;

import com.google.common.math.Quantiles;
import com.google.common.math.StatsAccumulator;
import dev.tandem.api.Name;
import dev.tandem.files.UserError;
import dev.tandem.logs.reading.NamedField;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import dev.tandem.logs.sheet.Source;
import dev.tandem.sim.setup.BotRates;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Stands in for a bots file with what the bots did in a desk's own history. */
public final class TriedBots {
  public static final String NOTE =
      "With no --bots, the bots file is made from the history: each bot is taken to do on every task of a type as it did on those that it"
          + " tried first. A bot or a type with no such attempt is left out. If the policy gave the bots"
          + " the easy tasks, that flatters using them more.";

  private static final int FEWEST_TRIED = 30;

  /** A type's figures start from so many attempts like the bot's others. */
  private static final double LIKE_THE_REST = 10;

  private static final class Tries {
    final StatsAccumulator resolved = new StatsAccumulator();
    final StatsAccumulator cost = new StatsAccumulator();
  }

  /** One bot's attempts on fresh tasks. What another bot has failed is harder than the rest. */
  private static final class BotRecord {
    final Tries all = new Tries();
    final Map<Name, Tries> byType = new LinkedHashMap<>();
    final List<Double> fees = new ArrayList<>();
  }

  private final Map<Name, BotRecord> bots = new LinkedHashMap<>();

  private TriedBots() {}

  public static BotRates read(List<Source> logs, Optional<NumberParser.DecimalMark> decimalMark) {
    TriedBots tried = new TriedBots();
    for (Source log : logs) {
      tried.add(Sheet.find(log, List.of("routed_type", "routed_to_bot", "spend")), decimalMark);
    }
    BotRates rates = new BotRates();
    tried.bots.forEach((bot, record) -> list(bot, record, rates));
    if (rates.botCount() == 0) {
      throw needsFile("the history shows no bot at work");
    }
    return rates;
  }

  private void add(Sheet sheet, Optional<NumberParser.DecimalMark> decimalMark) {
    if (Stream.of("routed_type", "routed_to_bot", "spend")
        .anyMatch(it -> sheet.column(it).isEmpty())) {
      throw needsFile("only a desk's own history says what its bots do");
    }
    Column type = sheet.require("routed_type");
    Column first = sheet.require("routed_to_bot");
    Column spend = sheet.require("spend");
    Map<NamedField, Column> named = new LinkedHashMap<>();
    sheet
        .columns()
        .forEach(it -> NamedField.parse(it.heading()).ifPresent(field -> named.put(field, it)));
    List<Column> costs =
        named.entrySet().stream()
            .filter(it -> it.getKey().kind() == NamedField.Kind.COST)
            .map(Map.Entry::getValue)
            .toList();
    NumberParser numbers =
        new NumberParser(
            sheet, Stream.concat(Stream.of(spend), costs.stream()).toList(), decimalMark);
    sheet.forEach(
        row -> {
          Name bot = text(row, first);
          Column outcome = named.get(new NamedField(NamedField.Kind.RESOLVED_BY, bot));
          Column cost = named.get(new NamedField(NamedField.Kind.COST, bot));
          if (outcome == null || cost == null || row.get(outcome).isEmpty()) {
            return;
          }
          boolean resolved = row.get(outcome).toLowerCase(Locale.ROOT).equals("yes");
          BotRecord record = bots.computeIfAbsent(bot, unused -> new BotRecord());
          Tries ofType = record.byType.computeIfAbsent(text(row, type), unused -> new Tries());
          List.of(record.all, ofType).forEach(tries -> tries.resolved.add(resolved ? 1 : 0));
          if (!row.get(cost).isEmpty()) {
            double paid = numbers.read(row, cost);
            List.of(record.all, ofType).forEach(tries -> tries.cost.add(paid));
            if (resolved) {
              record.fees.add(numbers.read(row, spend) - paid);
            }
          }
        },
        // Reading the log itself counts such rows, and says why.
        (row, bad) -> {});
  }

  private static void list(Name bot, BotRecord record, BotRates rates) {
    if (record.all.cost.count() < FEWEST_TRIED) {
      throw needsFile(
          "the history has only %d first attempts by %s with a known cost"
              .formatted(record.all.cost.count(), bot));
    }
    double fee = record.fees.isEmpty() ? 0 : Math.max(0, Quantiles.median().compute(record.fees));
    record.byType.forEach(
        (type, tries) ->
            rates.add(
                type,
                BotRates.bot(
                    bot,
                    Math.min(1, mean(tries.resolved, record.all.resolved)),
                    mean(tries.cost, record.all.cost),
                    fee,
                    Optional.empty())));
  }

  private static double mean(StatsAccumulator own, StatsAccumulator all) {
    return (own.sum() + LIKE_THE_REST * all.mean()) / ((double) own.count() + LIKE_THE_REST);
  }

  /** Without the apostrophe that keeps a spreadsheet off it. */
  private static Name text(Row row, Column column) {
    return Name.of(row.get(column).replaceFirst("^'", ""));
  }

  private static UserError needsFile(String why) {
    return new UserError(why + ", so give --bots: a table of type,bot,success_rate,cost");
  }
}
