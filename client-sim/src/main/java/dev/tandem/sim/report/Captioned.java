package dev.tandem.sim.report;

import dev.tandem.cli.Table;
import dev.tandem.sim.output.DataRecord;

/** A table, and the words that go above it. */
record Captioned(String caption, Table table) {
  /** For a page. */
  DataRecord section() {
    return new DataRecord().with("caption", caption).with("table", table);
  }

  /** For the terminal. */
  String text() {
    return "%n%s%n%s".formatted(caption, table);
  }
}
