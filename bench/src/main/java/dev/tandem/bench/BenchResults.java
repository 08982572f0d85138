package dev.tandem.bench;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import dev.tandem.bench.Rounds.Result;
import dev.tandem.files.UserError;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Figures by section, printed as they are measured and kept for {@code bench.json}. */
final class BenchResults {
  private static final MathContext DIGITS = new MathContext(4);

  private final JsonObject root = new JsonObject();
  private final PrintWriter out;

  BenchResults(PrintWriter out) {
    this.out = out;
    JsonObject machine = section("machine");
    machine.addProperty("cores", Runtime.getRuntime().availableProcessors());
    machine.addProperty("java", Runtime.version().toString());
    machine.addProperty("os", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
  }

  void add(String section, String name, double value) {
    if (!Double.isFinite(value)) {
      throw new UserError(section + "." + name + " has no value: the server refused every call");
    }
    String figure = new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString();
    section(section).addProperty(name, new BigDecimal(figure));
    out.printf("%-16s %-36s %12s%n", section, name, figure).flush();
  }

  /** Adds a load's figures beside those of its baseline, and the ratio of their rates. */
  void compare(String section, Result own, String baselineName, Result baseline) {
    Series ratio = own.rate().over(baseline.rate());
    add(section, "", own);
    add(section, baselineName + "_", baseline);
    add(section, "lowest_ratio", Collections.min(ratio.each()));
    add(section, "highest_ratio", Collections.max(ratio.each()));
    addRatio("ratios", section, ratio, own, baseline);
  }

  /** Adds a load's rate, and its server's CPU time per call. */
  void add(String section, String prefix, Result load) {
    add(section, prefix + "calls_per_second", load.rate().median());
    load.cpuMicros()
        .ifPresent(cpu -> add(section, prefix + "server_cpu_us_per_call", cpu.median()));
  }

  /** Adds the median of a ratio between two loads. */
  void addRatio(String section, String name, Series ratio, Result one, Result other) {
    addRatio(section, name, ratio.median(), doubts(ratio, one, other));
  }

  /** Why a ratio between two loads cannot be relied on, or nothing if it can. */
  static List<String> doubts(Series ratio, Result one, Result other) {
    List<String> doubts = new ArrayList<>(ratio.doubts());
    if (!one.warm() || !other.warm()) {
      doubts.add("the warm-up ended before the rates were steady");
    }
    return doubts;
  }

  /** Adds a ratio, and says why this run does not support it if there are doubts. */
  void addRatio(String section, String name, double ratio, List<String> doubts) {
    add(section, name, ratio);
    if (!doubts.isEmpty()) {
      String why = String.join("; ", doubts);
      section("unsupported").addProperty(section + "." + name, why);
      out.printf("  This run does not support that ratio: %s.%n", why).flush();
    }
  }

  String toJson() {
    return new GsonBuilder().setPrettyPrinting().create().toJson(root) + "\n";
  }

  private JsonObject section(String name) {
    if (!root.has(name)) {
      root.add(name, new JsonObject());
    }
    return root.getAsJsonObject(name);
  }
}
