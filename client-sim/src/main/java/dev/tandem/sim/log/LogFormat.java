package dev.tandem.sim.log;

import dev.tandem.api.Name;
import dev.tandem.sim.sheet.DateOrder;
import dev.tandem.sim.sheet.DurationParser;
import dev.tandem.sim.sheet.NumberParser;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the user has said about a log, beyond what the file shows.
 *
 * @param columns the headings of fields that do not go by their own names
 * @param outcomes by bot, the heading of the column that says whether it resolved the call
 * @param filters a row is used only if it passes them all
 * @param zone of times that carry no offset, and of the hours in a report
 */
public record LogFormat(
    Map<LogField, String> columns,
    Map<Name, String> outcomes,
    List<RowFilter> filters,
    Optional<DateOrder> dateOrder,
    Optional<NumberParser.DecimalMark> decimalMark,
    DurationParser.Unit durationUnit,
    Optional<ZoneId> zone) {}
