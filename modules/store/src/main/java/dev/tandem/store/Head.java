package dev.tandem.store;

/**
 * How far a desk's journal has got.
 *
 * @param deskId tells a desk from an earlier one of the same name
 * @param sequence the number of its latest entry
 */
public record Head(long deskId, long sequence) {
  /** The head after one more entry. */
  public Head next() {
    return new Head(deskId, sequence + 1);
  }
}
