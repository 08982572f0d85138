package dev.tandem.logs.reading;

import static dev.tandem.logs.log.LoggedCall.UNKNOWN;

import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import dev.tandem.files.Numerals;
import dev.tandem.logs.log.LeftOut;
import dev.tandem.logs.log.LoggedCall;
import dev.tandem.logs.problem.ReadingProblem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Makes one ticket of the rows that share an id. It arrives with the first. Its work is that of the
 * rows together, except that a row which is repeated counts once, and a running total at its last.
 */
final class Tickets {

  /** What tells one piece of work from another. */
  private record Piece(long start, long handle) {}

  private Tickets() {}

  static List<LoggedCall> merge(
      List<ReadRow> entries, boolean needsWork, LeftOut leftOut, List<ReadingProblem> notes) {
    Collection<List<ReadRow>> tickets = ReadRow.byTicket(entries);
    List<List<Piece>> several =
        tickets.stream().map(Tickets::pieces).filter(pieces -> pieces.size() > 1).toList();
    boolean running =
        isRunningTotal(several, Comparator.naturalOrder())
            || isRunningTotal(several, Comparator.reverseOrder());
    if (!several.isEmpty()) {
      notes.add(
          ReadingProblem.warning(
              "The rows of %s differ in their handle times. %s"
                  .formatted(
                      Numerals.count(several.size(), "ticket"),
                      running
                          ? "They look like running totals, so the largest is used."
                          : "They are added up.")));
    }
    List<LoggedCall> calls = new ArrayList<>();
    for (List<ReadRow> rows : tickets) {
      LoggedCall first = rows.get(0).call();
      List<Piece> pieces = pieces(rows);
      List<LoggedCall> answered =
          rows.stream().map(ReadRow::call).filter(call -> !call.abandoned()).toList();
      boolean hungUp = answered.size() < rows.size();
      if (needsWork
          && pieces.isEmpty()
          && !hungUp
          && rows.stream().noneMatch(row -> row.mark() == LogFormat.Mark.UNTIMED)) {
        rows.forEach(
            row -> row.leaveOut(leftOut, "the ticket has no handle time", LeftOut.Fault.NO_WORK));
        continue;
      }
      boolean abandoned = needsWork ? pieces.isEmpty() && hungUp : answered.isEmpty();
      LoggedCall ending =
          abandoned
              ? Collections.max(
                  rows.stream().map(ReadRow::call).filter(LoggedCall::abandoned).toList(),
                  Comparator.comparingLong(LoggedCall::start))
              : answered.stream()
                  .filter(call -> call.handle() != UNKNOWN)
                  .findFirst()
                  .orElse(answered.get(0));
      LongStream work = pieces.stream().mapToLong(Piece::handle);
      calls.add(
          first
              .withTimes(
                  first.arrival(),
                  ending.waited() == UNKNOWN ? UNKNOWN : ending.start() - first.arrival(),
                  work.reduce(running ? Math::max : Long::sum).orElse(UNKNOWN))
              .withEnding(abandoned, pieces.size() > 1 && !running ? null : ending.agent()));
    }
    return calls;
  }

  /**
   * Where a row is a whole ticket, exports that overlap repeat it, and the furthest on is right.
   */
  static List<LoggedCall> latest(List<ReadRow> entries, LeftOut leftOut) {
    List<LoggedCall> calls = new ArrayList<>();
    for (List<ReadRow> rows : ReadRow.byTicket(entries)) {
      ReadRow kept =
          Collections.max(
              Lists.reverse(rows),
              Comparator.comparing(row -> row.mark() != LogFormat.Mark.UNTIMED));
      rows.stream()
          .filter(row -> !row.equals(kept))
          .forEach(
              row -> row.leaveOut(leftOut, "another row has the same task", LeftOut.Fault.NONE));
      calls.add(kept.call());
    }
    return calls;
  }

  private static List<Piece> pieces(List<ReadRow> rows) {
    return rows.stream()
        .map(ReadRow::call)
        .filter(call -> call.handle() != UNKNOWN)
        .map(call -> new Piece(call.start(), call.handle()))
        .distinct()
        .toList();
  }

  /** Whether every ticket's rows have one start, and handle times that only go one way. */
  private static boolean isRunningTotal(List<List<Piece>> tickets, Comparator<Long> order) {
    return tickets.stream()
        .allMatch(
            pieces ->
                pieces.stream().allMatch(piece -> piece.start() == pieces.get(0).start())
                    && Comparators.isInOrder(Lists.transform(pieces, Piece::handle), order));
  }
}
