package dev.tandem.server.desks;

/**
 * How much one server takes on.
 *
 * @param heapBytes for all desks together, by their {@linkplain dev.tandem.desk.Desk#footprint
 *     footprints}
 * @param transferBytes for the files of all the exports and imports under way
 * @param desks how many may be durable, and again how many may be ephemeral
 * @param deskShare of {@code heapBytes} and of {@code heldPolls}, for a desk that is not the only
 *     one
 * @param loadedDesks how many durable desks stay in memory, even if more would fit
 * @param desksInMetrics how many have series of their own
 */
public record Limits(
    long heapBytes,
    long transferBytes,
    int desks,
    int heldPolls,
    double deskShare,
    int loadedDesks,
    int desksInMetrics) {
  public static final double DESK_SHARE = 0.5;
  public static final int DESKS_IN_METRICS = 1_000;

  /** What a server holds before it has any desk. */
  private static final long IDLE_BYTES = 24 << 20;

  /** From here on references take eight bytes rather than four, and every task is larger. */
  private static final long WIDE_HEAP = 28L << 30;

  /** With the usual values for the rest. */
  public Limits(long heapBytes, long transferBytes, int desks, int heldPolls) {
    this(heapBytes, transferBytes, desks, heldPolls, DESK_SHARE, desks, DESKS_IN_METRICS);
  }

  public Limits with(double deskShare, int loadedDesks, int desksInMetrics) {
    return new Limits(
        heapBytes, transferBytes, desks, heldPolls, deskShare, loadedDesks, desksInMetrics);
  }

  /**
   * The limits for this JVM's heap. A third of it is left to the calls under way.
   *
   * <p>Desks get two thirds of it, less 24 MB, or half of a heap over 28 GB. A full server still
   * takes retries, reports and agents' calls, and can restart in the same heap.
   */
  public static Limits standard() {
    long heap = Runtime.getRuntime().maxMemory();
    long forDesks = heap < WIDE_HEAP ? heap / 3 * 2 - IDLE_BYTES : heap / 2;
    return new Limits(Math.max(heap / 8, forDesks), Math.min(1 << 30, heap / 8), 50_000, 10_000);
  }
}
