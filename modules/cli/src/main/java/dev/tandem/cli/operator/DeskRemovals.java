package dev.tandem.cli.operator;

import dev.tandem.files.UserError;
import dev.tandem.v1.Desk;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.OptionSpec;

/** The options of {@code tandem desk update} that take something away. */
final class DeskRemovals extends Flags {
  DeskRemovals() {
    super("Taking settings away");
    Choices<SettingFlag> clearable =
        new Choices<>(SettingFlag.ALL.stream().filter(SettingFlag::canClear).toList()) {};
    addEach(
        OptionSpec.builder("--clear")
            .paramLabel("SETTING")
            .type(List.class)
            .auxiliaryTypes(SettingFlag.class)
            .converters(clearable)
            .completionCandidates(clearable)
            .description("One of ${COMPLETION-CANDIDATES}. Repeats.")
            .build(),
        SettingFlag.class,
        (desk, flag) -> flag.clear(desk));
    ItemFlag.ALL.stream()
        .filter(flag -> !flag.setting().required())
        .forEach(flag -> addEach(flag.clearingOption(), String.class, flag::clear));
    addEach(
        repeated("--remove-type", "TYPE", "Undeclare a type. Its open tasks are still served."),
        String.class,
        (desk, name) -> desk.removeTypes(NamedItems.types(desk).indexOf(name)));
    addEach(
        repeated("--remove-bot", "BOT", "Stop using a bot, and drop the guesses about it."),
        String.class,
        DeskRemovals::removeBot);
    addEach(
        repeated("--remove-holiday", "DATE", "Open as usual on that day."),
        String.class,
        DeskRemovals::removeHoliday);
  }

  private static void removeBot(Desk.Builder desk, String name) {
    desk.removeBots(NamedItems.bots(desk).indexOf(name));
    desk.getTypesBuilderList().forEach(type -> Guess.remove(type, name));
  }

  private static void removeHoliday(Desk.Builder desk, String date) {
    List<String> holidays = new ArrayList<>(desk.getCalendar().getHolidaysList());
    if (!holidays.removeIf(date.strip()::equals)) {
      throw new UserError("the desk has no holiday '%s'; it has %s".formatted(date, holidays));
    }
    desk.getCalendarBuilder().clearHolidays().addAllHolidays(holidays);
  }
}
