package dev.tandem.sim.command;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.tandem.files.UserError;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.logs.reading.Doubt;
import dev.tandem.logs.reading.LogField;
import dev.tandem.logs.reading.LogFormat;
import dev.tandem.logs.reading.LogReader;
import dev.tandem.logs.reading.NamedField;
import dev.tandem.logs.reading.RowFilter;
import dev.tandem.logs.sheet.DateOrder;
import dev.tandem.logs.sheet.DurationParser;
import dev.tandem.logs.sheet.NumberParser;
import dev.tandem.logs.sheet.Source;
import dev.tandem.logs.sheet.SourceOptions;
import dev.tandem.sim.setup.BotRates;
import dev.tandem.sim.workload.BotsFile;
import dev.tandem.sim.workload.DeskCalendar;
import dev.tandem.sim.workload.Overview;
import dev.tandem.sim.workload.TriedBots;
import dev.tandem.sim.workload.Workload;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a call log and the files that go with it. */
final class LogOptions {
  static final String LOG_HELP =
      "A table of arrived_at,type,handle_seconds, a desk's history, a known export, or another with --column. It may be"
          + " a workbook, gzip or zip, and several are read as one log.";

  static final String BOTS_HELP =
      "What the bots are assumed to do: a table of type,bot,success_rate and cost,"
          + " cost_per_resolution or both. A desk's history can do without it.";

  @Option(
      names = {"-c", "--column"},
      paramLabel = "FIELD=HEADING",
      description =
          "Where the log keeps a field: arrived_at (or date and time), type, handle_seconds (or"
              + " start and end), wait_seconds, agent, id, count, total_handle_seconds, score, text,"
              + " attribute:NAME, resolved_by:BOT, cost:BOT. HEADING may be a number from 1, 'a|b' for"
              + " the first that is not empty, or a+b for a sum of durations or texts. Repeatable.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--where",
      paramLabel = "FILTER",
      description =
          "Use only rows such as 'outcome=answered|transferred', 'agent!=none', 'talk>0' or 'day<2026-04-01'. Repeatable.")
  private List<String> filters = new ArrayList<>();

  @Option(
      names = "--abandoned",
      paramLabel = "FILTER",
      description =
          "The rows of callers who hung up. Default: those with a wait but no work and no agent.")
  private @Nullable String abandoned;

  @Option(
      names = "--started",
      paramLabel = "FILTER",
      description = "In a log of events, the rows at which work on a ticket starts.")
  private @Nullable String started;

  @Option(
      names = "--finished",
      paramLabel = "FILTER",
      description = "And those at which it ends. Both need --column id.")
  private @Nullable String finished;

  @Option(
      names = "--interval",
      paramLabel = "TIME",
      description =
          "A row's calls came within this long of its time. Default: with --column count, the rows' own spacing.")
  private @Nullable Duration interval;

  @Option(
      names = "--handle-time",
      paramLabel = "TIME",
      description = "The mean hands-on time of a call, if the log does not hold it.")
  private @Nullable Duration handleTime;

  @Option(
      names = "--open",
      paramLabel = "HOURS",
      description =
          "Opening hours, such as 'mon-fri 09:00-17:00'; waits count only those. Repeatable. Default: when calls come.")
  private List<String> open = new ArrayList<>();

  @Option(
      names = "--no-header",
      description = "Every row is data, and columns go by their numbers.")
  private boolean noHeader;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The worksheet of a workbook, by name or number.")
  private @Nullable String sheet;

  @Option(
      names = "--date-order",
      paramLabel = "ymd|dmy|mdy",
      description = "How to read 03/04/2026, if the other dates do not show it.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--decimal-mark",
      paramLabel = "point|comma",
      description = "How to read 1,234, if the other numbers do not show it.")
  private NumberParser.@Nullable DecimalMark decimalMark;

  @Option(
      names = "--duration-unit",
      paramLabel = "UNIT",
      description =
          "What a bare duration counts: milliseconds, seconds (default), minutes, hours or days.")
  private DurationParser.@Nullable Unit durationUnit;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The desk's time zone, such as Europe/Rome. Default: times as written.")
  private @Nullable ZoneId zone;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of files that are not Unicode, such as windows-1251. Default: windows-1252.")
  private @Nullable Charset encoding;

  @Option(
      names = "--force",
      description =
          "Go on, and advise, even if the reading is implausible or the model does not match the log.")
  private boolean force;

  boolean forced() {
    return force;
  }

  /**
   * Reads a log and its bots file, unless the reading is in grave doubt. Lesser ones become notes.
   *
   * @param replayed whether the calls' texts, attributes and costs are wanted
   */
  Workload read(Usage usage, List<Path> logs, @Nullable Path bots, long seed, boolean replayed) {
    SourceOptions options =
        new SourceOptions(Optional.ofNullable(encoding), Optional.ofNullable(sheet));
    List<Source> sources =
        logs.stream().flatMap(log -> Source.open(log, options).stream()).toList();
    BotRates botRates =
        bots == null
            ? TriedBots.read(sources, Optional.ofNullable(decimalMark))
            : table(usage, bots, source -> BotsFile.read(source, Optional.ofNullable(decimalMark)));
    LogFormat format = format(usage, botRates, seed, replayed);
    for (NamedField field : format.details().columns().keySet()) {
      usage.require(
          !field.isOfBot() || botRates.bots().contains(field.name()),
          "--column %s names a bot that %s does not list"
              .formatted(field, bots == null ? "the history" : bots));
    }
    usage.require(
        logs.stream().map(log -> log.toAbsolutePath().normalize()).distinct().count()
            == logs.size(),
        "a LOG is given twice");
    try {
      LogReader reader = new LogReader(sources, format);
      CallLog log = reader.read();
      OpenWeek week = OpenWeek.of(log, reader.hours(log.zone()));
      List<Doubt> doubts = reader.doubts(log, week);
      List<Doubt> grave = doubts.stream().filter(Doubt::grave).toList();
      if (!grave.isEmpty() && !force) {
        throw refusal(
            usage,
            new Overview(log, week).calls() + " ",
            grave,
            " If the reading is right, give --force.");
      }
      // A doubt about the types is the likeliest reason for which the bots file would not fit.
      if (!reader.hasTypes() && botRates.of(format.assumptions().type()).isEmpty()) {
        throw refusal(
            usage,
            "",
            List.of(Iterables.getLast(doubts)),
            " If not, give the bots file a row whose type is *.");
      }
      return Workload.of(log, botRates, week)
          .withNotes(Lists.transform(doubts, Doubt::toString))
          .withNotes(bots == null ? List.of(TriedBots.NOTE) : List.of());
    } catch (Doubt.Unsettled e) {
      throw refusal(usage, "", List.of(e.doubt()), "");
    }
  }

  /** Reads a small table that goes with the log, and prints what was assumed about its file. */
  <T> T table(Usage usage, Path file, Function<Source, T> reader) {
    Source source =
        Source.only(file, new SourceOptions(Optional.ofNullable(encoding), Optional.empty()));
    T table = reader.apply(source);
    usage.warn(source.notes());
    return table;
  }

  /** The doubts, and the whole command that would settle them. */
  private static UserError refusal(Usage usage, String lead, List<Doubt> doubts, String otherwise) {
    List<String> remedy = doubts.stream().flatMap(doubt -> doubt.remedy().stream()).toList();
    return new UserError(
        lead
            + doubts.stream().map(Doubt::problem).collect(Collectors.joining(" "))
            + otherwise
            + (remedy.isEmpty() ? "" : " Try: " + usage.typed().with(remedy)));
  }

  private LogFormat format(Usage usage, BotRates botRates, long seed, boolean replayed) {
    Map<LogField, String> fields = new EnumMap<>(LogField.class);
    Map<NamedField, String> named = new LinkedHashMap<>();
    columns.forEach(column -> map(usage, column, fields, named));
    Function<String, RowFilter> filter = written -> usage.parse(() -> RowFilter.parse(written));
    Map<LogFormat.Mark, RowFilter> marks = new EnumMap<>(LogFormat.Mark.class);
    Optional.ofNullable(abandoned)
        .map(filter)
        .ifPresent(rows -> marks.put(LogFormat.Mark.ABANDONED, rows));
    Optional.ofNullable(started)
        .map(filter)
        .ifPresent(rows -> marks.put(LogFormat.Mark.STARTED, rows));
    Optional.ofNullable(finished)
        .map(filter)
        .ifPresent(rows -> marks.put(LogFormat.Mark.FINISHED, rows));
    return new LogFormat(
        fields,
        new LogFormat.Details(named, botRates.bots(), replayed),
        filters.stream().map(filter).toList(),
        marks,
        new LogFormat.Spelling(
            noHeader,
            Optional.ofNullable(dateOrder),
            Optional.ofNullable(decimalMark),
            Optional.ofNullable(durationUnit),
            Optional.ofNullable(zone)),
        new LogFormat.Assumptions(
            botRates.onlyType(),
            Optional.ofNullable(interval).map(length -> usage.positive("--interval", length)),
            Optional.ofNullable(handleTime).map(mean -> usage.positive("--handle-time", mean)),
            openingHours(usage),
            DeskCalendar::read,
            seed));
  }

  private List<String> openingHours(Usage usage) {
    try {
      return DeskCalendar.read(ZoneOffset.UTC, open).lines();
    } catch (UserError e) {
      throw usage.mistake("--open " + e.getMessage());
    }
  }

  private static void map(
      Usage usage, String column, Map<LogField, String> fields, Map<NamedField, String> named) {
    String[] pair = column.split("=", 2);
    String key = pair.length == 2 ? pair[0].strip() : "";
    String earlier;
    Optional<NamedField> ofName = NamedField.parse(key);
    if (ofName.isPresent()) {
      earlier = named.put(ofName.get(), pair[1].strip());
    } else {
      LogField field =
          Stream.of(LogField.values())
              .filter(known -> known.toString().equalsIgnoreCase(key))
              .findFirst()
              .orElseThrow(
                  () ->
                      usage.mistake(
                          "--column takes FIELD=HEADING with a FIELD from %s or attribute:NAME, resolved_by:BOT or cost:BOT, not '%s'"
                              .formatted(List.of(LogField.values()), column)));
      earlier = fields.put(field, pair[1].strip());
    }
    usage.require(earlier == null, "--column gives " + key + " twice");
  }
}
