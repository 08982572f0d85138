package dev.tandem.server.status;

import dev.tandem.contract.OpenClock;
import dev.tandem.desk.model.Activity;
import dev.tandem.desk.model.PastWeek;
import dev.tandem.desk.model.Period;
import dev.tandem.desk.model.WaitTally;
import dev.tandem.v1.Desk;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One span of a desk's history, as the page shows it.
 *
 * @param plots none if nothing happened
 * @param rows the same as a table, newest first
 */
record Trend(String title, String zone, Saving saving, List<Plot> plots, List<Row> rows) {

  record Row(String time, List<Cell> cells) {}

  record Cell(String heading, String words) {}

  static Trend of(Span span, Desk desk, List<ShownGoal> goals, PastWeek history) {
    OpenClock clock = OpenClock.of(desk.getCalendar());
    List<Span.Slice> slices = span.slices(history, clock);
    Period whole = Span.whole(slices);
    Plots all = new Plots(slices);
    boolean idle =
        whole.activity().equals(Activity.NONE)
            && whole.goals().values().stream().allMatch(goal -> goal.ended().equals(WaitTally.NONE))
            && slices.stream().noneMatch(slice -> slice.period().leftWaiting());
    List<Plot> plots =
        idle
            ? List.of()
            : Stream.concat(
                    goals.stream().map(all::waits),
                    Stream.of(all.spend(), all.botShare(), all.botFailures()))
                .toList();
    List<Row> rows =
        IntStream.iterate(slices.size() - 1, i -> i >= 0, i -> i - 1)
            .mapToObj(
                i ->
                    new Row(
                        slices.get(i).name(),
                        plots.stream()
                            .map(
                                plot ->
                                    new Cell(
                                        plot.headline().title(),
                                        plot.bars().get(i).point().words()))
                            .toList()))
            .toList();
    return new Trend(
        span.title, clock.zone().getId(), Saving.of(whole, history.workSeconds()), plots, rows);
  }

  boolean idle() {
    return plots.isEmpty();
  }
}
