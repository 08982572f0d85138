package dev.tandem.logs.reading;

import dev.tandem.api.Name;
import dev.tandem.logs.log.DeclaredHours;
import dev.tandem.logs.sheet.Column;
import dev.tandem.logs.sheet.DateOrder;
import dev.tandem.logs.sheet.DateParser;
import dev.tandem.logs.sheet.DurationParser;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Sheet;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What the user, or the vendor of an export, has said about a log.
 *
 * @param columns the {@link Cells} of fields that do not go by their own names
 * @param filters a row is used only if it passes them all
 * @param marks the test of the rows that have each mark
 */
public record LogFormat(
    Map<LogField, String> columns,
    Details details,
    List<RowFilter> filters,
    Map<Mark, RowFilter> marks,
    Spelling spelling,
    Assumptions assumptions) {

  /**
   * What to read of each call for the bots' sake.
   *
   * @param columns the headings of fields that do not go by their own names
   * @param bots those of the bots file, or none if the log is to say what its bots do
   * @param replayed whether the calls are to be replayed, and so need their contents and costs
   */
  public record Details(Map<NamedField, String> columns, List<Name> bots, boolean replayed) {}

  /** What a row may say has happened. */
  public enum Mark {
    ABANDONED,
    STARTED,
    FINISHED,
    /** A bot resolved it, so it never needed the work that a person would have done. */
    BY_BOT,
    /** Its work is not known, as when it is not over yet. */
    UNTIMED,
    /** It was not wanted, and is demand only if somebody worked on it. */
    CANCELLED
  }

  /**
   * How the cells are written, where the file does not show it.
   *
   * @param filledDown the headings under which an empty cell repeats the one above
   * @param zone the desk's, by which the hours in a report go
   * @param logZone of times that carry no offset, if it is not the desk's
   */
  public record Spelling(
      boolean noHeader,
      List<String> filledDown,
      Optional<DateOrder> dateOrder,
      Optional<String> dateLanguage,
      Optional<NumberParser.DecimalMark> decimalMark,
      Optional<DurationParser.Unit> durationUnit,
      Optional<ZoneId> zone,
      Optional<ZoneId> logZone) {
    Spelling orElse(
        DurationParser.Unit unit,
        Supplier<Optional<ZoneId>> ofDesk,
        Supplier<Optional<ZoneId>> ofLog) {
      return new Spelling(
          noHeader,
          filledDown,
          dateOrder,
          dateLanguage,
          decimalMark,
          Optional.of(durationUnit.orElse(unit)),
          zone.or(ofDesk),
          logZone.or(ofLog));
    }

    DateParser dates(Sheet sheet, List<Column> columns) {
      return new DateParser(sheet, columns, dateOrder, dateLanguage);
    }
  }

  /**
   * What stands in for what the log does not hold.
   *
   * @param type of every call, if there is no column of types
   * @param typeIsListed whether that is the only type that the bots are said to work on
   * @param interval over which a row's calls are spread
   * @param handleTime the mean hands-on time, in place of the log's
   * @param open the desk's opening hours, if they are declared
   * @param seed of whatever is drawn at random
   */
  public record Assumptions(
      Name type,
      boolean typeIsListed,
      Optional<Duration> interval,
      Optional<Duration> handleTime,
      List<String> open,
      DeclaredHours.Parser calendars,
      long seed) {
    /** The opening hours in a log's zone. */
    DeclaredHours hours(ZoneId zone) {
      return open.isEmpty() ? DeclaredHours.NONE : calendars.read(zone, open);
    }

    Assumptions orOpen(Supplier<List<String>> stated) {
      return new Assumptions(
          type,
          typeIsListed,
          interval,
          handleTime,
          open.isEmpty() ? stated.get() : open,
          calendars,
          seed);
    }

    /** Whether a row may have a date and no time of day. */
    boolean isDaily() {
      return interval.filter(length -> length.toDays() >= 1).isPresent();
    }
  }

  /** Whether a row is something that happened to a call, rather than a call. */
  boolean hasEvents() {
    return marks.containsKey(Mark.STARTED);
  }

  /** Whether a row is a whole task and says how it ended, so that it may well have no work. */
  boolean hasOutcomes() {
    return marks.containsKey(Mark.BY_BOT);
  }

  boolean maps(LogField field) {
    return columns.containsKey(field);
  }
}
