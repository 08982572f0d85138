package dev.tandem.sim.report;

import dev.tandem.sim.calibration.DeskModel;
import dev.tandem.sim.output.DataRecord;
import dev.tandem.sim.workload.Overview;
import dev.tandem.sim.workload.Workload;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Stream;

/** What a replay or a plan says before its results: what was read, and how far to believe it. */
public record Preamble(Workload workload, DeskModel model) {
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

  /** The top of a page. */
  DataRecord page(String title) {
    return new DataRecord()
        .with("title", title + workload.log().name())
        .with("alarm", model.alarm())
        .with("read", overview().sentences())
        .with("model", model.sentences());
  }

  private Overview overview() {
    return new Overview(workload.log(), workload.open());
  }
}
