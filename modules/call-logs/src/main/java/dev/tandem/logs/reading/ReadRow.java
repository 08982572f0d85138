package dev.tandem.logs.reading;

import dev.tandem.logs.log.LeftOut;
import dev.tandem.logs.log.LoggedCall;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row that has been read, before it is known how many calls it makes.
 *
 * @param call whose handle time may be unknown
 * @param count the calls that it stands for
 * @param id of its ticket, or empty
 */
record ReadRow(
    String file,
    long line,
    LoggedCall call,
    double count,
    String id,
    LogFormat.@Nullable Mark mark) {
  void leaveOut(LeftOut leftOut, String reason, LeftOut.Fault fault) {
    leftOut.add(new LeftOut.Cause(file, reason, fault), line, "");
  }

  /** The entries of each ticket in order of time. One with no id is a ticket by itself. */
  static Collection<List<ReadRow>> byTicket(List<ReadRow> entries) {
    Map<Object, List<ReadRow>> tickets = new LinkedHashMap<>();
    for (ReadRow entry : entries) {
      tickets
          .computeIfAbsent(entry.id.isEmpty() ? entry : entry.id, unused -> new ArrayList<>(1))
          .add(entry);
    }
    tickets
        .values()
        .forEach(rows -> rows.sort(Comparator.comparingLong(entry -> entry.call.arrival())));
    return tickets.values();
  }
}
