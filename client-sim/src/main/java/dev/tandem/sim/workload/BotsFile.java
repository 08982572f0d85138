package dev.tandem.sim.workload;

import dev.tandem.contract.Setting;
import dev.tandem.files.UserError;
import dev.tandem.logs.sheet.BadRowException;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import dev.tandem.logs.sheet.Source;
import dev.tandem.sim.setup.BotRates;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Reads what the bots are assumed to do: {@code type,bot,success_rate,cost}, and perhaps {@code
 * cost_per_resolution} and {@code failure_penalty}. Every result rests on these few rows, so a bad
 * one is an error and is never left out.
 */
public final class BotsFile {
  private BotsFile() {}

  /** Tells {@code notes} of the columns that it ignores, one of which may be a misspelt price. */
  public static BotRates read(
      Source file, Optional<NumberParser.DecimalMark> decimalMark, Consumer<String> notes) {
    Sheet sheet =
        Sheet.find(file, List.of("type", "bot", "success_rate", "cost", "cost_per_resolution"));
    Column type = sheet.require("type");
    Column bot = sheet.require("bot");
    Column success = sheet.require("success_rate");
    Optional<Column> perResolution = sheet.column("cost_per_resolution");
    Optional<Column> cost =
        perResolution.isPresent() ? sheet.column("cost") : Optional.of(sheet.require("cost"));
    Optional<Column> penalty = sheet.column("failure_penalty");
    List<Column> figures =
        Stream.of(Optional.of(success), cost, perResolution, penalty)
            .flatMap(Optional::stream)
            .toList();
    sheet.ignoring(Stream.concat(Stream.of(type, bot), figures.stream()).toList()).ifPresent(notes);
    NumberParser numbers = new NumberParser(sheet, figures, decimalMark);
    BotRates botRates = new BotRates();
    sheet.forEach(
        row -> {
          double rate = numbers.read(row, success);
          if (rate < 0 || rate > 1) {
            throw new BadRowException(
                "success_rate must be from 0 to 1, or end in %", row.get(success));
          }
          Optional<Double> resolution = amount(numbers, row, perResolution);
          Optional<Double> attempt = amount(numbers, row, cost);
          if (attempt.isEmpty() && resolution.isEmpty()) {
            // A forgotten price must not make the bot free.
            throw new BadRowException(
                cost.or(() -> perResolution).orElseThrow().heading() + " is empty", "");
          }
          Optional<String> problem =
              botRates.add(
                  type.name(row.get(type)),
                  BotRates.bot(
                      bot.name(row.get(bot)),
                      rate,
                      attempt.orElse(0.0),
                      resolution.orElse(0.0),
                      amount(numbers, row, penalty)));
          if (problem.isPresent()) {
            throw row.error(problem.get());
          }
        });
    if (botRates.botCount() == 0 || botRates.botCount() > Setting.MAX_BOTS) {
      throw new UserError(file.name() + " must list from 1 to " + Setting.MAX_BOTS + " bots");
    }
    return botRates;
  }

  private static Optional<Double> amount(NumberParser numbers, Row row, Optional<Column> column) {
    if (column.isEmpty() || row.get(column.get()).isEmpty()) {
      return Optional.empty();
    }
    String cell = row.get(column.get());
    double amount = numbers.read(row, column.get());
    if (amount < 0 || cell.contains("%")) {
      throw new BadRowException(column.get().heading() + " must be an amount of at least 0", cell);
    }
    return Optional.of(amount);
  }
}
