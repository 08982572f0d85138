package dev.tandem.sim.report;

import dev.tandem.api.benchmark.Instance;
import dev.tandem.cli.Table;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.CallLog;
import dev.tandem.pages.Notice;
import dev.tandem.pages.Tile;
import dev.tandem.pages.Tone;
import dev.tandem.sim.calibration.DeskModel;
import dev.tandem.sim.calibration.Today;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.plan.Advice;
import dev.tandem.sim.setup.Prices;
import dev.tandem.sim.workload.Overview;
import dev.tandem.sim.workload.Workload;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a replay or a plan rests on: what was read, what was assumed, and how far to believe it. */
public record Preamble(Workload workload, DeskModel model, Prices prices) {
  /** With more than this share of its rows left out, a log may understate the load. */
  private static final double MANY_LOST = 0.02;

  /** A failed check comes first. */
  public void print(PrintWriter out) {
    model.alarm().ifPresent(out::println);
    overview().sentences().forEach(out::println);
    model.sentences().forEach(out::println);
    out.flush();
  }

  List<String> warnings() {
    return Stream.concat(model.alarm().stream(), workload.notes().stream()).toList();
  }

  DataRecord addTo(DataRecord json) {
    return model.addTo(overview().addTo(json));
  }

  /** The answer, with what undermines it. If the model does not match the log, there is none. */
  Answer answer(Notice verdict, List<Tile> tiles, List<Notice> own) {
    if (!model.advises()) {
      return new Answer(
          new Notice(Tone.BAD, "Nothing is recommended.", model.alarm().orElseThrow()),
          List.of(),
          List.of());
    }
    List<Notice> notices = new ArrayList<>();
    model.alarm().ifPresent(alarm -> notices.add(new Notice(Tone.BAD, "", alarm)));
    if (model.forced()) {
      workload.notes().forEach(note -> notices.add(new Notice(Tone.WARNING, "", note)));
    }
    CallLog.Provenance read = workload.log().provenance();
    long lost = read.leftOut().faults().stream().mapToLong(group -> group.lines().length()).sum();
    if (lost > MANY_LOST * (double) read.rows()) {
      notices.add(
          new Notice(
              Tone.WARNING,
              "%s could not be read.".formatted(Numerals.count((double) lost, "row")),
              "If they are calls, the desk needs more than this says."));
    }
    if (model.calibration().isEmpty()) {
      notices.add(
          new Notice(
              Tone.WARNING, "The model has not been checked against the log.", model.hint()));
    }
    if (!workload.open().isWhole()) {
      notices.add(
          new Notice(
              Tone.WARNING,
              "The log covers less than a week.",
              "The figures say nothing of the rest of it."));
    }
    notices.addAll(own);
    boolean shaken = verdict.tone() == Tone.GOOD && model.alarm().isPresent();
    return new Answer(
        shaken ? new Notice(Tone.WARNING, verdict.headline(), verdict.detail()) : verdict,
        tiles,
        notices);
  }

  /** A page's title and its last section. */
  DataRecord page(String title, Today today, Advice advice, List<String> cautions) {
    return new DataRecord()
        .with("title", title + workload.log().name())
        .with("warnings", Stream.concat(workload.notes().stream(), cautions.stream()))
        .with("read", overview().sentences())
        .with("model", model.sentences())
        .with("todaysBasis", today.basis())
        .with("assumptions", assumptions())
        .with("findings", model.advises() ? advice.findings() : List.of(advice.leastStaff()))
        .with("plan", model.advises() && advice.plan().getSpendPerTask() > 0 ? advice.table() : "");
  }

  private Table assumptions() {
    Table table = new Table("Type", "Bot", "Success", "Cost", "Mean handle time");
    for (Instance.Type type : workload.types()) {
      for (Instance.Bot bot : type.bots()) {
        table.add(
            type.name(),
            bot.name(),
            Numerals.roughPercent(bot.successRate()),
            prices.price(bot.cost())
                + (bot.costPerResolution() > 0
                    ? " + " + prices.price(bot.costPerResolution()) + " a resolution"
                    : ""),
            Numerals.duration(1 / type.serviceRate()));
      }
    }
    return table;
  }

  private Overview overview() {
    return new Overview(workload.log(), workload.open());
  }
}
