package dev.tandem.server.http;

import com.google.common.primitives.Ints;
import com.sun.management.UnixOperatingSystemMXBean;
import dev.tandem.server.rpc.GrpcPort;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/**
 * How much the HTTP port's clients may tie up.
 *
 * <p>The {@linkplain #standard standard} limits, and what happens beyond each:
 *
 * <ul>
 *   <li>A request's body is at most 4 MiB, before and after gzip: 429.
 *   <li>A request has at most 100 headers, in 8 KiB: 400.
 *   <li>All bodies under way, less the first 4 KiB of each, take at most a 32nd of the heap, or 4
 *       MiB if that is more: 429.
 *   <li>12,000 connections may have made a call, with a valid token if one is needed: an idle one
 *       is closed, or if there is none, 429.
 *   <li>Other connections serve one request each. There may be four for each MiB of heap, from 256
 *       to 12,000: the oldest is closed.
 *   <li>The two kinds together take at most half of the files that the process may open.
 *   <li>A new connection has 10 seconds to send its request's headers: it is closed.
 *   <li>A client has 75 seconds to send a body, to take a reply and begin its next request, or to
 *       be answered after closing for sending: it is closed.
 * </ul>
 *
 * @param callers connections that have made a call, each of which may hold a poll
 * @param strangers all other connections: probes, pages, and those that have sent nothing yet
 * @param sockets both kinds together; more than {@code callers}
 * @param bodyBytes for the large bodies of all calls under way
 * @param greeting for a new connection to send the head of its request
 * @param patience for a client to send a body, or to take a reply and begin its next request
 */
public record HttpLimits(
    int callers, int strangers, int sockets, long bodyBytes, Duration greeting, Duration patience) {
  /** The room that strangers always have, and so probes. */
  private static final int FEWEST_STRANGERS = 256;

  /** Several times what a stranger can make the server hold. */
  private static final int HEAP_PER_STRANGER = 256 << 10;

  /**
   * Room for this many polls, and for all their agents to connect at once, as far as the heap and
   * half of the process's file descriptors allow.
   */
  public static HttpLimits standard(int heldPolls) {
    long heap = Runtime.getRuntime().maxMemory();
    int sockets =
        ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
            ? Ints.saturatedCast(unix.getMaxFileDescriptorCount() / 2)
            : Integer.MAX_VALUE;
    int wanted = heldPolls + 2000;
    return new HttpLimits(
        Math.min(wanted, sockets - Math.min(FEWEST_STRANGERS, sockets / 2)),
        (int) Math.max(FEWEST_STRANGERS, Math.min(wanted, heap / HEAP_PER_STRANGER)),
        sockets,
        Math.max(GrpcPort.MAX_MESSAGE_BYTES, heap / 32),
        Duration.ofSeconds(10),
        // Longer than the minute for which load balancers commonly keep an idle connection.
        Duration.ofSeconds(75));
  }
}
