package dev.tandem.sim.command;

import dev.tandem.files.UserError;
import dev.tandem.logs.log.CallLog;
import dev.tandem.logs.log.OpenWeek;
import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.ReadingStopped;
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
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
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

  private static final String NO_BOTS =
      "With no --bots, the bots file is made from the history: each bot is taken to do on every task of a type as it did on those that it"
          + " tried first. A bot or a type with no such attempt is left out. If the policy gave the bots"
          + " the easy tasks, that flatters using them more.";

  @Option(
      names = {"-c", "--column"},
      paramLabel = "FIELD=HEADING",
      description =
          "Where the log keeps a field: arrived_at (or date and time), type, handle_seconds (or"
              + " start and end), wait_seconds, agent, id, count, total_handle_seconds, score, text,"
              + " attribute:NAME, resolved_by:BOT, cost:BOT. HEADING may be a number from 1, 'a|b' for"
              + " the first that is not empty, or a+b for a sum of durations, or the parts of a date, a time, an id or a text. Repeatable.")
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
      names = "--untimed",
      paramLabel = "FILTER",
      description =
          "The rows of calls whose work was not recorded, such as 'talk='. Each gets that of another of its type.")
  private @Nullable String untimed;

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
      names = "--fill-down",
      paramLabel = "HEADING",
      description =
          "An empty cell of this column repeats the one above, as for merged cells or a call's later legs. Repeatable.")
  private List<String> filledDown = new ArrayList<>();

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
      names = "--date-language",
      paramLabel = "CODE",
      description = "The language of month names, such as pl, if the other dates do not show it.")
  private @Nullable String dateLanguage;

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
      names = "--log-zone",
      paramLabel = "ZONE",
      description =
          "The zone in which the log writes times that have no offset, such as UTC. They are converted to --zone. Default: the desk's.")
  private @Nullable ZoneId logZone;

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
    List<String> ofBots = new ArrayList<>(bots == null ? List.of(NO_BOTS) : List.of());
    BotRates listed =
        bots == null
            ? new BotRates()
            : table(
                usage,
                bots,
                source -> BotsFile.read(source, Optional.ofNullable(decimalMark), ofBots::add));
    LogFormat format = format(usage, listed, seed, replayed);
    usage.require(
        logs.stream().map(log -> log.toAbsolutePath().normalize()).distinct().count()
            == logs.size(),
        "a LOG is given twice");
    try {
      LogReader reader = new LogReader(sources, format);
      CallLog log = reader.read();
      BotRates botRates = bots == null ? tried(reader) : listed;
      for (NamedField field : format.details().columns().keySet()) {
        usage.require(
            !field.isOfBot() || botRates.bots().contains(field.name()),
            "--column %s names a bot that %s does not list"
                .formatted(field, bots == null ? "the history" : bots));
      }
      OpenWeek week = OpenWeek.of(log, reader.hours(log.zone()));
      List<ReadingProblem> problems = reader.problems(log, week);
      List<ReadingProblem> grave = problems.stream().filter(ReadingProblem::grave).toList();
      if (!grave.isEmpty() && !force) {
        throw Remedies.refusal(
            usage.typed(),
            new Overview(log, week).calls() + " ",
            grave,
            " If the reading is right, give --force.");
      }
      if (botRates.of(format.assumptions().type()).isEmpty() && reader.lacksTypes().isPresent()) {
        throw Remedies.refusal(
            usage.typed(),
            "",
            List.of(reader.lacksTypes().orElseThrow().graveIf(true)),
            " If not, give the bots file a row whose type is *.");
      }
      return Workload.of(log, botRates, week)
          .withNotes(Remedies.warnings(problems))
          .withNotes(ofBots);
    } catch (ReadingStopped e) {
      throw Remedies.refusal(usage.typed(), "", e.problems(), "");
    }
  }

  /** Reads a small table that goes with the log, and prints what was assumed about its file. */
  <T> T table(Usage usage, Path file, Function<Source, T> reader) {
    Source source =
        Source.only(file, new SourceOptions(Optional.ofNullable(encoding), Optional.empty()));
    try {
      T table = reader.apply(source);
      usage.warn(Remedies.warnings(source.notes()));
      return table;
    } catch (ReadingStopped e) {
      throw Remedies.refusal(usage.typed(), "", e.problems(), "");
    }
  }

  private static BotRates tried(LogReader reader) {
    try {
      return TriedBots.of(reader.firstAttempts());
    } catch (UserError e) {
      throw new UserError(
          e.getMessage() + ", so give --bots: a table of type,bot,success_rate,cost", e);
    }
  }

  private LogFormat format(Usage usage, BotRates botRates, long seed, boolean replayed) {
    Map<LogField, String> fields = new EnumMap<>(LogField.class);
    Map<NamedField, String> named = new LinkedHashMap<>();
    columns.forEach(column -> map(usage, column, fields, named));
    Function<String, RowFilter> filter = written -> usage.parse(() -> RowFilter.parse(written));
    Map<LogFormat.Mark, RowFilter> marks = new EnumMap<>(LogFormat.Mark.class);
    BiConsumer<LogFormat.Mark, @Nullable String> mark =
        (kind, rows) -> Optional.ofNullable(rows).map(filter).ifPresent(it -> marks.put(kind, it));
    mark.accept(LogFormat.Mark.ABANDONED, abandoned);
    mark.accept(LogFormat.Mark.UNTIMED, untimed);
    mark.accept(LogFormat.Mark.STARTED, started);
    mark.accept(LogFormat.Mark.FINISHED, finished);
    return new LogFormat(
        fields,
        new LogFormat.Details(named, botRates.bots(), replayed),
        filters.stream().map(filter).toList(),
        marks,
        new LogFormat.Spelling(
            noHeader,
            List.copyOf(filledDown),
            Optional.ofNullable(dateOrder),
            Optional.ofNullable(dateLanguage).map(code -> language(usage, code)),
            Optional.ofNullable(decimalMark),
            Optional.ofNullable(durationUnit),
            Optional.ofNullable(zone),
            Optional.ofNullable(logZone)),
        new LogFormat.Assumptions(
            botRates.onlyType(),
            botRates.types().equals(List.of(botRates.onlyType())),
            Optional.ofNullable(interval).map(length -> usage.positive("--interval", length)),
            Optional.ofNullable(handleTime).map(mean -> usage.positive("--handle-time", mean)),
            openingHours(usage),
            DeskCalendar::read,
            seed));
  }

  private static String language(Usage usage, String tag) {
    String code = Locale.forLanguageTag(tag.replace('_', '-')).getLanguage();
    usage.require(
        !code.isEmpty()
            && Stream.of(Locale.getAvailableLocales())
                .anyMatch(it -> it.getLanguage().equals(code)),
        "--date-language takes a language's code, such as pl, not '%s'".formatted(tag));
    return code;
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
