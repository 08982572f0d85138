package dev.tandem.server.desks;

/**
 * How much one server takes on.
 *
 * @param heapBytes for all desks together, by their {@linkplain dev.tandem.desk.Desk#footprint
 *     footprints}
 * @param transferBytes for the files of all the exports and imports under way
 * @param desks how many may be durable, and again how many may be ephemeral
 */
public record Limits(long heapBytes, long transferBytes, int desks, int heldPolls) {
  /** What a server holds before it has any desk. */
  private static final long IDLE_BYTES = 24 << 20;

  /** From here on references take eight bytes rather than four, and every task is larger. */
  private static final long WIDE_HEAP = 28L << 30;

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
