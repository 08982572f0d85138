package dev.tandem.desk.format;

import static dev.tandem.desk.format.SoundValues.finite;
import static dev.tandem.desk.format.SoundValues.seconds;
import static dev.tandem.desk.format.SoundValues.time;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.ExtensionRegistryLite;
import dev.tandem.contract.Refusal;
import dev.tandem.desk.model.DamagedFactsException;
import dev.tandem.desk.saved.Saved;
import dev.tandem.desk.state.ClockWatch;
import dev.tandem.desk.state.DeskState;
import dev.tandem.desk.state.Ledger;
import dev.tandem.desk.state.Restoration;
import java.io.IOException;
import java.util.OptionalLong;

/** Overwrites a desk's records with saved ones, an entry of its journal at a time. */
public final class FactsReader {
  private final DeskState desk;
  private Restoration tasks;
  private boolean whole;
  private long savedAt;

  /** For a desk that lacks nothing so far. */
  public FactsReader(DeskState desk) {
    this.desk = desk;
    this.tasks = new Restoration(desk);
    this.whole = true;
  }

  /** Makes a desk from the first entry of a checkpoint, which may be its only one. */
  public static FactsReader begin(ByteString checkpoint, long maxFootprint) {
    FactsReader reader;
    try {
      Saved.Facts first = next(checkpoint.newCodedInput());
      if (!first.hasSettings() || first.getSettings().getBotsCount() == 0) {
        throw new IOException("a checkpoint must start with the settings");
      }
      reader = new FactsReader(new DeskState(SavedSettings.read(first.getSettings())));
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
    reader.whole = false;
    reader.apply(checkpoint, maxFootprint);
    return reader;
  }

  public DeskState desk() {
    return desk;
  }

  /** Refuses a desk whose checkpoint has not been read to its end. */
  public void requireWhole() {
    if (!whole) {
      throw damaged(new IOException("its checkpoint has no end"));
    }
  }

  public void apply(ByteString facts, long maxFootprint) {
    boolean fits = true;
    try {
      savedAt = desk.changedAt();
      CodedInputStream input = facts.newCodedInput();
      while (fits && !input.isAtEnd()) {
        read(next(input));
        fits = desk.footprint.total() <= maxFootprint;
      }
      // A checkpoint brings tasks in no useful order, so none has a place until all have come.
      whole |= !desk.checkpoint.isUnderWay();
      if (whole && fits) {
        tasks.finish();
        tasks = new Restoration(desk);
      }
      desk.savedAt(savedAt);
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
    if (!fits) {
      throw Refusal.heapFull("data");
    }
  }

  private static DamagedFactsException damaged(Exception cause) {
    return new DamagedFactsException("its records cannot be read: " + cause.getMessage(), cause);
  }

  private static Saved.Facts next(CodedInputStream input) throws IOException {
    return input.readMessage(Saved.Facts.parser(), ExtensionRegistryLite.getEmptyRegistry());
  }

  private void read(Saved.Facts facts) {
    // Types first, so that configuring offers the bots to undeclared ones too.
    facts.getTypesList().forEach(type -> SavedTypes.restore(type, desk));
    if (facts.hasSettings()) {
      desk.calendars.restore(
          facts.getPastCalendarsList().stream().map(SavedSettings::read).toList());
      desk.configure(SavedSettings.read(facts.getSettings()));
    }
    if (facts.hasTotals()) {
      readTotals(facts.getTotals());
    }
    facts.getSeatsList().forEach(seat -> desk.roster.put(seat.getAgent(), SavedStaff.read(seat)));
    facts.getSeatsDroppedList().forEach(agent -> desk.roster.put(agent, null));
    facts.getBreakersList().forEach(breaker -> SavedStaff.restore(breaker, desk));
    facts.getWaitBucketsList().forEach(it -> desk.waits.setBucket(it.getBucket(), it.getTasks()));
    SharedTexts words = new SharedTexts(facts.getWordsList());
    for (Saved.Timesheet sheet : facts.getTimesheetsList()) {
      desk.timesheets.put(sheet.getPerson(), SavedStaff.read(sheet, desk, words));
    }
    facts.getTimesheetsDroppedList().forEach(person -> desk.timesheets.put(person, null));
    if (facts.hasOpening()) {
      desk.timeline.set(SavedTimeline.read(facts.getOpening()));
    }
    for (Saved.Period period : facts.getPeriodsList()) {
      desk.timeline.put(period.getStart(), SavedTimeline.read(period, desk, words));
    }
    facts.getPeriodsDroppedList().forEach(start -> desk.timeline.put(start, null));
    for (Saved.LedgerLine line : facts.getLedgerLinesList()) {
      long start = time(line.getStart());
      desk.ledger.put(
          start, new Ledger.Line(start, time(start + line.getLength()), finite(line.getAmount())));
    }
    facts.getLedgerLinesDroppedList().forEach(start -> desk.ledger.put(start, null));
    if (facts.hasPredictor()) {
      SavedPredictor.restore(facts.getPredictor(), desk.predictor);
    }
    SavedTrial.restore(facts, desk.switchback);
    if (desk.config().hasTrial() != desk.switchback.coins().isPresent()) {
      throw new IllegalStateException("the trial does not match the settings");
    }
    facts.getTasksList().forEach(task -> tasks.put(SavedTasks.read(task, desk, words)));
  }

  private void readTotals(Saved.Totals totals) {
    savedAt = time(totals.getNow());
    desk.restore(
        new ClockWatch(
            time(totals.getLeapFrom()), time(totals.getLeapTo()), time(totals.getSetBackAt())));
    desk.totals.setSalt(totals.getSalt());
    desk.tasks.restoreTicks(totals.getTick(), totals.getForgottenThrough());
    desk.checkpoint.restore(totals.getRestateFirst(), totals.getRestateLast());
    for (int i = 0; i < totals.getTalliesCount(); i++) {
      desk.totals.set(StoredEnums.COUNTERS.get(i), totals.getTallies(i));
    }
    desk.totals.restore(
        totals.hasFirstTaskAt() ? OptionalLong.of(totals.getFirstTaskAt()) : OptionalLong.empty(),
        totals.hasLastFaultAt()
            ? OptionalLong.of(time(totals.getLastFaultAt()))
            : OptionalLong.empty());
    desk.waits.restore(seconds(totals.getWaitSeconds()), seconds(totals.getRecentWaitSeconds()));
    desk.spending.restore(
        finite(totals.getSpend()), time(totals.getWindowStart()), finite(totals.getWindowSpent()));
    SavedTypes.restore(totals.getMemory(), desk.memory);
  }
}
