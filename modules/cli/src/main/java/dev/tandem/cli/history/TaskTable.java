package dev.tandem.cli.history;

import static dev.tandem.cli.history.TaskRow.UNKNOWN;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.tandem.api.Name;
import dev.tandem.contract.OpenClock;
import dev.tandem.v1.Desk;
import dev.tandem.v1.DeskEvent;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * A row for each task in some events, in the order in which they first appear. Any later event may
 * correct a row, so all are kept until they are written. Replays and scripts rely on the headings.
 *
 * <p>The rows take about 350 MB for a million tasks. Times are in the desk's zone, with their
 * offset.
 *
 * <p>While no event has expired, the columns add up to the desk's totals. The two columns of waits
 * together make its {@code wait_seconds} plus {@code abandoned_seconds}, the three counts make
 * {@code reached_agent}, {@code abandoned} and {@code reopened}, and the spend lacks only the
 * attempts that are still running. The row of a task whose first events have expired holds only
 * what happened since.
 */
public final class TaskTable {
  /** What a spreadsheet would run, and the apostrophe that stops it, so that it can be undone. */
  private static final Pattern NEEDS_APOSTROPHE = Pattern.compile("[\\t\\r\\n']|[\\s\\h]*+[-=+@]");

  private final Desk present;
  private final ZoneId zone;
  private final List<TaskRow> rows = new ArrayList<>();
  private final Map<String, TaskRow> latest = new HashMap<>();
  private final Interner<String> words = Interners.newStrongInterner();
  private final Map<Name, Name> bots = new LinkedHashMap<>();
  private Terms terms;
  private boolean termsAreAssumed = true;

  /** For a desk that now has these settings. */
  public TaskTable(Desk present) {
    this.present = present;
    zone = OpenClock.of(present.getCalendar()).zone();
    terms = new Terms(present);
    present.getBotsList().forEach(declared -> bot(declared.getName()));
  }

  /** Takes in the next event. */
  public void add(DeskEvent event) {
    if (event.getSettingsChanged().hasDesk()) {
      if (termsAreAssumed) {
        terms.inferFrom(event.getSettingsChanged());
        termsAreAssumed = false;
      }
      terms = new Terms(event.getSettingsChanged().getDesk());
    } else if (!event.getTaskId().isEmpty()) {
      TaskRow row = latest.get(event.getTaskId());
      if (row == null || row.isReplacedBy(event)) {
        row = new TaskRow(event.getTaskId());
        latest.put(row.id, row);
        rows.add(row);
      }
      row.add(event, terms, words::intern, this::bot);
    }
  }

  /** The number of tasks whose first events were not among these. */
  public long partial() {
    return rows.stream().filter(row -> row.arrivedAt == UNKNOWN).count();
  }

  /** Writes CSV, with each cell passed through {@code shown}. */
  public void write(Writer out, UnaryOperator<String> shown) throws IOException {
    Map<String, Function<TaskRow, String>> columns = columns();
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    csv.writeRecord(columns.keySet().stream().map(shown).toList());
    for (TaskRow row : rows) {
      csv.writeRecord(columns.values().stream().map(cell -> shown.apply(cell.apply(row))).toList());
    }
    csv.flush();
  }

  private Map<String, Function<TaskRow, String>> columns() {
    Map<String, Function<TaskRow, String>> columns = new LinkedHashMap<>();
    columns.put("id", row -> text(row.id));
    columns.put("arrived_at", row -> time(row.arrivedAt));
    columns.put("type", row -> text(row.type));
    columns.put("priority", row -> row.arrivedAt == UNKNOWN ? "" : "" + row.priority);
    columns.put("score", row -> Double.isNaN(row.score) ? "" : number(row.score));
    columns.put("routed_type", row -> text(row.routedType));
    columns.put("policy", row -> text(row.policy));
    columns.put("control", row -> row.routedType.isEmpty() ? "" : yesOrNo(row.control));
    columns.put("routed_to_bot", row -> text(row.routedToBot));
    columns.put(
        "outcome", row -> row.outcome == null ? "" : row.outcome.name().toLowerCase(Locale.ROOT));
    columns.put("closed_at", row -> time(row.closedAt));
    columns.put("spend", row -> number(row.spend()));
    columns.put("queued_at", row -> time(row.queuedAt));
    columns.put("wait_seconds", row -> seconds(row.firstWait));
    columns.put(
        "closed_hours_seconds", row -> row.queuedAt == UNKNOWN ? "" : seconds(row.closedHours));
    columns.put("later_wait_seconds", row -> seconds(row.allWaits - Math.max(0, row.firstWait)));
    columns.put("handle_seconds", row -> seconds(row.work));
    columns.put("agent", row -> text(row.agent));
    columns.put("satisfied", row -> row.satisfied == null ? "" : yesOrNo(row.satisfied));
    columns.put("times_served", row -> "" + row.timesServed);
    columns.put("times_abandoned", row -> "" + row.timesAbandoned);
    columns.put("times_reopened", row -> "" + row.timesReopened);
    for (Name bot : bots.keySet()) {
      columns.put("resolved_by:" + bot, ofBot(bot, it -> it.resolved().map(TaskTable::yesOrNo)));
      columns.put("cost:" + bot, ofBot(bot, it -> it.cost().map(TaskTable::number)));
    }
    String open = text(String.join("; ", present.getCalendar().getOpenList()));
    String timeZone = present.getCalendar().getTimeZone();
    columns.put("time_zone", row -> timeZone.isEmpty() ? "UTC" : text(timeZone));
    columns.put("opening_hours", row -> open);
    return columns;
  }

  private Name bot(String written) {
    return bots.computeIfAbsent(Name.of(written), name -> name);
  }

  private static Function<TaskRow, String> ofBot(
      Name bot, Function<BotPart, Optional<String>> cell) {
    return row -> row.partOf(bot).flatMap(cell).orElse("");
  }

  private String time(long nanos) {
    return nanos == UNKNOWN
        ? ""
        : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
            Instant.ofEpochMilli(nanos / 1_000_000).atZone(zone));
  }

  private static String text(String text) {
    return NEEDS_APOSTROPHE.matcher(text).lookingAt() ? "'" + text : text;
  }

  private static String yesOrNo(boolean answer) {
    return answer ? "yes" : "no";
  }

  private static String seconds(long nanos) {
    return nanos == UNKNOWN
        ? ""
        : number(BigDecimal.valueOf(nanos, 9).setScale(6, RoundingMode.HALF_EVEN));
  }

  private static String number(double value) {
    return number(BigDecimal.valueOf(value));
  }

  /** Never with three decimals, since 1.234 is over a thousand in much of the world. */
  private static String number(BigDecimal value) {
    BigDecimal plain = value.stripTrailingZeros();
    return plain.toPlainString() + (plain.scale() == 3 ? "0" : "");
  }
}
