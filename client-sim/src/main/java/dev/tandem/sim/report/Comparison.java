package dev.tandem.sim.report;

import dev.tandem.files.Numerals;
import dev.tandem.sim.output.DataRecord;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Policies measured against the one that looks best, and the one rule for calling that a winner: it
 * had no faults, and a paired 95% interval puts it ahead of every other policy that had none.
 *
 * <p>Picking the leader from many flatters it against most of them, but not against the nearest. So
 * the rule needs no wider intervals for a sweep: among equals it names a winner at most about one
 * time in twenty, however many there are.
 *
 * @param columns the figures whose differences are given
 */
record Comparison(List<PolicyRuns> policies, PolicyRuns leader, List<Column> columns) {
  private static final String AMONG_MANY =
      " Each is for its own pair: among many close policies, some leave out zero by luck.";

  /** A figure, by its name in {@link PolicyRuns}, and how a table shows it. */
  record Column(String metric, String heading, int decimals) {
    Column(Enum<?> metric, String heading, int decimals) {
      this(DataRecord.nameOf(metric), heading, decimals);
    }
  }

  /** The leader is the first in this order that had no faults, if any had none. */
  static Comparison of(
      List<PolicyRuns> policies, Comparator<PolicyRuns> order, List<Column> columns) {
    return new Comparison(
        policies,
        Collections.min(policies, Comparator.comparing(PolicyRuns::hadFaults).thenComparing(order)),
        columns);
  }

  /**
   * Why the leader is not the winner, or nothing if it is.
   *
   * @param beaten whether an interval puts a rival behind the leader
   */
  Optional<String> doubt(Predicate<PolicyRuns> beaten) {
    if (leader.hadFaults()) {
      return Optional.of("every policy had faults");
    }
    if (leader.count() == 1) {
      return Optional.of("one run cannot tell a better policy from a luckier one (try --runs 10)");
    }
    List<PolicyRuns> rivals = others().filter(other -> !other.hadFaults()).toList();
    if (rivals.isEmpty()) {
      return Optional.of("every policy but " + leader.policy() + " had faults");
    }
    List<PolicyRuns> close = rivals.stream().filter(beaten.negate()).toList();
    return close.stream()
        .findFirst()
        .map(
            first ->
                "the runs do not put %s clearly ahead of %s"
                    .formatted(
                        leader.policy(),
                        close.size() == 1 ? first.policy() : close.size() + " of the others"));
  }

  /** What a claim about "every policy" must add to be true. */
  String proviso() {
    return policies.stream().anyMatch(PolicyRuns::hadFaults) ? " without faults" : "";
  }

  /** For {@code results.json}. With one run, an interval's ends are null. */
  Stream<DataRecord> differences() {
    return others()
        .flatMap(
            other ->
                columns.stream()
                    .map(
                        column ->
                            other
                                .less(leader, column.metric())
                                .addTo(
                                    new DataRecord()
                                        .with("policy", other.policy())
                                        .with("against", leader.policy())
                                        .with("metric", column.metric()),
                                    "difference")));
  }

  /** For a page: the caption and the table, if there are intervals to show. */
  Optional<DataRecord> section() {
    return table().map(Captioned::section);
  }

  /** The same for the terminal. */
  Optional<String> text() {
    return table().map(Captioned::text);
  }

  private String caption() {
    return "Each policy less %s over the same %s, with 95%% intervals.%s"
        .formatted(
            leader.policy(),
            Numerals.count(leader.count(), "run"),
            policies.size() > 2 ? AMONG_MANY : "");
  }

  private Optional<Captioned> table() {
    List<DataRecord> rows = others().map(this::row).toList();
    return rows.isEmpty() || leader.count() == 1
        ? Optional.empty()
        : Optional.of(new Captioned(caption(), DataRecord.table(rows)));
  }

  private DataRecord row(PolicyRuns other) {
    DataRecord row =
        new DataRecord()
            .with("Policy", other.policy() + (other.hadFaults() ? " (had faults)" : ""));
    for (Column column : columns) {
      row.with(column.heading(), other.less(leader, column.metric()).describe(column.decimals()));
    }
    return row;
  }

  private Stream<PolicyRuns> others() {
    return policies.stream().filter(policy -> !policy.equals(leader));
  }
}
