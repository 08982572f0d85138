package dev.tandem.desk.format;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.CircuitBreaker;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Ledger;
import dev.tandem.desk.state.Nanos;
import dev.tandem.desk.state.Roster;
import dev.tandem.desk.state.Switchback;
import dev.tandem.desk.state.Task;
import dev.tandem.desk.state.Timeline;
import dev.tandem.desk.state.Timesheet;
import dev.tandem.desk.state.Timesheets;
import dev.tandem.desk.state.TypeState;
import dev.tandem.desk.trial.TrialPeriod;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a desk's records in the stored format, which {@code facts.proto} describes. */
public final class FactsWriter {
  /** Keeps a checkpoint of a million tasks from ever being a million objects at once. */
  private static final int TASKS_PER_MESSAGE = 2_000;

  private ByteString written = ByteString.EMPTY;
  private SharedTexts words = new SharedTexts();
  private Saved.Facts.Builder facts = Saved.Facts.newBuilder();

  private FactsWriter() {}

  /** The records that changed since the desk was last saved. */
  public static byte[] changes(DeskState desk, long follows) {
    FactsWriter writer = new FactsWriter();
    writer.facts.setFollows((int) follows);
    if (desk.unsaved.hasSettings()) {
      writer.writeSettings(desk);
    }
    writer.facts.setTotals(
        totals(desk)
            .setRestateFirst(desk.checkpoint.first())
            .setRestateLast(desk.checkpoint.last()));
    desk.unsaved.types().forEach(type -> writer.facts.addTypes(SavedTypes.write(type)));
    writer.writeSeats(desk.roster, desk.unsaved.seats());
    writer.writeTimesheets(desk.timesheets, desk.unsaved.timesheets());
    writer.writeCounts(desk, desk.unsaved.breakers(), desk.unsaved.buckets());
    writer.writeTimeline(desk.timeline, desk.unsaved.hasOpening(), desk.unsaved.periods());
    writer.writeLedger(desk.ledger, desk.unsaved.ledgerLines());
    writer.writeTrial(
        desk.switchback,
        desk.unsaved.hasSwitchback(),
        desk.unsaved.trialPeriods().stream().map(desk.switchback::find).filter(Objects::nonNull));
    if (desk.unsaved.hasPredictor()) {
      writer.facts.setPredictor(SavedPredictor.write(desk.predictor, desk.unsaved.weights()));
    }
    List<Task> tasks = new ArrayList<>(desk.unsaved.tasks());
    tasks.sort(Comparator.comparingLong(task -> task.number));
    tasks.forEach(task -> writer.writeTask(task.image(), !task.isOriginSaved()));
    return writer.finish().toByteArray();
  }

  /**
   * Every record as it is now, in an order that depends only on what the desk holds. The tasks,
   * which are most of the work, are written when the result is asked for: once, on any thread.
   */
  public static Supplier<ByteString> everything(DeskState desk) {
    FactsWriter writer = new FactsWriter();
    writer.writeSettings(desk);
    writer.facts.setTotals(totals(desk));
    desk.types.all().stream()
        .sorted(Comparator.comparing(TypeState::name))
        .forEach(type -> writer.facts.addTypes(SavedTypes.write(type)));
    writer.writeSeats(desk.roster, new TreeSet<>(desk.roster.seats().keySet()));
    writer.writeTimesheets(desk.timesheets, new TreeSet<>(desk.timesheets.sheets().keySet()));
    writer.writeCounts(desk, desk.breakers(), desk.waits.buckets());
    writer.writeTimeline(desk.timeline, true, desk.timeline.closed().keySet());
    writer.writeLedger(desk.ledger, desk.ledger.lines().keySet());
    writer.writeTrial(
        desk.switchback, desk.config().hasTrial(), desk.switchback.periods().stream());
    if (desk.predictor.isInUse()) {
      writer.facts.setPredictor(
          SavedPredictor.write(desk.predictor, desk.predictor.weights.used()));
    }
    Queue<Task.Image> tasks = new ArrayDeque<>();
    for (Task task = desk.tasks.earliest(); task != null; task = task.later()) {
      tasks.add(task.image());
    }
    return () -> {
      while (!tasks.isEmpty()) {
        writer.writeTask(tasks.remove(), true);
      }
      return writer.finish();
    };
  }

  private static Saved.Totals.Builder totals(DeskState desk) {
    Saved.Totals.Builder totals =
        Saved.Totals.newBuilder()
            .setNow(desk.changedAt())
            .setSalt(desk.totals.salt())
            .setLeapFrom(desk.watch().leapFrom())
            .setLeapTo(desk.watch().leapTo())
            .setSetBackAt(desk.watch().setBackAt())
            .setTick(desk.tasks.tick())
            .setForgottenThrough(desk.tasks.forgottenThrough())
            .setSpend(desk.spending.total())
            .setWindowStart(Nanos.of(desk.spending.start()))
            .setWindowSpent(desk.spending.spent())
            .setWaitSeconds(desk.waits.seconds())
            .setRecentWaitSeconds(desk.waits.recentSeconds())
            .setMemory(SavedTypes.write(desk.memory));
    StoredEnums.COUNTERS.forEach(counter -> totals.addTallies(desk.totals.get(counter)));
    desk.totals.firstTaskAt().ifPresent(totals::setFirstTaskAt);
    desk.totals.lastFaultAt().ifPresent(totals::setLastFaultAt);
    return totals;
  }

  private void writeSettings(DeskState desk) {
    facts.setSettings(SavedSettings.write(desk.settings()));
    desk.calendars.past().forEach(past -> facts.addPastCalendars(SavedSettings.write(past)));
  }

  private void writeTrial(Switchback trial, boolean withStart, Stream<TrialPeriod> periods) {
    if (withStart) {
      facts.setSwitchback(SavedTrial.write(trial));
    }
    periods.forEach(period -> facts.addTrialPeriods(SavedTrial.write(period)));
  }

  private void writeLedger(Ledger ledger, Collection<Long> starts) {
    for (long start : starts) {
      Ledger.Line line = ledger.lines().get(start);
      if (line == null) {
        facts.addLedgerLinesDropped(start);
      } else {
        facts.addLedgerLines(
            Saved.LedgerLine.newBuilder()
                .setStart(start)
                .setLength(line.end() - start)
                .setAmount(line.amount()));
      }
    }
  }

  private void writeSeats(Roster roster, Collection<String> agents) {
    for (String agent : agents) {
      Roster.Seat seat = roster.seats().get(agent);
      if (seat == null) {
        facts.addSeatsDropped(agent);
      } else {
        facts.addSeats(SavedStaff.write(seat));
      }
    }
  }

  private void writeTimesheets(Timesheets timesheets, Collection<String> people) {
    for (String person : people) {
      Timesheet sheet = timesheets.sheets().get(person);
      if (sheet == null) {
        facts.addTimesheetsDropped(person);
      } else {
        facts.addTimesheets(SavedStaff.write(person, sheet, words));
      }
    }
  }

  private void writeCounts(DeskState desk, Collection<CircuitBreaker> breakers, IntStream buckets) {
    breakers.forEach(breaker -> facts.addBreakers(SavedStaff.write(breaker)));
    buckets.forEach(
        bucket ->
            facts.addWaitBuckets(
                Saved.WaitBucket.newBuilder()
                    .setBucket(bucket)
                    .setTasks(desk.waits.inBucket(bucket))));
  }

  private void writeTimeline(Timeline timeline, boolean withOpening, Collection<Long> starts) {
    Timeline.Opening opening = timeline.opening();
    if (withOpening && opening != null) {
      facts.setOpening(SavedTimeline.write(opening));
    }
    for (long start : starts) {
      Period period = timeline.closed().get(start);
      if (period == null) {
        facts.addPeriodsDropped(start);
      } else {
        facts.addPeriods(SavedTimeline.write(period, words));
      }
    }
  }

  private void writeTask(Task.Image task, boolean withOrigin) {
    if (facts.getTasksCount() == TASKS_PER_MESSAGE) {
      flush();
    }
    facts.addTasks(SavedTasks.write(task, withOrigin, words));
  }

  private void flush() {
    Saved.Facts message = facts.addAllWords(words.all()).build();
    byte[] piece = new byte[CodedOutputStream.computeMessageSizeNoTag(message)];
    try {
      CodedOutputStream.newInstance(piece).writeMessageNoTag(message);
    } catch (IOException e) {
      throw new UncheckedIOException("writing to memory failed", e);
    }
    written = written.concat(UnsafeByteOperations.unsafeWrap(piece));
    facts = Saved.Facts.newBuilder();
    words = new SharedTexts();
  }

  private ByteString finish() {
    flush();
    return written;
  }
}
