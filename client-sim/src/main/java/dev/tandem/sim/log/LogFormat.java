package dev.tandem.sim.log;

import dev.tandem.sim.sheet.DateOrder;
import dev.tandem.sim.sheet.Lengths;
import dev.tandem.sim.sheet.Numbers;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the user has said about a log, beyond what the file shows.
 *
 * @param columns the headings of fields that do not go by their own names
 * @param filters a row is used only if it passes them all
 * @param zone of times that carry no offset, and of the hours in a report
 */
public record LogFormat(
    Map<Field, String> columns,
    List<RowFilter> filters,
    Optional<DateOrder> dateOrder,
    Optional<Numbers.Mark> decimalMark,
    Lengths.Unit durationUnit,
    Optional<ZoneId> zone) {}
