package dev.tandem.sim.log;

import dev.tandem.api.Name;
import dev.tandem.cli.UserError;
import dev.tandem.cli.files.TextFile;
import dev.tandem.sim.sheet.Column;
import dev.tandem.sim.sheet.Numbers;
import dev.tandem.sim.sheet.Row;
import dev.tandem.sim.sheet.Sheet;
import dev.tandem.sim.sheet.Unreadable;
import dev.tandem.sim.trial.Offers;
import dev.tandem.sim.trial.Roster;
import java.util.List;
import java.util.Optional;

/**
 * Reads what the bots are assumed to do: {@code type,bot,success_rate,cost}. Every result rests on
 * these few rows, so a bad one is an error and is never left out.
 */
public final class BotsFile {
  private BotsFile() {}

  public static Offers read(TextFile file, Optional<Numbers.Mark> decimalMark) {
    Sheet sheet = Sheet.find(file, List.of("type", "bot", "success_rate", "cost"));
    Column type = sheet.require("type");
    Column bot = sheet.require("bot");
    Column success = sheet.require("success_rate");
    Column cost = sheet.require("cost");
    Numbers numbers = new Numbers(sheet, List.of(success, cost), decimalMark);
    Offers offers = new Offers();
    sheet.forEach(
        row -> {
          double rate = numbers.read(row, success);
          if (rate < 0 || rate > 1) {
            throw new Unreadable("success_rate must be from 0 to 1, or end in %", row.get(success));
          }
          double price = numbers.read(row, cost);
          if (price < 0 || row.get(cost).contains("%")) {
            throw new Unreadable("cost must be an amount of at least 0", row.get(cost));
          }
          if (!offers.add(name(row, type), name(row, bot), rate, price)) {
            throw row.error("%s is listed twice for %s".formatted(row.get(bot), row.get(type)));
          }
        });
    if (offers.botCount() == 0 || offers.botCount() > Roster.MOST_BOTS) {
      throw new UserError(file.name() + " must list from 1 to " + Roster.MOST_BOTS + " bots");
    }
    return offers;
  }

  private static Name name(Row row, Column column) {
    String name = row.require(column);
    if (name.length() > Roster.LONGEST_NAME) {
      throw new Unreadable(column.heading() + " is too long a name", name);
    }
    return Name.of(name);
  }
}
