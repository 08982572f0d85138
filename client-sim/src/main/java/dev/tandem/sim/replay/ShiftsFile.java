package dev.tandem.sim.replay;

import com.google.common.base.Splitter;
import dev.tandem.files.UserError;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.sheet.BadRowException;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Row;
import dev.tandem.logs.sheet.Sheet;
import dev.tandem.logs.sheet.Source;
import dev.tandem.logs.sheet.TimestampText;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Reads a weekly schedule: {@code days,from,to,agents}, in the log's local time. */
public final class ShiftsFile {
  /** The schedule goes on this long after the last call, to clear what is left. */
  private static final int DAYS_TO_CLEAR = 366;

  private static final Splitter LIST = Splitter.onPattern("[\\s,;/+&]+").omitEmptyStrings();

  /** One that ends no later than it starts runs past midnight. */
  private record Shift(Set<DayOfWeek> days, LocalTime from, LocalTime to, int agents) {
    Staffing.Stint on(LocalDate day, ZoneId zone) {
      LocalDate lastDay = to.isAfter(from) ? day : day.plusDays(1);
      return new Staffing.Stint(
          day.atTime(from).atZone(zone).toInstant().toEpochMilli(),
          lastDay.atTime(to).atZone(zone).toInstant().toEpochMilli(),
          agents);
    }
  }

  private ShiftsFile() {}

  /**
   * The schedule, laid over the days of a log.
   *
   * @param notes is told of the columns that are ignored
   */
  public static Staffing read(Source file, CallLog log, Consumer<String> notes) {
    List<Shift> shifts = shifts(Sheet.find(file, List.of("days", "from", "to", "agents")), notes);
    if (shifts.stream().allMatch(shift -> shift.agents() == 0)) {
      throw new UserError(file.name() + " puts no one on duty");
    }
    LocalDate first = log.local(log.firstArrival()).toLocalDate().minusDays(1);
    LocalDate last = log.local(log.lastArrival()).toLocalDate().plusDays(DAYS_TO_CLEAR);
    List<Staffing.Stint> stints =
        first
            .datesUntil(last)
            .flatMap(
                day ->
                    shifts.stream()
                        .filter(shift -> shift.days().contains(day.getDayOfWeek()))
                        .map(shift -> shift.on(day, log.zone())))
            .toList();
    return Staffing.of("the shift schedule", stints);
  }

  private static List<Shift> shifts(Sheet sheet, Consumer<String> notes) {
    Column days = sheet.column("day").orElseGet(() -> sheet.require("days"));
    Column from = sheet.require("from");
    Column to = sheet.require("to");
    Column agents = sheet.require("agents");
    sheet
        .ignoring(List.of(days, from, to, agents))
        .ifPresent(
            note -> notes.accept(note + " Any agent on duty takes any call, one at a time."));
    NumberParser numbers = new NumberParser(sheet, List.of(agents), Optional.empty());
    List<Shift> shifts = new ArrayList<>();
    sheet.forEach(
        row -> {
          double count = numbers.read(row, agents);
          if (count < 0 || count > Staffing.MOST_AGENTS || count != Math.rint(count)) {
            throw new BadRowException(
                "agents must be a whole number from 0 to " + Staffing.MOST_AGENTS, row.get(agents));
          }
          shifts.add(
              new Shift(days(row.require(days)), time(row, from), time(row, to), (int) count));
        });
    return shifts;
  }

  private static Set<DayOfWeek> days(String cell) {
    String text = cell.toUpperCase(Locale.ROOT).replaceAll("\\s*[-–]\\s*", "-");
    if (text.equals("ALL") || text.equals("DAILY")) {
      return EnumSet.allOf(DayOfWeek.class);
    }
    Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
    for (String item : LIST.split(text)) {
      List<String> ends = Splitter.on('-').limit(2).splitToList(item);
      DayOfWeek last = day(ends.get(ends.size() - 1), cell);
      for (DayOfWeek day = day(ends.get(0), cell); day != last; day = day.plus(1)) {
        days.add(day);
      }
      days.add(last);
    }
    return days;
  }

  private static DayOfWeek day(String start, String cell) {
    return Arrays.stream(DayOfWeek.values())
        .filter(day -> start.length() >= 2 && day.name().startsWith(start))
        .findFirst()
        .orElseThrow(
            () -> new BadRowException("days must be such as mon-fri, sat sun or all", cell));
  }

  private static LocalTime time(Row row, Column column) {
    String cell = row.require(column);
    String clock = cell.replaceFirst("(?i)^(\\d{1,2})(\\s*[ap]m)?$", "$1:00$2");
    TimestampText parts = TimestampText.of(clock.replaceFirst("^24(?=(:00)+$)", "0"));
    return parts
        .time()
        .filter(time -> parts.date().isEmpty() && parts.offset().isEmpty())
        .orElseThrow(
            () -> new BadRowException(column.heading() + " is not a time such as 08:30", cell));
  }
}
